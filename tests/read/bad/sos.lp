Maximize
 obj: 3 x + 2 y
Subject To
 c1: x + y <= 4
SOS
 s1: S1:: x:1 y:2
End
