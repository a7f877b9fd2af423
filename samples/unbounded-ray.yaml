# Nothing limits growing both together, and the ratio test finds no row.
title: A forgotten limit
maximize: 2 tea + coffee
subject_to:
  tea lead: tea - coffee <= 10
  coffee lead: coffee - 2 tea <= 40
