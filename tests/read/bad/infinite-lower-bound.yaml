maximize: 3 x + 2 y
bounds:
  - x >= inf
