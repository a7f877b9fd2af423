# A Klee-Minty cube. The largest coefficient visits all 8 corners; `--rule greatest-gain` needs 1 pivot.
title: The long way round
maximize: 4 small + 2 medium + large
subject_to:
  first shelf: small <= 5
  second shelf: 4 small + medium <= 25
  third shelf: 8 small + 4 medium + large <= 125
