\* Problem: mixed *\

Minimize
 cost: - 3 x - 2 y + z - 0.5 w + ship(1,a) + ship(1,b) + 2 ship(2,a)
 + 2 ship(2,b)
\* constant term = 7 *\

Subject To
 cap: + x + y + z - ~r_2 = 1
 need: + x - y >= -2
 mix: + x + 2 w = 4
 demand(a): + ship(1,a) + ship(2,a) >= 2
 demand(b): + ship(1,b) + ship(2,b) >= 2

Bounds
 0 <= ~r_2 <= 9
 -3 <= y <= 6
 z >= -1.5
 w free

End
