"""Functions that make problems.

Unless its own signature fixes the size, each takes these keywords:

- `k` for witnesses of exactly so many elements, or `up_to` for 0 to so many (`math.inf`: any size);
- `at_least`, alone or beside `up_to`, for only those of so many elements or more;
- `minimal` for only those with no smaller witness inside; the size may then be left out;
- `containing` for only the witnesses that hold the given elements;
- `excluding` for only those that hold none of the given elements.

A graph is a networkx graph, an igraph graph, a SciPy sparse matrix or a DataFrame of edges. Loops
are ignored, and repeated edges are merged unless the elements are edges. Only a function that takes
`directed` can follow directions.
"""

from typing import TYPE_CHECKING, NoReturn

from witenum.core.spelling import did_you_mean
from witenum.problems.black_box.commands import command
from witenum.problems.black_box.functions import from_oracle, minimal
from witenum.problems.conflicts import mcs, mus
from witenum.problems.fault_trees import fault_tree
from witenum.problems.formulas.hitting_sets import hitting_set
from witenum.problems.formulas.models import from_cnf
from witenum.problems.graphs.cliques import clique
from witenum.problems.graphs.connected_sets import connected
from witenum.problems.graphs.covers import dominating_set, vertex_cover
from witenum.problems.graphs.cuts import cut
from witenum.problems.graphs.cycles import cycle
from witenum.problems.graphs.edge_counts import even, independent_set
from witenum.problems.graphs.homogeneous_sets import clique_or_independent_set
from witenum.problems.graphs.motifs import motif
from witenum.problems.graphs.paths import path
from witenum.problems.graphs.patterns import pattern
from witenum.problems.graphs.regular_sets import regular
from witenum.problems.near_best import near_best
from witenum.problems.programs.cpmpy_models import from_cpmpy
from witenum.problems.programs.cpsat import from_cpsat
from witenum.problems.programs.mip import from_mip

__all__ = [
    "clique",
    "clique_or_independent_set",
    "command",
    "connected",
    "cut",
    "cycle",
    "dominating_set",
    "even",
    "fault_tree",
    "from_cnf",
    "from_cpmpy",
    "from_cpsat",
    "from_mip",
    "from_oracle",
    "hitting_set",
    "independent_set",
    "mcs",
    "minimal",
    "motif",
    "mus",
    "near_best",
    "path",
    "pattern",
    "regular",
    "vertex_cover",
]

if not TYPE_CHECKING:  # A type checker would take any misspelled name for a problem.

    def __getattr__(name: str) -> NoReturn:
        hint = did_you_mean(name, __all__)
        raise AttributeError(f"module 'witenum.problems' has no attribute {name!r}{hint}")
