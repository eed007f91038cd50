"""HiGHS: solve, add a cut against the chosen set, and solve again."""

import highspy
import numpy as np

from tests.workloads.programs import in_highs


def costs_with_cuts(program):
    """The cost of each set of binaries, best first."""
    highs, binaries = in_highs(program), program.binaries
    for name, value in {"mip_rel_gap": 0.0, "mip_abs_gap": 0.0, "threads": 1}.items():
        highs.setOptionValue(name, value)
    highs.run()
    while highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        yield highs.getObjectiveValue()
        chosen = np.rint(highs.getSolution().col_value)[binaries]
        highs.addRow(1 - chosen.sum(), np.inf, len(binaries), binaries, 1 - 2 * chosen)
        highs.run()
