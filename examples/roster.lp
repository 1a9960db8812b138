\ Problem name: roster
\ Cooks on four overlapping shifts. No roster meets all of these rules.
Minimize
 wages: 90 early + 100 midday + 110 late + 130 night
Subject To
 breakfast: early + night >= 3
 lunch:     early + midday >= 7
 dinner:    midday + late >= 8
 closing:   late + night >= 4
 lockers:   early + midday + late + night <= 12
 training:  midday - early <= 0
Bounds
 early <= 3
 late <= 6
 night <= 2
End
