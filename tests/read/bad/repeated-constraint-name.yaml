maximize: 3 x + 2 y
subject_to:
  wood: x <= 1
  wood: y <= 1
