maximize: 1e5000000 x
