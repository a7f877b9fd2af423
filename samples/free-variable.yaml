# The balance may be negative, so it is pivoted in first and never leaves.
title: Borrow or save
maximize: 5 stock + 4 tools + balance
subject_to:
  cash: 2 stock + 3 tools + balance = 12
  credit: stock + tools - balance <= 15
  shelves: stock <= 6
bounds:
  - balance free
