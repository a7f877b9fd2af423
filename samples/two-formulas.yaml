# Two pivots, each of them two copied formulas.
title: Furniture workshop
maximize: 30 tables + 20 chairs
subject_to:
  wood: 2 tables + chairs <= 100
  labour: tables + chairs <= 80
  finishing: tables + 1/4 chairs <= 55
