"""MPS and LP files: against what wrote them, against HiGHS's reader, and where that one errs."""

import random
from dataclasses import replace
from math import inf

import highspy
import pytest
from ortools.linear_solver import pywraplp

import witenum
from tests.workloads.programs import in_highs
from witenum import InputError, formats
from witenum_oracles.constraints.ilp.highs import copy_of
from witenum_oracles.constraints.ilp.program import Column, LinearRow, Program

BOUNDS = [(0, 1), (0, inf), (-inf, inf), (-inf, -2), (-5, -1), (-inf, 0), (3, 3), (2, inf), (0, 0)]


def by_name(program):
    """Files order their columns as they like."""
    names = [column.name for column in program.columns]
    rows = {
        name: (lower, upper, dict(zip([names[i] for i in columns], coefficients, strict=True)))
        for name, lower, upper, columns, coefficients in program.rows
    }
    return {each.name: each[1:] for each in program.columns}, rows, program.offset, program.maximize


def awkward_program(seed, *, ranges):
    rng = random.Random(seed)
    name, n = rng.choice(["x{}", "e{}", "a_long_name_of_number_{}", "z({})"]), rng.randint(2, 25)
    columns = [
        Column(name.format(i), *rng.choice(BOUNDS), rng.random() < 0.5, rng.choice([1, -2.5, 1e-5]))
        for i in range(n)
    ]
    rows = []
    for number in range(rng.randint(1, 5)):
        used, side = rng.sample(range(n), rng.randint(1, n)), rng.choice([0, 1, -2.5, 1e6])
        sides = rng.choice([(side, side), (-inf, side), (side, side + 4 if ranges else inf)])
        terms = [rng.choice([1, -1, 0.125, -3e-6, 7e8]) for _ in used]
        rows.append(LinearRow(f"row{number}", *sides, tuple(used), tuple(terms)))
    return Program(tuple(columns), tuple(rows), rng.choice([0, 7, -2.5]), rng.random() < 0.5)


def in_or_tools(program):
    solver = pywraplp.Solver.CreateSolver("SAT")
    variables = [solver.Var(*each[1:4], each.name) for each in program.columns]
    for name, lower, upper, columns, coefficients in program.rows:
        row = solver.RowConstraint(lower, upper, name)
        for column, coefficient in zip(columns, coefficients, strict=True):
            row.SetCoefficient(variables[column], coefficient)
    for variable, column in zip(variables, program.columns, strict=True):
        solver.Objective().SetCoefficient(variable, column.cost)
    solver.Objective().SetOffset(program.offset)
    solver.Objective().SetOptimizationDirection(program.maximize)
    return solver


def read_by_highs(path):
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    return copy_of(highs)


@pytest.mark.parametrize("suffix", ["mps", "lp"])
def test_what_highs_writes(tmp_path, suffix):
    for seed in range(15):
        program, path = awkward_program(seed, ranges=suffix == "mps"), tmp_path / f"p.{suffix}"
        in_highs(program).writeModel(str(path))
        assert by_name(witenum.read_mip(path.rename(tmp_path / "nameless"))) == by_name(program)


def test_what_or_tools_writes(write):
    for seed in range(15):
        program = awkward_program(seed, ranges=True)
        path = write(in_or_tools(program).ExportModelAsMpsFormat(False, False))
        assert by_name(witenum.read_mip(path)) == by_name(program)
    columns = Column("x", 0, 4, True, 2), Column("y", -1, inf, False, 1)
    program = Program(columns, (LinearRow("r", 1, inf, (0, 1), (1, -1)),), maximize=True)
    path = write(in_or_tools(program).ExportModelAsLpFormat(False))
    assert by_name(witenum.read_mip(path)) == by_name(program)
    program = replace(program, columns=(columns[0], Column("y", -inf, 7)))
    with pytest.warns(UserWarning, match="'y' has the lower bound 0 here, but had none"):
        witenum.read_mip(write(in_or_tools(program).ExportModelAsLpFormat(False)))


def test_the_corpus_is_read_as_highs_reads_it(jobs):
    files = [job["file"] for path, job in jobs.items() if path.endswith(".mps")]
    assert files
    for path in files:
        assert by_name(witenum.read_mip(path)) == by_name(read_by_highs(path)), path


FIXED = """\
NAME          A PLANT
OBJSENSE
    MAX
ROWS
 N  net gain
 L  row one
 G  row two
 E  up
 E  down
COLUMNS
    MARKER                 'MARKER'                 'INTORG'
    is open   net gain            -3   row one             -9
    MARKER                 'MARKER'                 'INTEND'
    amount    net gain         1.5D0   row one              1
    amount    row two              2   up                   1
    debt      down                 1
RHS
              net gain            -7   row two              1
              up                   2   down                 2
RANGES
    RNG       row one              4   row two             -5
    RNG       up                   3   down                -3
BOUNDS
 MI BND       debt
 UP BND       debt                -1
 UP BND       amount           1e+30
ENDATA
"""


def test_fixed_columns_ranges_and_a_constant(write):
    columns = {
        "is open": (0, 1, True, -3),
        "amount": (0, inf, False, 1.5),
        "debt": (-inf, -1, False, 0),
    }
    rows = {
        "row one": (-4, 0, {"is open": -9, "amount": 1}),
        "row two": (1, 6, {"amount": 2}),
        "up": (2, 5, {"amount": 1}),
        "down": (-1, 2, {"debt": 1}),
    }
    assert by_name(witenum.read_mip(write(FIXED))) == (columns, rows, 7, True)


