*SENSE:Maximize
NAME          mixed
ROWS
 N  profit
 L  cap
 G  _C1
 E  mix
 G  fleet
COLUMNS
    MARK      'MARKER'                 'INTORG'
    open      fleet     -1.000000000000e+00
    open      profit     1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    trucks_(1,_'a')  fleet      2.000000000000e+00
    trucks_(1,_'a')  profit    -1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    w         mix        2.000000000000e+00
    w         profit     5.000000000000e-01
    x         cap        1.000000000000e+00
    x         _C1        1.000000000000e+00
    x         mix        1.000000000000e+00
    x         profit     3.000000000000e+00
    y         cap        1.000000000000e+00
    y         _C1       -1.000000000000e+00
    y         profit     2.000000000000e+00
    z         cap        1.000000000000e+00
    z         profit    -1.000000000000e+00
RHS
    RHS       cap        1.000000000000e+01
    RHS       _C1       -2.000000000000e+00
    RHS       mix        4.000000000000e+00
    RHS       fleet      1.000000000000e+00
BOUNDS
 BV BND       open    
 LO BND       trucks_(1,_'a')   0.000000000000e+00
 FR BND       w       
 LO BND       y         -3.000000000000e+00
 UP BND       y          6.000000000000e+00
 LO BND       z         -1.500000000000e+00
ENDATA
