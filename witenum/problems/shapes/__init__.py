"""Problems whose witnesses are vertex sets that carry some shape."""

from witenum.problems.shapes.connected_sets import connected
from witenum.problems.shapes.cycles import cycle
from witenum.problems.shapes.homogeneous_sets import clique_or_independent_set
from witenum.problems.shapes.motifs import motif
from witenum.problems.shapes.paths import path
from witenum.problems.shapes.regular_sets import regular

__all__ = ["clique_or_independent_set", "connected", "cycle", "motif", "path", "regular"]
