\ Small enough to find its circuits by hand. The optimum is -14/5, at x = 8/5 and y = 6/5.
Minimize
 cost: - x - y
Subject To
 a:   x + 2 y <= 4
 b: 3 x +   y <= 6
End
