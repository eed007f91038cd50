"""MPS and LP files: as tools and people write them, and against HiGHS's reader."""

import re
from math import inf

import highspy
import pytest

import witenum
from witenum import InputError, formats, problems
from witenum_oracles.constraints.ilp.highs import copy_of


def by_name(program):
    """Files order their columns as they like."""
    names = [column.name for column in program.columns]
    rows = {
        name: (lower, upper, dict(zip([names[i] for i in columns], coefficients, strict=True)))
        for name, lower, upper, columns, coefficients in program.rows
    }
    return {each.name: each[1:] for each in program.columns}, rows, program.offset, program.maximize


def read_by_highs(path):
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    return copy_of(highs)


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


GUROBI = "\\ LP format - for model browsing.\n"
PULP = "\\* p *\\\nMinimize\nOBJ: "
GLPK = "* Problem: p\n* Class:      MIP\n*\n"
ONE_OF_TWO = "NAME\nROWS\n N z\n E r\nCOLUMNS\n u z 2 r 1\n v z 6 r 1\nRHS\n b r 1 z 50\n"
BOTH_BINARY = "BOUNDS\n BV b u\n BV b v\nENDATA\n"
# Each file, and the cost of each of its witnesses.
RANKINGS = {
    "names with stars": (
        "* a comment\nNAME\nROWS\n N *Z*\n L r\nCOLUMNS\n u *Z* -1 r 2\n   * v is dearer\n"
        " *v *Z* -4 r 3\nRHS\n    *B* r 4\nBOUNDS\n BV b u\n BV b *v\nENDATA\n",
        {"": 0, "u": -1, "*v": -4},
    ),
    "names with hyphens": (
        GUROBI + "Minimize\n  6 u + day-1 + day-2\nSubject To\n r: day-1 >= 3\n"
        " s: 2 u + day-2 >= 2\nBounds\nBinaries\n u\nEnd\n",
        {"": 5, "u": 9},
    ),
    "names that start with digits": (
        PULP + "1st + 2_nd + 6 u\nSubject To\nr: 1st >= 3\ns: 2_nd + 2 u >= 2\nBinaries\nu\nEnd\n",
        {"": 5, "u": 9},
    ),
    "names that are numbers": (
        PULP + "1 + 3 2\nSubject To\nr: 1 + 2 >= 1\nBinaries\n1\n2\nEnd\n",
        {"1": 1, "2": 3, "1 2": 4},
    ),
    "names that later sections settle": (
        "min\n z:\n+2 on(a-1)#0\n+1 t-2\ns.t.\nr(a-1)#0:\n+1 t-2\n+3 on(a-1)#0\n>= 4\n"
        "bounds\n 0 <= t-2 <= 9\nbinary\n on(a-1)#0\nend\n",
        {"": 4, "on(a-1)#0": 3},
    ),
    "a relation in a row's name": (
        PULP + "u\nSubject To\nsum_<=_1: u + v <= 1\nBinaries\nu\nv\nEnd\n",
        {"": 0, "u": 1, "v": 0},
    ),
    "keywords as names, at the margin": (
        PULP + "bin + 2 end\nSubject To\nr: bin + end >= 1\nBinaries\nbin\nend\nEnd\n",
        {"bin": 1, "end": 2, "bin end": 3},
    ),
    "keywords as names, indented": (
        "min\n gen + 2 n\nst\n gen + n >= 1.5\nbin\n gen\ngen\n n\nend\n",
        {"": 4, "gen": 3},
    ),
    "sums without spaces": (
        "min\n 3u+2t\nst\n r:t-1>=0\n s: 4u + t >= 3\nbin\n u\nend\n",
        {"": 6, "u": 5},
    ),
    "a sum that a person added": (
        PULP + "2 u + 3 v\nSubject To\nr: u + v >= 1\ns: u+v<=1\nBinaries\nu\nv\nEnd\n",
        {"u": 2, "v": 3},
    ),
    "a range over two lines": (
        "min\n a + 2 b + 4 c\nst\n r: 1 <= a\n + b + c <= 2\nbin\n a b c\nend\n",
        {"a": 1, "b": 2, "a b": 3, "c": 4, "a c": 5, "b c": 6},
    ),
    "GLPK's constant in MPS": (GLPK + ONE_OF_TWO + BOTH_BINARY, {"u": 52, "v": 56}),
    "any other writer's": (ONE_OF_TWO + BOTH_BINARY, {"u": -48, "v": -44}),
    "GLPK's constant in LP": (
        "Minimize\n z: + 2 u\n\\* constant term = -1.5 *\\\nSubject To\nBinaries\n u\nEnd\n",
        {"": -1.5, "u": 0.5},
    ),
    "GLPK's empty column": (
        mps(" t z 1\n u r 0 $ empty column\n", "BOUNDS\n BV b u\n"),
        {"": 0, "u": 0},
    ),
    "CBC's upper bound without a lower one": (
        "\\Problem name: \nMinimize\nOBJROW: 9 u + t\nSubject To\nr: 8 u + t >= 5\n"
        "Bounds\n 0 <= u <= 1\nt <= 2\n t Free\nIntegers\nu \nEnd\n",
        {"u": 6},
    ),
    "a binary that is then fixed": (
        mps(" u z 1\n v z 2\n", "BOUNDS\n BV b u\n FX b u 1\n BV b v\n"),
        {"u": 1, "u v": 3},
    ),
    "a binary that was fixed before": (
        mps(" u z 1\n v z 2\n", "BOUNDS\n FX b u 0\n BV b u\n BV b v\n"),
        {"": 0, "v": 2},
    ),
}


