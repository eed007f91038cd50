"""Every choice of depots that costs at most 2% more than the best, on a made-up map."""

import math
import random
from collections import Counter

import highspy

import witenum
from witenum import problems

RENT = 150
rng = random.Random(1)
SITES = {name: (100 * rng.random(), 100 * rng.random()) for name in "ABCDEFGHIJKL"}
CUSTOMERS = [(100 * rng.random(), 100 * rng.random()) for _ in range(40)]

model = highspy.Highs()
model.silent()
is_open = {site: model.addBinary(obj=RENT, name=site) for site in SITES}
for customer in CUSTOMERS:
    share = {
        site: model.addVariable(obj=math.dist(customer, place)) for site, place in SITES.items()
    }
    model.addConstr(sum(share.values()) == 1)
    model.addConstrs(share[site] <= is_open[site] for site in SITES)

plans = list(witenum.best(problems.from_mip(model), within=0.02))
for sites, cost in plans:
    print(f"{cost:.1f}", *sites)

uses = Counter(site for sites, _ in plans for site in sites)
print("in every plan:", *(site for site in SITES if uses[site] == len(plans)))
print("in no plan:", *(site for site in SITES if not uses[site]))
