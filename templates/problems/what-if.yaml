# A problem with every kind of what-if: changed numbers, a new variable, a new constraint and sweeps.
title: Furniture
maximize: 5 tables + 4 chairs + 3 stools
subject_to:
  wood: 6 tables + 4 chairs + 4 stools <= 24
  labour: tables + 2 chairs + 2 stools <= 6
what_if:                                # each starts from the problem above
  - title: Stools sell for more         # the title is optional
    cost: {stools: 5}                   # new objective coefficients
  - rhs: {wood: 40}                     # new right-hand sides
  - column:                             # new entries of a variable's column
      stools: {wood: 2}
  - new_variable:
      desks:
        cost: 7
        column: {wood: 5, labour: 2}    # 0 in every other constraint
        bounds: desks <= 2              # or `free`; without it, desks >= 0
  - new_constraint:
      demand: chairs >= 2
  - sweep:                              # for every θ: tables sell for 5 + θ
      cost: {tables: 1}
  - sweep:                              # and at the same time there is 24 - 2θ of wood
      cost: {tables: 1}
      rhs: {wood: -2}