# One program, in the manner of each writer.
DIALECTS = {
    "CPLEX": "\\ENCODING=ISO-8859-1\n\\Problem name: p\n\nMaximize\n obj1: 2 x - y\nSubject To\n"
    " r: 3 x\n    + y <= 4\nBounds\n 0 <= x <= 1\n      y Free\nBinaries\n x \nEnd\n",
    "Gurobi": "\\ Model p\n\\ LP format - for model browsing.\nMaximize\n  2 x - y\nSubject To\n"
    " r: 3 x + y <= 4\nBounds\n -infinity <= y\nBinaries\n x\nGenerals\nEnd\n",
    "PuLP": "\\* p *\\\nMaximize\nOBJ: 2 x - y\nSubject To\nr: 3 x + y <= 4\n"
    "Bounds\n y free\nBinaries\nx\nEnd\n",
    "Pyomo": "\\* Source Pyomo model name=p *\\\n\nmax \no:\n+2 x\n-1 y\n\ns.t.\n\nr:\n+3 x\n+1 y\n"
    "<= 4\n\nbounds\n   0 <= x <= 1\n   -inf <= y <= +inf\nbinary\n  x\nend\n",
    "by hand": "MAXIMISE x+x-y\nst r: 4 => 3x + y + 0\nbound y>=-1e30\nbin x\nEND",
    "PuLP's MPS": "*SENSE:Maximize\nNAME p\nROWS\n N OBJ\n L r\nCOLUMNS\n x r 3 OBJ 2\n"
    " y r 1 OBJ -1\nRHS\n RHS r 4\nBOUNDS\n BV BND x\n FR BND y\nENDATA\n",
}


@pytest.mark.parametrize("writer", DIALECTS)
def test_dialects(write, writer):
    columns = {"x": (0, 1, True, 2), "y": (-inf, inf, False, -1)}
    expected = columns, {"r": (-inf, 4, {"x": 3, "y": 1})}, 0, True
    assert by_name(witenum.read_mip(write(DIALECTS[writer]))) == expected


def lp(rows, more=""):
    return f"min\n x + y\nst\n {rows}\n{more}end\n"


def mps(columns=" x z 1 r 2\n", more=""):
    return f"NAME\nROWS\n N z\n L r\nCOLUMNS\n{columns}{more}ENDATA\n"


def test_a_constant_on_the_left_counts(write):
    program = witenum.read_mip(write(lp("x + y + 3 >= 5\n 1 <= x - 1 <= 2")))
    assert [row[:3] for row in program.rows] == [("c1", 2, inf), ("c2", 2, 3)]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (lp("x >= 1", "bounds\n y <= -1\n"), "'y' has a negative upper bound"),
        (mps(more="BOUNDS\n UP b x -1\n"), "'x' has a negative upper bound"),
        (lp("x >= 1", "binary\n yy\n"), "'yy' is in no row"),
        (lp("r: x >= 1\n r: y >= 1"), "one is called 'r#2'"),
        (lp("x/2 >= 1"), "not as a fraction"),
        (lp("x >= 1", "bounds\n x <= 3\n x <= 4\n"), "replaces an earlier upper bound"),
        (mps() + "more\n", "what follows ENDATA"),
    ],
)
def test_doubts(write, text, warning):
    [given] = formats.read(write(text)).warnings
    assert warning in given


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file is empty"),
        ("min\nst\nend\n", "no variables"),
        (lp("x >= 1").removesuffix("end\n"), "cut short"),
        (lp("x >= 1") + "y <= 2\n", ":6: this follows End"),
        (lp("x >= y"), ":4: expected a number, not 'y'"),
        (lp("x >= 1 + y"), ":4: expected the row's end"),
        (lp("3 * x >= 1"), "write 3 x for 3"),
        (lp("[ x ^ 2 ] <= 1"), ":4: quadratic terms"),
        ("min\n x + [ x ^ 2 ] / 2\nst\n x >= 1\nend\n", ":2: quadratic terms"),
        (lp("b = 1 -> x >= 1"), "indicator constraints"),
        (lp("x >= 1", "semi-continuous\n x\n"), "semi-continuous variables"),
        (lp("x >= 1", "sos\n s: S1:: x:1 y:2\n"), "special ordered sets"),
        (lp("1e16 x >= 1"), "the row 'c1' has the coefficient 1e"),
        (lp("x >= 1e30"), "which no number meets"),
        (mps().removesuffix("ENDATA\n"), "cut short"),
        (mps(" x z 1 rr 2\n"), ":6: ROWS has no row 'rr'"),
        (mps(" x r 1 r 2\n"), "a second entry"),
        (mps(" x r 1\n y r 1\n x z 1\n"), "keep its lines together"),
        (mps(" x r 1,5\n"), "expected a number, not '1,5'"),
        (mps(more="BOUNDS\n UP b y 1\n"), "COLUMNS has no column 'y'"),
        (mps(more="BOUNDS\n SC b x 1\n"), "semi-continuous variables"),
        (mps(more="QUADOBJ\n x x 1\n"), ":8: quadratic terms"),
        (mps(more="OBJSENSE\n MOST\n"), "OBJSENSE must be MIN or MAX"),
    ],
)
def test_refusals(write, text, message):
    with pytest.raises(InputError, match=message):
        witenum.read_mip(write(text, "p.mps" if text.startswith("NAME") else "p.lp"))
