subject_to:
  - x <= 1
