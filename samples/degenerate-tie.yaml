# Three constraints meet in one corner: the ratio test ties, and a basic variable is 0.
title: Juice bar
maximize: 3 smoothies + 9 juices
subject_to:
  oranges: smoothies + 4 juices <= 8
  cups: smoothies + 2 juices <= 4
