Minimize
 obj: + 0 x + 0 y
Subject To
 wood: + 1 x + 1 y <= 9
 order: + 1 x - 1 y >= 10
Bounds
 x free
End
