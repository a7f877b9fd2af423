# Beale's example. With `--ties first` six pivots lead back to the first tableau.
title: Going round in circles
maximize: 3/4 apples - 150 pears + 1/50 plums - 6 figs
subject_to:
  soil: 1/4 apples - 60 pears - 1/25 plums + 9 figs <= 0
  shade: 1/2 apples - 90 pears - 1/50 plums + 3 figs <= 0
  quota: plums <= 1
