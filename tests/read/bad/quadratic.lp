Minimize
 obj: x + [ x ^ 2 ] / 2
Subject To
 x >= 1
End
