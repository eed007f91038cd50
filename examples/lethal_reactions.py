"""The sets of up to three reactions without which a made-up cell can't grow.

The test is flux balance analysis: a linear program chooses a rate for each reaction, so that each
compound is made as fast as it is used, and growth is as fast as possible.
"""

import highspy

import witenum
from witenum import problems

# What each reaction uses (negative) and makes (positive).
REACTIONS = {
    "eat_glucose": {"sugar": 1},
    "eat_fructose": {"sugar": 1},
    "eat_ammonia": {"nitrogen": 1},
    "eat_nitrate": {"nitrogen": 1, "energy": -1},
    "eat_amino": {"amino": 1, "energy": -9},
    "glycolysis": {"sugar": -1, "pyruvate": 2, "energy": 2},
    "bypass_1": {"sugar": -1, "gluconate": 1},
    "bypass_2": {"gluconate": -1, "pyruvate": 2, "energy": 1},
    "respire": {"pyruvate": -1, "energy": 6},
    "ferment": {"pyruvate": -1, "energy": 1},
    "make_amino": {"pyruvate": -1, "nitrogen": -1, "amino": 1},
    "make_lipid": {"pyruvate": -2, "energy": -1, "lipid": 1},
    "sugar_to_lipid": {"sugar": -1, "energy": -3, "lipid": 1},
    "make_ribose": {"sugar": -1, "ribose": 1},
    "recycle_ribose": {"gluconate": -1, "ribose": 1},
    **{f"leak_{each}": {each: -1} for each in ("sugar", "pyruvate", "gluconate", "amino", "lipid")},
    "upkeep": {"energy": -1},
}
GROWTH = {"amino": -2, "lipid": -1, "ribose": -1, "energy": -10}
# The lowest and the highest rate. Upkeep is the energy that the cell must spend to stay alive.
BOUNDS = dict.fromkeys(REACTIONS, (0, 100)) | {
    "eat_glucose": (0, 10),
    "eat_fructose": (0, 6),
    "upkeep": (30, 100),
}
LEAST_GROWTH = 0.1


def rates_without(knocked_out):
    """The rates at which the cell grows fastest, or None if it can't grow."""
    lp = highspy.Highs()
    lp.silent()
    rate = {r: lp.addVariable(*((0, 0) if r in knocked_out else BOUNDS[r])) for r in REACTIONS}
    growth = lp.addVariable(lb=LEAST_GROWTH)
    for compound in sorted({each for amounts in REACTIONS.values() for each in amounts}):
        made = sum(REACTIONS[r].get(compound, 0) * rate[r] for r in REACTIONS)
        lp.addConstr(made + GROWTH.get(compound, 0) * growth == 0)
    lp.maximize(growth)
    status = lp.getModelStatus()
    if status == highspy.HighsModelStatus.kInfeasible:
        return None
    if status != highspy.HighsModelStatus.kOptimal:  # A solver that gave up has not said no.
        raise RuntimeError(f"the solver ended with {status}")
    return lp.vals(rate)


def is_lethal(knocked_out):
    return rates_without(knocked_out) is None


def is_lethal_with_hint(knocked_out):
    if (rates := rates_without(knocked_out)) is None:
        return True
    # The cell grows just as well without every reaction that these rates leave unused.
    return witenum.No(knocked_out | {r for r in REACTIONS if rates[r] == 0})


def main():
    # Setting a rate to 0 must only ever take choices away, so upkeep is left out.
    candidates = [r for r, (lowest, highest) in BOUNDS.items() if lowest <= 0 <= highest]
    run = witenum.witnesses(problems.minimal(candidates, is_lethal_with_hint, up_to=3))
    for reactions in sorted(run):
        print(*reactions)
    print(run.oracle_calls, "linear programs solved")


if __name__ == "__main__":
    main()
