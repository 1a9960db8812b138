\ Three variables, so that the walk can be drawn. Its first step leaves the origin along no edge,
\ and crosses the interior. The optimum is 66, at x = 2, y = 6 and z = 8.
Maximize
 value: 2 x + 5 y + 4 z
Subject To
 front:  - x +   y      <=  6
 side:     x + 2 y      <= 18
 slope:    x + 2 y + z  <= 22
 roof:   - x       + z  <=  6
 back:   2 x -   y - z  <= 12
Bounds
 x <= 8
 y <= 8
 z <= 8
End
