maximize: 3 x + 2 y
minimize: x
