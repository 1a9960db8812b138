\ Problem name: evening
\ An hour's demand from four plants. Coal and gas are on or off, and have a least output when on.
Minimize
 cost: 20 coal + 500 on_coal + 50 gas + 300 on_gas + 50 hydro + 120 straw
Subject To
 demand:   coal + gas + hydro + straw = 200
 max_coal: coal - 120 on_coal <= 0
 min_coal: coal - 40 on_coal >= 0
 max_gas:  gas - 100 on_gas <= 0
 min_gas:  gas - 30 on_gas >= 0
 pledge:   straw >= 30
 bales:    2 straw <= 50
 co2:      coal + 0.4 gas - straw <= 1000
Bounds
 hydro <= 60
Binary
 on_coal on_gas
End
