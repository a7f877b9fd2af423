maximize: 3 x + 2 y
subject_to:
  - 2 <= x + y >= 5
