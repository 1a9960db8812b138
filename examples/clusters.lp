\ Seven villages are shared among three schools, each of which serves two or three of them.
\ The column ash_north is 1 if Ash goes to North, and costs the minutes of that journey.
\ clusters-old.txt is a poor plan, and clusters-new.txt is the best one.
Minimize
 minutes:  4 ash_north   +  9 ash_east   + 12 ash_west
        + 11 birch_north +  3 birch_east + 10 birch_west
        + 13 cedar_north +  8 cedar_east +  5 cedar_west
        +  7 elm_north   +  6 elm_east   + 14 elm_west
        +  5 fir_north   + 12 fir_east   +  9 fir_west
        + 10 hazel_north + 15 hazel_east +  4 hazel_west
        +  9 oak_north   +  2 oak_east   + 11 oak_west
Subject To
 ash:   ash_north   + ash_east   + ash_west   = 1
 birch: birch_north + birch_east + birch_west = 1
 cedar: cedar_north + cedar_east + cedar_west = 1
 elm:   elm_north   + elm_east   + elm_west   = 1
 fir:   fir_north   + fir_east   + fir_west   = 1
 hazel: hazel_north + hazel_east + hazel_west = 1
 oak:   oak_north   + oak_east   + oak_west   = 1
 north: 2 <= ash_north + birch_north + cedar_north + elm_north + fir_north + hazel_north + oak_north <= 3
 east:  2 <= ash_east  + birch_east  + cedar_east  + elm_east  + fir_east  + hazel_east  + oak_east  <= 3
 west:  2 <= ash_west  + birch_west  + cedar_west  + elm_west  + fir_west  + hazel_west  + oak_west  <= 3
End
