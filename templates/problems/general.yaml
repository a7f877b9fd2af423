# Every kind of constraint and bound, and the options that choose a method and a notation.
title: A general problem
maximize: 2 x + 3 y - z + 10    # or minimize; a constant is allowed
variables: [x, y, z]            # the order of the columns
subject_to:
  capacity: x + 2 y <= 14
  demand: x + y >= 2
  balance: x - y = z
  band: 1 <= x + 1/2 y <= 9     # two rows; numbers are exact, so 0.1 is 1/10
bounds:
  - z free
  - -2 <= y <= 5
options:                        # a flag on the command line overrules these
  method: lift                  # auxiliary, two-phase, big-m, rotate, dual, revised
  rule: largest                 # greatest-gain, steepest-edge, bland, random
  ties: lexicographic           # perturb, bland, first
  style: minus-b                # z-top, cj-zj, dictionary, or a style file
