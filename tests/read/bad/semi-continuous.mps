NAME
ROWS
 N obj
 L wood
COLUMNS
 x obj 1 wood 1
BOUNDS
 SC b x 1
ENDATA