def ranking(program):
    return {" ".join(names): cost for names, cost in witenum.best(problems.from_mip(program))}


@pytest.mark.parametrize("case", RANKINGS)
def test_what_tools_and_people_write(write, case):
    text, costs = RANKINGS[case]
    assert ranking(write(text)) == costs


@pytest.mark.parametrize(
    "case", ["names with hyphens", "GLPK's constant in LP", "GLPK's constant in MPS"]
)
def test_a_tool_s_comment_counts_with_other_spaces(write, case):
    text, costs = RANKINGS[case]
    changed = re.sub(r"(?m)^[\\*].*", lambda comment: comment[0].replace(" ", "\xa0"), text)
    assert changed != text
    assert ranking(write(changed)) == costs


def test_a_column_that_is_only_in_bounds(write):
    with pytest.warns(UserWarning, match="'v' has a bound, but isn't in COLUMNS"):
        program = witenum.read_mip(write(mps(" u z 1\n", "BOUNDS\n BV b u\n BV b v\n")))
    assert ranking(program) == {"": 0, "v": 0, "u": 1, "u v": 1}


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("r: 1 <= x +\n y <= 2", [(1, 2, {"x": 1, "y": 1})]),
        ("r: 3 >= x\n - 2 y\n + 1 >= -1", [(-2, 2, {"x": 1, "y": -2})]),
        ("r: 1 <= x\n + y\n s: y <= 2", [(1, inf, {"x": 1, "y": 1}), (-inf, 2, {"y": 1})]),
        ("1 <= x\n - y >= -2", [(1, inf, {"x": 1}), (-2, inf, {"y": -1})]),
        ("1 <= x\n -2 <= 3 y", [(1, inf, {"x": 1}), (-2, inf, {"y": 3})]),
        ("r: >= -1\n y >= 2", [(-inf, 1, {}), (2, inf, {"y": 1})]),
    ],
)
def test_where_a_row_that_starts_with_a_number_ends(write, rows, expected):
    assert list(by_name(witenum.read_mip(write(lp(rows))))[1].values()) == expected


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
        (mps(" xy r 1\n", "BOUNDS\n UP b xyy 1\n"), "'xyy' has a bound, but isn't in COLUMNS"),
        (mps(more="RHS\n *B* r 1,5\n"), ":8: this was read as a comment"),
        (mps().replace("ROWS", " plant\nROWS"), ":2: this was read as part of the program's name"),
        (lp("x + week-1 >= 1"), "'week-1' was read as a sum"),
        (lp("2 x + 3rd >= 1"), "'3rd' was read as a sum"),
        (lp("1 000z >= 1"), "'000z' was read as one name"),
        (lp("x + week-01 >= 1"), "'week-01' was read as one name"),
        (lp("x-y >= 1", "bounds\n x-y <= 4\n"), "'x-y' was read as one name"),
        (GUROBI + lp("2 x + x-y >= 1"), "'x-y' was read as a sum"),
        (GUROBI + lp("2 x + x-1 >= 1"), "'x-1' was read as one name"),
        (GUROBI + lp("x + 17 >= 1"), ":5: a number was read as a constant"),
        (GUROBI + lp("x + a\\b + y\n >= 1"), ":5: a backslash starts a comment"),
        (lp("1 <= x\n + y <= 2"), ":5: this was read as the end of the range above"),
        (lp("1 <= x\n - y <= 2"), ":5: this was read as a new row"),
        (lp("r: 1 <= x + 2\n y <= 2"), ":5: this was read as a new row"),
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
        (mps(more="BOUNDS\n BV b x\n UP b x 5\n"), "'x' is binary, but has another bound"),
        (mps(more="BOUNDS\n UP b x 5\n FR b x\n"), "already has another upper bound"),
        (mps(more="BOUNDS\n FR b x y\n"), "expected a number, not 'y'"),
        (mps().replace("ROWS", "SENSE\n MAX\nROWS"), ":2: expected a section such as OBJSENSE"),
        (mps().replace("ROWS", " MAXIMIZE\nROWS"), ":2: expected a section such as OBJSENSE"),
        (mps().replace(" N z", " N z 2 1 0 0\n N w 1 1 0 0"), ":3: several objectives"),
        ("Minimize multi-objectives\n a: Priority=2\n x\nEnd\n", ":1: several objectives"),
        (lp("2 (x + y) >= 1"), "stray parenthesis"),
        (lp("2(x-y) >= 1"), "stray parenthesis"),
        (lp("nan x >= 1"), "not 'nan'"),
        (lp("x >= 1", "binary\n x>=0\n"), "expected a variable's name, not '>='"),
        (lp("x >= 1", "bounds\n x+y <= 4\n"), "expected a relation"),
        (lp("x + gen >= 1", "bin\nx\ngen\ny\n"), "'gen' is a variable, and may start a section"),
        (lp("1 + 2 >= 1", "bounds\n 1 <= 2\ngeneral\n 1 2\n"), "both '1' and '2' are variables"),
        (mps(more="BOUNDS\n SC b x 1\n"), "semi-continuous variables"),
        (mps(more="QUADOBJ\n x x 1\n"), ":8: quadratic terms"),
        (mps(more="OBJSENSE\n MOST\n"), "OBJSENSE must be MIN or MAX"),
    ],
)
def test_refusals(write, text, message):
    with pytest.raises(InputError, match=message):
        witenum.read_mip(write(text, "p.mps" if text.startswith("NAME") else "p.lp"))
