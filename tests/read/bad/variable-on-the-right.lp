Maximize
 obj: 3 x + 2 y
Subject To
 c1: x + y <= 4
 c2: x <= 2 y
End
