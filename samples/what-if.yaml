# Each what-if goes on from the optimal tableau, and most take a single pivot.
title: Bakery
maximize: 3 cakes + loaves + 2 pies
subject_to:
  flour: cakes + loaves + 3 pies <= 30
  oven: 2 cakes + 2 loaves + 5 pies <= 24
  butter: 4 cakes + loaves + 2 pies <= 36
what_if:
  - title: Pies sell for more
    cost: {pies: 3}
  - title: Butter runs short
    rhs: {butter: 10}
  - title: A quicker pie
    column:
      pies: {oven: 3}
  - title: Tarts
    new_variable:
      tarts: {cost: 2, column: {flour: 1, oven: 2, butter: 2}}
  - title: A smaller shelf
    new_constraint:
      shelf: cakes + loaves <= 10
  - title: More or less oven time
    sweep:
      rhs: {oven: 1}
