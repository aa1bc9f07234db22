\ demo
Maximize
 obj: 3 x - 0.1 y[1] + 5
Subject To
 a: 2 x + y[1] <= 8
 b: 1 <= x - y[1] <= 3
Bounds
 x <= 4
 y[1] free
Generals
 x
End
