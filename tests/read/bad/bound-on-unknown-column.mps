NAME
ROWS
 N obj
 L wood
COLUMNS
 x obj 1 wood 1
BOUNDS
 UP b xx 1
ENDATA
