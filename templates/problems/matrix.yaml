# Numbers only: the costs as one list, and each constraint as a row.
title: In matrix form
variables: [x1, x2, x3]
maximize: [3, 1, 2]
subject_to:
  - [1, 1, 3, "<=", 30]
  - [2, 2, 5, "<=", 24]
  - [4, 1, 2, "<=", 36]
