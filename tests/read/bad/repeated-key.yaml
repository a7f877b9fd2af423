maximize: 3 x + 2 y
subject_to:
  - x <= 1
subject_to:
  - y <= 1
