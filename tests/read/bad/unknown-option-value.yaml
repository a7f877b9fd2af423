maximize: 3 x + 2 y
options:
  method: two-fase
