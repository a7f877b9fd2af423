maximize: 3 x + 2 y
subject_to:
  a: x <= 1
    b: y <= 1
