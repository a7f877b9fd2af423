# A maximum under limits: the place to begin.
title: My first problem
maximize: 3 x + 5 y
subject_to:
  plant one: x <= 4
  plant two: 2 y <= 12
  plant three: 3 x + 2 y <= 18
# Every variable is >= 0 unless `bounds` says otherwise.
