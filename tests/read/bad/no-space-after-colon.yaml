title: Shop
maximize:3 x + 2 y
subject_to:
  - x + y <= 4
