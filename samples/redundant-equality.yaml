# Supply equals demand, so any one of the four equalities follows from the others.
title: Two mills, two towns
minimize: 4 north_a + 6 north_b + 5 south_a + 3 south_b
subject_to:
  north mill: north_a + north_b = 30
  south mill: south_a + south_b = 20
  town a: north_a + south_a = 25
  town b: north_b + south_b = 25
