maximize: 3 x + 2 y
subject_to:
  - x <= 2
  x + y <= 4
