"""Why a made-up shipping plan in PuLP has no solution, and the cheapest ways to give it one."""

import pulp

import witenum
from witenum import problems

CAPACITY = {"north": 60, "south": 70}
DEMAND = {"bern": 40, "graz": 30, "lyon": 50}

model = pulp.LpProblem("shipping")
ship = model.add_variable_dicts("ship", (list(CAPACITY), list(DEMAND)), lowBound=0)
for plant, most in CAPACITY.items():
    model += pulp.lpSum(ship[plant].values()) <= most, f"capacity_{plant}"
for city, least in DEMAND.items():
    model += pulp.lpSum(ship[plant][city] for plant in CAPACITY) >= least, f"demand_{city}"
model += ship["north"]["bern"] >= 40, "contract"
model += ship["south"]["lyon"] <= 20, "tunnel"
model += 3 * ship["north"]["lyon"] + ship["south"]["lyon"] <= 100, "trucks"

GROUPS = {"capacity": "capacity_*", "demand": "demand_*"}
# What is open to discussion, and what it would cost to give each up.
PRICE = {"capacity": 8, "demand": 20, "contract": 2, "tunnel": 7, "trucks": 3}

for rules in witenum.witnesses(problems.mus(model, groups=GROUPS, among=list(PRICE))):
    print("conflict:", *rules)

repairs = problems.mcs(model, groups=GROUPS, among=list(PRICE))
for rules, price in witenum.best(repairs, minimize=PRICE):
    print(f"repair for {price}:", repairs.shortfalls(rules))
