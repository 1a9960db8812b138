Maximize
 profit: 3 x + 2 y
Subject To
 wood: x + y <= 8.5
 labour: 2 x - y <= 12
 paint: x + 3 y <= 20
Generals
 x
End
