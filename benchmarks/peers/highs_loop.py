"""HiGHS: solve, add a cut against the chosen set, and solve again."""

import highspy
import numpy as np

from tests.workloads.programs import in_highs


def solutions_with_cuts(program, prefix=""):
    """Each set of the binaries whose names have this prefix, and its cost, best first."""
    highs, columns = in_highs(program), program.columns
    binaries = [each for each in program.binaries if columns[each].name.startswith(prefix)]
    for name, value in {"mip_rel_gap": 0.0, "mip_abs_gap": 0.0, "threads": 1}.items():
        highs.setOptionValue(name, value)
    highs.run()
    while highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        chosen = np.rint(highs.getSolution().col_value)[binaries]
        names = (columns[each].name for each, value in zip(binaries, chosen, strict=True) if value)
        yield tuple(names), highs.getObjectiveValue()
        highs.addRow(1 - chosen.sum(), np.inf, len(binaries), binaries, 1 - 2 * chosen)
        highs.run()


def costs_with_cuts(program, prefix=""):
    return (cost for _, cost in solutions_with_cuts(program, prefix))
