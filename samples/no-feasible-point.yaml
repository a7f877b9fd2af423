# The orders need more hours than there are. The multipliers add the rows up to a contradiction.
title: Too many orders
maximize: 4 shirts + 7 jackets
subject_to:
  sewing hours: shirts + 3 jackets <= 20
  shirt order: shirts >= 8
  jacket order: jackets >= 5
