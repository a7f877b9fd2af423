maximize: [1,000, 2]
