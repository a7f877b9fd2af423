maximize: [1, 2
