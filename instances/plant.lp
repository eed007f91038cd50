\ Which plants to open, and how much each makes, to deliver 100 tons at the least cost.
Minimize
 cost: 300 open_north + 250 open_south + 140 open_west + 2 north + 3 south + 5.5 west
Subject To
 demand: north + south + west >= 100
 north_capacity: north - 70 open_north <= 0
 south_capacity: south - 60 open_south <= 0
 west_capacity: west - 45 open_west <= 0
Binaries
 open_north open_south open_west
End
