"""The catalog of problems.

Unless its own signature fixes the size, each takes these keywords:

- `k` for witnesses of exactly so many elements, or `up_to` for 0 to so many;
- `minimal` for only those with no smaller witness inside; the size may then be left out;
- `containing` for only the witnesses that hold the given elements.

A graph is any networkx graph, read as simple and undirected.
"""

from witenum.problems.black_box.functions import from_oracle, minimal
from witenum.problems.black_box.programs import command
from witenum.problems.cliques import clique
from witenum.problems.conflicts import mcs, mus
from witenum.problems.covers import dominating_set, hitting_set, vertex_cover
from witenum.problems.edge_counts import even, independent_set
from witenum.problems.models import from_cnf, from_cpsat
from witenum.problems.patterns import pattern
from witenum.problems.shapes.connected_sets import connected
from witenum.problems.shapes.cycles import cycle
from witenum.problems.shapes.homogeneous_sets import clique_or_independent_set
from witenum.problems.shapes.motifs import motif
from witenum.problems.shapes.paths import path
from witenum.problems.shapes.regular_sets import regular

__all__ = [
    "clique",
    "clique_or_independent_set",
    "command",
    "connected",
    "cycle",
    "dominating_set",
    "even",
    "from_cnf",
    "from_cpsat",
    "from_oracle",
    "hitting_set",
    "independent_set",
    "mcs",
    "minimal",
    "motif",
    "mus",
    "path",
    "pattern",
    "regular",
    "vertex_cover",
]
