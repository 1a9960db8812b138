* Two variables, so that the walk can be drawn.
*
*   minimise    -2 x - 3 y
*   subject to    -x + 2 y <=  8     (left)
*                  x + 3 y <= 17     (top)
*                  x +   y <=  9     (corner)
*                2 x -   y <= 12     (right)
*                x, y >= 0
*
* The optimum is -22, at x = 5 and y = 4.
NAME          polygon
ROWS
 N  cost
 L  left
 L  top
 L  corner
 L  right
COLUMNS
    x         cost                -2   left                -1
    x         top                  1   corner               1
    x         right                2
    y         cost                -3   left                 2
    y         top                  3   corner               1
    y         right               -1
RHS
    rhs       left                 8   top                 17
    rhs       corner               9   right               12
ENDATA
