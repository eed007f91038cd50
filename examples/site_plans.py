"""Every choice of depots that costs at most 2% more than the best, on a made-up map."""

import math
import random

import pyomo.environ as pyo

import witenum
from witenum import problems

RENT = 150
rng = random.Random(1)
SITES = {name: (100 * rng.random(), 100 * rng.random()) for name in "ABCDEFGHIJKL"}
CUSTOMERS = {number: (100 * rng.random(), 100 * rng.random()) for number in range(40)}

model = pyo.ConcreteModel()
model.open = pyo.Var(list(SITES), domain=pyo.Binary)
model.share = pyo.Var(list(SITES), list(CUSTOMERS), domain=pyo.NonNegativeReals)
model.served = pyo.Constraint(list(CUSTOMERS), rule=lambda m, c: sum(m.share[:, c]) == 1)
model.if_open = pyo.Constraint(list(model.share), rule=lambda m, s, c: m.share[s, c] <= m.open[s])
driving = sum(math.dist(SITES[s], CUSTOMERS[c]) * model.share[s, c] for s, c in model.share)
model.cost = pyo.Objective(expr=RENT * sum(model.open.values()) + driving)

depots = problems.from_mip(model, model.open)
plans = list(witenum.best(depots, within=0.02))
for sites, cost in plans:
    print(f"{cost:.1f}", *sites)

always, never = witenum.backbone(problems.near_best(depots, 0.02))
print("in every plan:", *always)
print("in no plan:", *never)
values = depots.solution(plans[0][0])
print("customers of C in the best:", sum(values[share.name] for share in model.share["C", :]))
