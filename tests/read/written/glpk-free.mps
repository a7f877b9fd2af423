* Problem:    mixed
* Class:      LP
* Rows:       6
* Columns:    8
* Non-zeros:  19
* Format:     Free MPS
*
NAME mixed
ROWS
 N cost
 E cap
 G need
 E mix
 G demand[a]
 G demand[b]
COLUMNS
 x cost -3 cap 1
 x need 1 mix 1
 y cost -2 cap 1
 y need -1
 z cost 1 cap 1
 w cost -0.5 mix 2
 ship[1,a] cost 1 demand[a] 1
 ship[1,b] cost 1 demand[b] 1
 ship[2,a] cost 2 demand[a] 1
 ship[2,b] cost 2 demand[b] 1
RHS
 RHS1 cap 1 need -2
 RHS1 mix 4 demand[a] 2
 RHS1 demand[b] 2
RANGES
 RNG1 cap 9
BOUNDS
 LO BND1 y -3
 UP BND1 y 6
 LO BND1 z -1.5
 FR BND1 w
ENDATA
