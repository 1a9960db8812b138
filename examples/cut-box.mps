* Three variables: a box with two of its edges and one corner cut off.
*
*   minimise    -3 x - 2 y - 4 z
*   subject to     x       +   z <= 6     (edge_xz)
*                        y +   z <= 6     (edge_yz)
*                  x +   y +   z <= 9     (corner)
*                0 <= x, y, z <= 4
*
* The optimum is -27, at x = y = z = 3.
NAME          cut-box
ROWS
 N  cost
 L  edge_xz
 L  edge_yz
 L  corner
COLUMNS
    x         cost                -3   edge_xz              1
    x         corner               1
    y         cost                -2   edge_yz              1
    y         corner               1
    z         cost                -4   edge_xz              1
    z         edge_yz              1   corner               1
RHS
    rhs       edge_xz              6   edge_yz              6
    rhs       corner               9
BOUNDS
 UP bounds    x                    4
 UP bounds    y                    4
 UP bounds    z                    4
ENDATA
