"""The public names of this release, as plain data."""

import witenum
from tests.released import interface as first

VERBS = ("list", "count", "find", "best", "sample")


def callables():
    run = witenum.witnesses(witenum.problems.from_cnf([[1]], k=1))
    return {
        **first.callables(),
        **{n: getattr(witenum, n) for n in ("best", "count_by", "draw", "read_mip", "sample")},
        "Spec.of": witenum.Spec.of,
        "Run.to_frame": run.to_frame,
    }


def run_attributes():
    return [name for name in dir(witenum.Run) if not name.startswith("_")]
