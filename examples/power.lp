\ Problem name: power
\ An hour's demand from three plants. The row co2 only measures the emissions: it limits nothing.
Minimize
 cost: 20 coal + 45 gas + 70 biomass
Subject To
 demand: coal + gas + biomass = 100
 co2:    coal + 0.4 gas >= 0
Bounds
 gas <= 60
 biomass <= 70
End
