"""Families of sets that once were misread."""

import numpy as np
import pandas as pd
import pytest

import witenum
from witenum import InputError, formats, problems
from witenum.core.inputs import Kind


def test_declared_elements(cli, write):
    path = write("p hs 5 2\n1 2\n2 3\n")
    pairs = {
        frozenset(line.split())
        for line in cli("list", "hitting-set", path, "-k", 2).out.splitlines()
    }
    assert pairs == set(map(frozenset, ["12", "13", "23", "24", "25"]))
    assert cli("list", "hitting-set", path, "-k", 2, "--containing", 5).out == "2\t5\n"
    assert ":2: vertex 6 is outside 1 to 5" in cli("info", write("p hs 5 1\n1 6\n")).err


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("a b\nb 1,2-diol\nb c\n", ":1: the sets are split at commas, as on line 2, so 'a b'"),
        ("a,b\nb,c;d\n", ":1: the sets are split at semicolons"),
        ("red blue\nRED green\n", "'red' and 'RED' are spelled differently"),
        ("1,2\n2.0,3\n", "'2' and '2.0' are spelled differently"),
        ("1 2 3\n4 5 nan\n", "'nan' is read as an element"),
        ("x,y\na,b\nb,c\nc,d\nd,a\n", ":1: 'x y' is read as a set, but may be a title or a header"),
        ("<a> <b>\n<b> <c>\n", ""),
        ("New York,Oslo\nNew York\nRome\n", ""),
    ],
)
def test_doubts(write, text, warning):
    warnings = formats.read(write(text), Kind.SETS).warnings
    assert [warning in each for each in warnings] == [True] * bool(warning)


@pytest.mark.parametrize(
    "text", ['{"s": ["a", "b"], "t": ["b"]}', '{\n "s": ["a"]\n}', "[[1, 2], [2]]", "{1: [2, 3]}"]
)
def test_json_is_refused(write, text):
    with pytest.raises(InputError, match=r"JSON.*a set a line"):
        formats.read(write(text), Kind.SETS)


@pytest.mark.parametrize("rows", [[[1, 2, 3], [3, 4, None]], [["a", "b"], ["b", None]]])
@pytest.mark.parametrize("dtype", [None, object])
def test_padded_rows(rows, dtype):
    df = pd.DataFrame(rows, dtype=dtype)
    for padded in (df.to_numpy(), df.to_numpy().tolist()):
        with pytest.raises(InputError, match=r"row.dropna\(\) for _, row in df.iterrows\(\)"):
            problems.hitting_set(padded, k=1)
    mended = problems.hitting_set([row.dropna() for _, row in df.iterrows()], k=1)
    assert list(witenum.witnesses(mended)) == [(rows[1][0],)]


@pytest.mark.parametrize("dtype", [bool, int, float])
def test_a_boolean_matrix(dtype):
    matrix = np.array([[1, 1, 0], [0, 1, 1]], dtype)
    for given in (matrix, matrix.tolist()):
        with pytest.raises(InputError, match=r"Boolean matrix; write \[numpy.flatnonzero"):
            problems.hitting_set(given, k=1)
    mended = problems.hitting_set([np.flatnonzero(row) for row in matrix], k=1)
    assert list(witenum.witnesses(mended)) == [(1,)]


def test_zero_one_and_none_may_still_be_elements():
    assert witenum.count(problems.hitting_set([[0, 1], [1, 0]], k=1)).value == 2
    assert witenum.find(problems.hitting_set([[None, 1], [2, None]], k=1)) == (None,)
