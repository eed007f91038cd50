"""The sets of up to three lines whose loss overloads a made-up power grid, or cuts a place off.

The test is a DC power flow, which NumPy solves for many outages at once.
"""

import numpy as np

import witenum
from witenum import problems

# What each place feeds into the grid. Those that draw power are negative.
POWER = {"A": 90, "B": -20, "C": 60, "D": -30, "E": -25, "F": -35, "G": -15, "H": -25}
# The most that each line can carry. All lines have the same reactance.
RATING = {
    **{"AB": 70, "AD": 70, "AE": 70, "AG": 70, "BC": 60, "CE": 60, "CF": 60, "CH": 60},
    **{"BE": 45, "DE": 45, "DG": 45, "EF": 45, "EH": 45, "FH": 45, "GH": 18},
}

power, rating = np.array(list(POWER.values())), np.array(list(RATING.values()))
# A row for each line, with 1 at its start and -1 at its end.
ends = np.array([[(p == start) - (p == end) for p in POWER] for start, end in RATING])


def fails(is_out):
    """`is_out` has a row for each outage and a column for each line."""
    working = ends * ~is_out[:, :, None]
    angles = np.linalg.pinv(ends.T @ working, 1e-9) @ power
    flows = np.einsum("olp,op->ol", working, angles)
    unserved = abs(flows @ ends - power) > 1e-6
    overloaded = abs(flows) > rating + 1e-6
    return unserved.any(axis=1) | overloaded.any(axis=1)


def main():
    outages = problems.minimal(RATING, fails, up_to=3, batch=256, monotone=False)
    found = sorted(witenum.witnesses(outages), key=lambda lines: (len(lines), lines))
    for size in (1, 2, 3):
        print(f"{size} out:", *("+".join(lines) for lines in found if len(lines) == size))


if __name__ == "__main__":
    main()
