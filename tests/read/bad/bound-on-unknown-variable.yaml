maximize: chairs
bounds:
  - chair <= 4
