maximize: 3 x + 2 y
subject_to:
  - x <= 1
Constraints:
  - y <= 1
