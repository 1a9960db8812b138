* A bakery's plan for one day: how many trays of each product earn the most?
* Flour and butter are in kilograms, and oven time and labour in hours. Overtime costs 30 an hour.
* A cafe has a standing order for at least 6 trays of pastry. The shop sells at most 30 of bread.
NAME bakery
OBJSENSE
    MAX
ROWS
 N  profit
 L  flour
 L  butter
 L  oven
 L  labour
 G  cafe_order
 L  bread_demand
COLUMNS
    sourdough      profit          32   flour            6
    sourdough      oven          0.75   labour         0.5
    sourdough      bread_demand     1
    baguettes      profit          20   flour            4
    baguettes      oven           0.4   labour         0.4
    baguettes      bread_demand     1
    croissants     profit          45   flour            2
    croissants     butter         1.5   oven           0.3
    croissants     labour           1   cafe_order       1
    cinnamon_buns  profit          34   flour          2.5
    cinnamon_buns  butter         0.5   oven           0.4
    cinnamon_buns  labour         0.8   cafe_order       1
    apple_tarts    profit          50   flour          1.5
    apple_tarts    butter           1   oven           0.8
    apple_tarts    labour        1.25
    overtime       profit         -30   labour          -1
RHS
    limits         flour          180   butter          20
    limits         oven            24   labour          32
    limits         cafe_order       6   bread_demand    30
BOUNDS
 UP bounds  cinnamon_buns  10
 UP bounds  apple_tarts     8
 UP bounds  overtime        6
ENDATA
