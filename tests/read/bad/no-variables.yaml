maximize: 5
