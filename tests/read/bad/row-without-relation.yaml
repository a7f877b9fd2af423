maximize: [1, 2]
subject_to:
  - [1, 1, 4]
