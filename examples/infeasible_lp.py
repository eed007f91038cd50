"""The smallest sets of constraints that make a linear program infeasible.

A plan ships goods from plants to markets, under rules that different people have added. A solver
only says that there is no plan. This lists every set of up to three rules that clash.
"""

from ortools.linear_solver import pywraplp

import witenum
from witenum import problems

PLANTS, MARKETS = "ABCDE", "VWXYZ"
ROUTES = [(plant, market) for plant in PLANTS for market in MARKETS]
UNBOUNDED = float("inf")

# Each rule bounds the total on some routes from below and from above.
RULES = {
    **{f"{p} makes at most 50": ([(p, m) for m in MARKETS], 0, 50) for p in PLANTS},
    **{f"{m} needs 30": ([(p, m) for p in PLANTS], 30, UNBOUNDED) for m in MARKETS},
    **{f"{p}-{m} carries at most 35": ([(p, m)], 0, 35) for p, m in ROUTES},
    "A-V must carry 30": ([("A", "V")], 30, UNBOUNDED),
    "A-W must carry 25": ([("A", "W")], 25, UNBOUNDED),
    "B-X must carry 40": ([("B", "X")], 40, UNBOUNDED),
    "Z can store 20": ([(p, "Z") for p in PLANTS], 0, 20),
}


def plan(rules):
    """The amount on each route, or None if the rules allow no plan."""
    solver = pywraplp.Solver.CreateSolver("GLOP")
    amounts = {route: solver.NumVar(0, UNBOUNDED, "") for route in ROUTES}
    for rule in sorted(rules):
        routes, least, most = RULES[rule]
        constraint = solver.Constraint(least, most)
        for route in routes:
            constraint.SetCoefficient(amounts[route], 1)
    status = solver.Solve()
    if status == solver.INFEASIBLE:
        return None
    # A solver that gave up has not said no.
    if status != solver.OPTIMAL:
        raise RuntimeError(f"the solver ended with status {status}")
    return {route: amount.solution_value() for route, amount in amounts.items()}


def clash(rules):
    return plan(rules) is None


def clash_with_hints(rules):
    """A plan for some rules usually meets many others, and so clears them too."""
    if (amounts := plan(rules)) is None:
        return True
    met = {
        rule
        for rule, (routes, least, most) in RULES.items()
        if least <= sum(amounts[route] for route in routes) <= most
    }
    return witenum.No(rules | met)


def main():
    for test in (clash, clash_with_hints):
        run = witenum.witnesses(problems.minimal(RULES, test, up_to=3))
        for rules in sorted(run):
            print("; ".join(rules))
        print(f"{test.__name__}: {run.oracle_calls} solves\n")


if __name__ == "__main__":
    main()
