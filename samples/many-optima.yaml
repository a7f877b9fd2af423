# The objective runs parallel to a constraint, so a whole edge is optimal.
title: Two equally good crops
maximize: 2 wheat + 4 maize
subject_to:
  water: wheat + 2 maize <= 10
  land: wheat + maize <= 8
