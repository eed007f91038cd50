"""A program that a modeling library writes is read back as the one that was built.

Set WITENUM_SEEDS to try more programs.
"""

import importlib.util
import json
import os
import re
import subprocess
import sys
from dataclasses import replace
from math import inf

import pytest

from tests.samples import ROOT
from tests.workloads.writers import WRITERS, awkward_program
from witenum import formats

SEEDS = int(os.environ.get("WITENUM_SEEDS", 0))
# The columns, fixed at 1, by which Pyomo and OR-Tools write the objective's constant.
CONSTANTS = ("ONE_VAR_CONSTANT", "Constant")


def meaning(program, names):
    """The same for a range and for its two halves, and in any order of the columns."""
    columns = dict(zip(names, (each[1:] for each in program.columns), strict=True))
    halves = set()
    for _, lower, upper, indices, coefficients in program.rows:
        terms = frozenset(zip([names[i] for i in indices], coefficients, strict=True))
        sides = [(">=", lower), ("<=", upper)]
        halves |= {(terms, *side) for side in sides if abs(side[1]) < inf}
    offset = program.offset
    for name in columns.keys() & CONSTANTS:
        lower, upper, _, cost = columns.pop(name)
        fixing = {(frozenset([(name, 1)]), relation, 1) for relation in ("<=", ">=")}
        assert lower == upper == 1 or fixing <= halves
        halves, offset = halves - fixing, offset + cost
    return columns, halves, offset, program.maximize


def as_written(program, names, writer, path):
    """The program and its columns' names, without what the library itself leaves out or changes."""
    if writer in ("pulp", "mip", "linopy"):
        program = replace(program, offset=0)
    if writer == "mip" and program.maximize:
        sign = -1 if path.suffix == ".lp" else 1
        columns = tuple(each._replace(cost=sign * each.cost) for each in program.columns)
        program = replace(program, columns=columns, maximize=False)
    if writer == "mip" and path.suffix == ".mps":  # A fixed column isn't marked as an integer.
        columns = (c._replace(integral=c.integral and c.lower < c.upper) for c in program.columns)
        program = replace(program, columns=tuple(columns))
    if writer == "ortools" and path.suffix == ".lp":
        names = [re.sub(r"^(?=\d)|[-+*=]", "_", name) for name in names]
    # These two number all their columns if they dislike one name.
    if writer in ("mip", "highspy") and path.suffix == ".lp":
        stem = "x" if writer == "mip" else "c"
        if not set(names) <= set(path.read_text().split()):
            names = [f"{stem}{i}" for i in range(len(names))]
    return program, names


@pytest.mark.slow
@pytest.mark.parametrize("writer", WRITERS)
def test_a_round_trip(tmp_path, writer):
    if not importlib.util.find_spec(writer):
        pytest.skip(f"{writer} isn't installed")
    seeds = SEEDS or (3 if writer == "linopy" else 40)  # It takes a second for a long row.
    command = [sys.executable, "-m", "tests.workloads.writers", writer, tmp_path, str(seeds)]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    for seed in range(seeds):
        names = json.loads((tmp_path / f"{seed}.json").read_text())
        for path in (tmp_path / f"{seed}.lp", tmp_path / f"{seed}.mps"):
            reading = formats.read(path)
            found = meaning(reading.content, [each.name for each in reading.content.columns])
            assert found == meaning(*as_written(awkward_program(seed), names, writer, path)), path
            assert all("was read as one name" in each for each in reading.warnings), path
