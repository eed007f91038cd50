"""Inputs that several test modules share."""

from itertools import combinations
from pathlib import Path

ROOT = Path(__file__).parent.parent
INSTANCES = ROOT / "instances"
KARATE = INSTANCES / "karate.clq"


def pigeonhole(holes):
    """One pigeon too many: unsatisfiable, and with 14 holes far too hard for a solver."""
    pigeons = [[p * holes + h + 1 for h in range(holes)] for p in range(holes + 1)]
    apart = [[-a, -b] for hole in zip(*pigeons, strict=True) for a, b in combinations(hole, 2)]
    return pigeons + apart


def as_dimacs(clauses):
    variables = max(abs(literal) for clause in clauses for literal in clause)
    lines = [" ".join(map(str, [*clause, 0])) for clause in clauses]
    return "\n".join([f"p cnf {variables} {len(clauses)}", *lines, ""])
