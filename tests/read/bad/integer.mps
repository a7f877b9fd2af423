NAME
ROWS
 N obj
 L wood
COLUMNS
 x obj 1 wood 1
 m 'MARKER' 'INTORG'
 y obj 1
 m 'MARKER' 'INTEND'
ENDATA
