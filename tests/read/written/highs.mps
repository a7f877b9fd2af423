NAME        glpk-free
ROWS
 N  cost    
 L  r0      
 G  r1      
 E  r2      
 G  r3      
 G  r4      
COLUMNS
    c0        cost      -3
    c0        r0        1
    c0        r1        1
    c0        r2        1
    c1        cost      -2
    c1        r0        1
    c1        r1        -1
    c2        cost      1
    c2        r0        1
    c3        cost      -0.5
    c3        r2        2
    c4        cost      1
    c4        r3        1
    c5        cost      1
    c5        r4        1
    c6        cost      2
    c6        r3        1
    c7        cost      2
    c7        r4        1
RHS
    RHS_V     cost      -7
    RHS_V     r0        10
    RHS_V     r1        -2
    RHS_V     r2        4
    RHS_V     r3        2
    RHS_V     r4        2
RANGES
    RANGE     r0        9
BOUNDS
 LO BOUND     c1        -3
 UP BOUND     c1        6
 LO BOUND     c2        -1.5
 FR BOUND     c3      
ENDATA
