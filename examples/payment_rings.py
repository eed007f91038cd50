"""Rings of accounts that pass money around, among made-up payments. The largest come first."""

import random

import networkx as nx

import witenum
from witenum import problems

rng = random.Random(1)
ACCOUNTS = [f"acct{number:03}" for number in range(300)]
PAYMENTS = [(*rng.sample(ACCOUNTS, 2), rng.randint(10, 2000)) for _ in range(600)]
# One ring is planted, and its first step is split into two payments.
PAYMENTS += [("acct017", "acct230", 4900), ("acct017", "acct230", 4800)]
PAYMENTS += [("acct230", "acct101", 9500), ("acct101", "acct042", 9400)]
PAYMENTS += [("acct042", "acct017", 9300)]

paid = nx.DiGraph()
for payer, payee, amount in PAYMENTS:
    earlier = paid.get_edge_data(payer, payee, {"amount": 0})["amount"]
    paid.add_edge(payer, payee, amount=earlier + amount)


def round_trip(accounts):
    """The most money that can have gone all the way around, in any order of these accounts."""
    return max(
        min(paid[a][b]["amount"] for a, b in nx.utils.pairwise(ring, cyclic=True))
        for ring in nx.simple_cycles(paid.subgraph(accounts))
        if len(ring) == len(accounts)
    )


rings = problems.cycle(paid, up_to=5, directed=True)
print("rings by size:", witenum.count_by(rings, "size"))
for accounts, amount in witenum.best(rings, maximize=round_trip, limit=3):
    print(amount, " > ".join(rings.explain(accounts)))
