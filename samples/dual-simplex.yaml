# The objective row starts optimal and the point does not start feasible: a case for dual pivots.
title: Staffing a help desk
minimize: 3 day + 4 evening + 5 night
subject_to:
  calls: day + 2 evening + 3 night >= 5
  emails: 2 day + 2 evening + night >= 6
options:
  method: dual
