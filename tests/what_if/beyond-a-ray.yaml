# Past θ = 1, x pays and nothing stops it. Past 2, demand needs w as well as y, and past 5 nothing meets it.
maximize: -x - y - 2 w
subject_to:
  demand: y + w >= 1
  y_supply: y <= 3
  w_supply: w <= 3
what_if:
  - sweep:
      cost: {x: 1}
      rhs: {demand: 1}
