* Problem:    mixed
* Class:      LP
* Rows:       6
* Columns:    8
* Non-zeros:  19
* Format:     Fixed MPS
*
NAME          mixed
ROWS
 N  cost
 E  cap
 G  need
 E  mix
 G  R0000005
 G  R0000006
COLUMNS
    x         cost                -3   cap                  1
    x         need                 1   mix                  1
    y         cost                -2   cap                  1
    y         need                -1
    z         cost                 1   cap                  1
    w         cost              -0.5   mix                  2
    C0000005  cost                 1   R0000005             1
    C0000006  cost                 1   R0000006             1
    C0000007  cost                 2   R0000005             1
    C0000008  cost                 2   R0000006             1
RHS
    RHS1      cap                  1   need                -2
    RHS1      mix                  4   R0000005             2
    RHS1      R0000006             2
RANGES
    RNG1      cap                  9
BOUNDS
 LO BND1      y                   -3
 UP BND1      y                    6
 LO BND1      z                 -1.5
 FR BND1      w       
ENDATA
