# The duals price each resource: flour is left over, so more of it is worth nothing.
title: Bakery
maximize: 3 cakes + loaves + 2 pies
subject_to:
  flour: cakes + loaves + 3 pies <= 30
  oven: 2 cakes + 2 loaves + 5 pies <= 24
  butter: 4 cakes + loaves + 2 pies <= 36
