"""HiGHS: solve, add a cut against the chosen set, and solve again."""

import highspy
import numpy as np


def best_with_cuts(program, selectors):
    """The cost of each set of the selectors, best first."""
    highs = highspy.Highs()
    highs.silent()
    for name, value in {"mip_rel_gap": 0.0, "mip_abs_gap": 0.0, "threads": 1}.items():
        highs.setOptionValue(name, value)
    for place, column in enumerate(program.columns):
        highs.addCol(column.cost, column.lower, column.upper, 0, [], [])
        if column.integral:
            highs.setInteger(place)
    for _, lower, upper, columns, coefficients in program.rows:
        highs.addRow(lower, upper, len(columns), columns, coefficients)
    while highs.run() and highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        yield highs.getObjectiveValue() + program.offset
        chosen = np.rint(highs.getSolution().col_value)[selectors]
        highs.addRow(1 - chosen.sum(), np.inf, len(selectors), selectors, 1 - 2 * chosen)
