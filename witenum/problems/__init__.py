"""The catalog of problems.

Unless its own signature fixes the size, each takes these keywords:

- `k` for witnesses of exactly so many elements, or `up_to` for 0 to so many;
- `containing` for only the witnesses that hold the given elements.

A graph is any networkx graph, read as simple and undirected.
"""

from witenum.problems.black_box import from_oracle
from witenum.problems.cliques import clique
from witenum.problems.models import from_cnf

__all__ = ["clique", "from_cnf", "from_oracle"]
