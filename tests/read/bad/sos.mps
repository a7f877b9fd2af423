NAME
ROWS
 N obj
 L wood
COLUMNS
 x obj 1 wood 1
SOS
 S1 SOS s 1
ENDATA
