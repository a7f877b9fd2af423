# A least cost that meets requirements, so the method must first find a feasible start.
title: Cheapest mix
minimize: 4 oats + 3 beans
subject_to:
  energy: 3 oats + beans >= 9
  protein: oats + 2 beans >= 8
