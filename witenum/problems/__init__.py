"""The catalog of problems.

Unless its own signature fixes the size, each takes these keywords:

- `k` for witnesses of exactly so many elements, or `up_to` for 0 to so many;
- `minimal` for only those with no smaller witness inside; the size may then be left out;
- `containing` for only the witnesses that hold the given elements.

A graph is any networkx graph, read as simple and undirected.
"""

from witenum.problems.black_box import *  # noqa: F403
from witenum.problems.cliques import clique as clique
from witenum.problems.covers import dominating_set as dominating_set
from witenum.problems.covers import hitting_set as hitting_set
from witenum.problems.covers import vertex_cover as vertex_cover
from witenum.problems.edge_counts import even as even
from witenum.problems.edge_counts import independent_set as independent_set
from witenum.problems.models import from_cnf as from_cnf
from witenum.problems.models import from_cpsat as from_cpsat
from witenum.problems.patterns import pattern as pattern
from witenum.problems.shapes import *  # noqa: F403
