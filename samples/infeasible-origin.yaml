# Buying nothing meets no requirement, so a first phase has to find a feasible point.
title: Cheapest feed
minimize: 6 barley + 5 soy
subject_to:
  energy: 3 barley + soy >= 12
  protein: barley + 2 soy >= 9
  storage: barley + soy <= 10
