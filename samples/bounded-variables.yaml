# A lower bound shifts a variable, an upper bound becomes a row, and a fixed cost is a constant.
title: Power for the night
minimize: 20 hydro + 45 gas + 60 imports + 500
subject_to:
  demand: hydro + gas + imports >= 100
bounds:
  - 10 <= hydro <= 50
  - 15 <= gas <= 40
