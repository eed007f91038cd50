"""Why a linear program has no solution, and the cheapest ways to give it one."""

from pathlib import Path

import witenum
from witenum import problems

MODEL = Path(__file__).parent / "data" / "shipping.lp"
# The rows that are open to discussion, and what it would cost to give each one up.
PRICE = {
    "north_capacity": 8,
    "north_contract": 2,
    "tunnel_limit": 7,
    "bridge_limit": 1,
    "trucks_to_lyon": 3,
    "lyon_demand": 20,
}

for rows in sorted(witenum.witnesses(problems.mus(MODEL, among=list(PRICE)))):
    print("conflict:", *rows)

repairs = problems.mcs(MODEL, among=list(PRICE))
for rows, price in witenum.best(repairs, minimize=PRICE):
    print(f"repair for {price}:", *rows)
