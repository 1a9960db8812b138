\ Problem name: supply
\ Three plants serve four shops. The names are as PuLP writes them.
Minimize
 cost: 20 make_Stoke_on_Trent + 22 make_Leeds + 25 make_Derby
  + 4 ship_Stoke_on_Trent_Shop_1 + 6 ship_Stoke_on_Trent_Shop_2
  + 9 ship_Stoke_on_Trent_Shop_3 + 8 ship_Stoke_on_Trent_Shop_10
  + 7 ship_Leeds_Shop_1 + 3 ship_Leeds_Shop_2
  + 5 ship_Leeds_Shop_3 + 9 ship_Leeds_Shop_10
  + 6 ship_Derby_Shop_1 + 7 ship_Derby_Shop_2
  + 4 ship_Derby_Shop_3 + 3 ship_Derby_Shop_10
Subject To
 sent_Stoke_on_Trent: ship_Stoke_on_Trent_Shop_1 + ship_Stoke_on_Trent_Shop_2
  + ship_Stoke_on_Trent_Shop_3 + ship_Stoke_on_Trent_Shop_10 - make_Stoke_on_Trent = 0
 sent_Leeds: ship_Leeds_Shop_1 + ship_Leeds_Shop_2
  + ship_Leeds_Shop_3 + ship_Leeds_Shop_10 - make_Leeds = 0
 sent_Derby: ship_Derby_Shop_1 + ship_Derby_Shop_2
  + ship_Derby_Shop_3 + ship_Derby_Shop_10 - make_Derby = 0
 need_Shop_1: ship_Stoke_on_Trent_Shop_1 + ship_Leeds_Shop_1 + ship_Derby_Shop_1 >= 90
 need_Shop_2: ship_Stoke_on_Trent_Shop_2 + ship_Leeds_Shop_2 + ship_Derby_Shop_2 >= 140
 need_Shop_3: ship_Stoke_on_Trent_Shop_3 + ship_Leeds_Shop_3 + ship_Derby_Shop_3 >= 70
 need_Shop_10: ship_Stoke_on_Trent_Shop_10 + ship_Leeds_Shop_10 + ship_Derby_Shop_10 >= 160
Bounds
 make_Stoke_on_Trent <= 260
 make_Leeds <= 220
 make_Derby <= 150
End
