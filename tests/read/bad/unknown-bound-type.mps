NAME
ROWS
 N obj
 L wood
COLUMNS
 x obj 1 wood 1
BOUNDS
 UB b x 1
ENDATA
