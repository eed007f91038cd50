"""Money that comes back to where it began, among made-up payments. The largest rings come first."""

import random

import pandas as pd

import witenum
from witenum import problems

rng = random.Random(1)
ACCOUNTS = [f"acct{number:03}" for number in range(300)]
ROWS = [
    (*rng.sample(ACCOUNTS, 2), rng.randint(10, 2000), f"2024-03-{rng.randint(1, 31):02}")
    for _ in range(1200)
]
# One ring is planted. Its first step is paid twice, and one of those payments comes too late.
ROWS += [
    ("acct017", "acct230", 9700, "2024-03-04"),
    ("acct230", "acct101", 9500, "2024-03-06"),
    ("acct017", "acct230", 9900, "2024-03-07"),
    ("acct101", "acct042", 9400, "2024-03-09"),
    ("acct042", "acct017", 9300, "2024-03-12"),
]
payments = pd.DataFrame(ROWS, columns=["payer", "payee", "amount", "time"])

rings = problems.cycle(payments, up_to=5, edges=True, directed=True, increasing="time")
print("rings by size:", witenum.count_by(rings, "size"))
for ring, total in witenum.best(rings, maximize="amount", limit=3):
    payers, _, rows = zip(*rings.explain(ring), strict=True)
    print(total, " > ".join(payers), "from", payments.time[rows[0]])
