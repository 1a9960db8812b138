\ File written by HiGHS .lp file handler
min
 obj: +2 1 -1 1E +3 7
st
 5: +1 7 >= -1
bounds
 1 <= 5
 2 <= 1E
gen
 7
end
