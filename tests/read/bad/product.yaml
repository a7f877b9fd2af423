maximize: 3 x + 2 y
subject_to:
  protein: 3 x + x*y >= 12
