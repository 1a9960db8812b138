max
 2 x[a-b] + 0.1 y + 0.2 y - 3
st
 r: -1 <= x[a-b] + y + 2 <= 4
 2 >= y
 e: >= -1
bounds
 y free
gen
 y
bin
 b
semi
end
