maximize: 3 x + 2 y
subjet_to:
  - x <= 1
