NAME
ROWS
 N obj
 L wood
COLUMNS
 x obj 1 wood 1
 y wood 1 obj
ENDATA
