\ Two plants ship to three cities. The numbers are made up, and no plan meets every row.
Minimize
 cost: 4 north_bern + 6 north_graz + 9 north_lyon + 5 south_bern + 3 south_graz + 4 south_lyon
Subject To
 north_capacity: north_bern + north_graz + north_lyon <= 60
 south_capacity: south_bern + south_graz + south_lyon <= 70
 bern_demand: north_bern + south_bern >= 40
 graz_demand: north_graz + south_graz >= 30
 lyon_demand: north_lyon + south_lyon >= 50
 north_contract: north_bern >= 40
 tunnel_limit: south_lyon <= 20
 bridge_limit: north_graz + south_graz <= 45
 trucks_to_lyon: 3 north_lyon + south_lyon <= 100
End
