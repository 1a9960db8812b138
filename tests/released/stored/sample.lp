Minimize
 cost: -2 x - y
Subject To
 cap: x + y <= 4
Bounds
 x <= 3
End
