import math
import random
from collections import Counter
from fractions import Fraction
from itertools import islice, product

import highspy
import pytest

import witenum
from tests.problems.conflicts.by_definition import SEEDS, compare
from witenum import InputError, problems
from witenum_oracles.constraints.ilp.program import Column, LinearRow, Program
from witenum_oracles.constraints.ilp.solver import ProgramSolver

PLANT = """Minimize
 cost: x + y
Subject To
 demand: x + 2.5 y >= 10
 shifts: x - y = 0
Bounds
 x <= 4
 y <= 2
End
"""
BOX = range(-2, 4)


def random_program(rng):
    """The integers come first. A row called box keeps each within `BOX`."""
    integers, width = rng.choice([0, 0, 1, 2]), rng.randint(2, 3)

    def bounds(low):
        high = low + rng.choice([-1, 0, 0, 1, 1, 2, 2, 3])
        return rng.choice([(low, high), (low, math.inf), (-math.inf, high), (-math.inf, math.inf)])

    columns = [Column(f"x{i}", *bounds(rng.randint(-1, 2)), i < integers) for i in range(width)]
    rows = [LinearRow(f"box{i}", BOX[0], BOX[-1], (i,), (1,)) for i in range(integers)]
    for number in range(rng.randint(0, 5)):
        used = tuple(rng.sample(range(width), rng.choice([0, *[1] * 4, *[2] * 12, width])))
        coefficients = tuple(rng.choice([-2, -1, 1, 2, 0.5]) for _ in used)
        rows.append(LinearRow(f"r{number}", *bounds(rng.randint(-4, 4)), used, coefficients))
    return Program(tuple(columns), tuple(rows)), integers


def inequalities_of(program):
    """By name: a list of coefficients and an upper bound for each finite side."""
    named, width = {}, len(program.columns)

    def sides(lower, upper, terms):
        dense = [Fraction(terms.get(column, 0)) for column in range(width)]
        both = ([-each for each in dense], -lower), (dense, upper)
        return [(left, Fraction(right)) for left, right in both if right < math.inf]

    for name, lower, upper, columns, coefficients in program.rows:
        named[name] = sides(lower, upper, dict(zip(columns, coefficients, strict=True)))
    for place, column in enumerate(program.columns):
        if column.lower > -math.inf:
            named[f"lower({column.name})"] = sides(column.lower, math.inf, {place: 1})
    for place, column in enumerate(program.columns):
        if column.upper < math.inf:
            named[f"upper({column.name})"] = sides(-math.inf, column.upper, {place: 1})
    return named


def solvable(inequalities, integers):
    """Exactly: try each value of an integer, and eliminate a real by Fourier and Motzkin."""
    if not any(left for left, _ in inequalities):
        return all(right >= 0 for _, right in inequalities)
    if integers:
        return any(
            solvable([(a[1:], b - a[0] * value) for a, b in inequalities], integers - 1)
            for value in BOX
        )
    rest = [(a[1:], b) for a, b in inequalities if not a[0]]
    for (a, b), (c, d) in product(inequalities, repeat=2):
        if a[0] > 0 > c[0]:
            left = [x / a[0] - y / c[0] for x, y in zip(a[1:], c[1:], strict=True)]
            rest.append((left, b / a[0] - d / c[0]))
    return solvable(rest, 0)


@pytest.mark.parametrize("wanted", ["mus", "mcs"])
@pytest.mark.parametrize(
    "seed", [*range(4), *(pytest.param(n, marks=pytest.mark.slow) for n in range(4, SEEDS or 20))]
)
def test_against_exact_elimination(wanted, seed):
    rng = random.Random(seed)
    program, integers = random_program(rng)
    named = inequalities_of(program)

    def has_solution(kept):
        return solvable([each for name in kept for each in named[name]], integers)

    fixed = [name for name in named if name.startswith("box")]
    compare(rng, wanted, program, list(named), has_solution, fixed=fixed)


@pytest.mark.parametrize("seed", range(4))
def test_without_rays_a_conflict_is_proved_in_fractions(seed, monkeypatch):
    monkeypatch.setattr(ProgramSolver, "farkas_ray", lambda self: None)
    test_against_exact_elimination("mus", seed)


def test_a_path_or_a_highs_and_the_evidence(write):
    path, highs = write(PLANT, "plant.lp"), highspy.Highs()
    highs.silent()
    highs.readModel(str(path))
    for given in (path, str(path), highs):
        conflicts = problems.mus(given)
        assert sorted(witenum.witnesses(conflicts)) == [
            ("demand", "shifts", "upper(y)"),
            ("demand", "upper(x)", "upper(y)"),
        ]
    assert conflicts.explain(["demand", "shifts", "lower(x)", "upper(y)"]) == [
        "demand: x + 2.5 y >= 10",
        "shifts: x - y = 0",
        "x >= 0",
        "y <= 2",
    ]
    with pytest.raises(InputError, match="not a witness"):
        conflicts.explain(["demand", "shifts"])


