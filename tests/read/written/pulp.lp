\* mixed *\
Maximize
profit: open - trucks_(1,_'a') + 0.5 w + 3 x + 2 y - z
Subject To
_C1: x - y >= -2
cap: x + y + z <= 10
fleet: - open + 2 trucks_(1,_'a') >= 1
mix: 2 w + x = 4
Bounds
 0 <= trucks_(1,_'a')
 w free
 -3 <= y <= 6
 -1.5 <= z
Generals
trucks_(1,_'a')
Binaries
open
End
