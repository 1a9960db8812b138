Maximize
 profit: 3 x + 2 y + z
Subject To
 wood: x + y <= 9
 shelf: z <= 4
 order: x - y >= 10
End