def test_a_feasible_program_has_no_conflict_and_the_empty_repair(write):
    path = write(PLANT.replace("10", "1"))
    assert list(witenum.witnesses(problems.mus(path))) == []
    assert list(witenum.witnesses(problems.mcs(path))) == [()]


def test_a_row_may_be_named_like_a_bound():
    program = Program((Column("x"),), (LinearRow("lower(x)", -math.inf, -1, (0,), (1,)),))
    assert list(witenum.witnesses(problems.mus(program))) == [("lower(x)", "lower(x)#2")]


def test_command_line(cli, write):
    path = write(PLANT)
    assert sorted(cli("list", "mcs", path, "--up-to", 1).out.split()) == ["demand", "upper(y)"]
    assert cli("list", "mus", path, "--among", "upper(*),lower(?)").out == "upper(y)\n"
    assert cli("list", "mcs", path, "--containing", "shifts").out == "shifts\tupper(x)\n"
    explained = cli("find", "mus", path, "--excluding", "shifts", "--explain").out
    assert explained == "demand: x + 2.5 y >= 10\tx <= 4\ty <= 2\n"
    refused = cli("list", "mus", path, "--among", "demands")
    assert refused.status == 2
    assert "no row or bound matches 'demands' (did you mean 'demand'?)" in refused.err


def test_a_journal_knows_the_program_and_among(write, tmp_path):
    journal, path = tmp_path / "journal", write(PLANT)
    first = list(witenum.witnesses(problems.mcs(path), journal=journal, limit=1))
    again = list(witenum.witnesses(problems.mcs(path), journal=journal, order="any"))
    assert (again[:1], len(again)) == (first, 3)
    changed = write(PLANT.replace("10", "11"), "other")
    for other in (problems.mcs(path, among="upper*"), problems.mcs(changed), problems.mus(path)):
        with pytest.raises(InputError, match="journal"):
            list(witenum.witnesses(other, journal=journal))


@pytest.mark.parametrize("order", ["size", "any"])
@pytest.mark.parametrize("name", ["galenet", "woodinfe", "forest6", "infeasible-mip0"])
def test_corpus(jobs, name, order):
    job = jobs[f"programs/{name}.mps"]
    for make, key in ((problems.mus, "conflicts_by_size"), (problems.mcs, "repairs_by_size")):
        if key in job:
            run = witenum.witnesses(make(job["file"], up_to=job.get("up_to")), order=order)
            assert Counter(str(len(each)) for each in run) == job[key]
            assert run.complete
    if "smallest_conflict" in job:
        assert witenum.find(problems.mus(job["file"])) == tuple(job["smallest_conflict"])


def is_feasible(path, kept):
    """By a HiGHS that reads the file itself."""
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(path))
    lp = highs.getLp()
    for row, name in enumerate(lp.row_names_):
        if name not in kept:
            highs.changeRowBounds(row, -math.inf, math.inf)
    for column, name in enumerate(lp.col_names_):
        lower = lp.col_lower_[column] if f"lower({name})" in kept else -math.inf
        upper = lp.col_upper_[column] if f"upper({name})" in kept else math.inf
        highs.changeColBounds(column, lower, upper)
        highs.changeColCost(column, 0)
    highs.run()
    return highs.getModelStatus() == highspy.HighsModelStatus.kOptimal


def test_large_conflicts_in_any_order(jobs):
    path = jobs["programs/forest6.mps"]["file"]
    conflicts = set(witenum.witnesses(problems.mus(path), order="any", limit=200))
    assert len(conflicts) == 200
    for conflict in map(set, islice(sorted(conflicts), 0, None, 70)):
        assert not is_feasible(path, conflict)
        assert all(is_feasible(path, conflict - {spare}) for spare in conflict)


def test_an_ill_conditioned_program(jobs):
    """Its 54 columns are at a vertex in every conflict, which therefore has 55 elements."""
    run = witenum.witnesses(problems.mus(jobs["programs/klein1.mps"]["file"]), order="any")
    assert set(map(len, run)) == {55}
    assert run.complete == (not run.undecided)


def test_a_conflict_that_floating_point_cannot_show(jobs):
    path = jobs["programs/klein1.mps"]["file"].with_name("vol1.mps")
    [conflict] = witenum.witnesses(problems.mus(path), order="any", limit=1, timeout=20)
    assert not is_feasible(path, set(conflict))


def test_the_smallest_of_large_conflicts(jobs):
    path = jobs["programs/forest6.mps"]["file"]
    smallest = set(witenum.find(problems.mus(path), max_calls=20_000))
    assert not is_feasible(path, smallest)
    assert len(smallest) < min(
        map(len, witenum.witnesses(problems.mus(path), order="any", limit=9))
    )
