"""The likeliest ways for a made-up cooling system to fail: its most probable minimal cut sets."""

from pathlib import Path

import witenum
from witenum import problems

tree = problems.fault_tree(Path(__file__).parents[1] / "instances" / "cooling.xml")
print(witenum.count(tree), "minimal cut sets")
for parts, chance in witenum.best(tree, limit=6):
    print(f"{chance:.2e}", *parts)
