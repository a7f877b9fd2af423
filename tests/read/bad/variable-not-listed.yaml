maximize: 3 chairs + 2 tabels
variables: [chairs, tables]
