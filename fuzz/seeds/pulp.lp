\* p *\
Minimize
OBJ: 2 inf + x
Subject To
_C1: inf + x >= 1
_C2: x - inf <= 3
Bounds
 -inf <= inf <= 5
End
