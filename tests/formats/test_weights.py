from fractions import Fraction

import pytest

from witenum import InputError
from witenum.formats.tables.weights import read_weights
from witenum.formats.text.source import Source

NAMES = ["a", "Zoë B", "#c", "1", "2"]
BOTH = {"a": Fraction(3, 2), "Zoë B": -1200}


@pytest.fixture
def read(write):
    return lambda text: read_weights(Source.open(write(text)), NAMES)


@pytest.mark.parametrize(
    "text",
    [
        "a,1.5\nZoë B,-1200\n",
        "a 1.5\nZoë B -1.2e3",
        "\ufeffname\tcost\r\na\t1.50\r\n\r\nZoe\u0308 B\t\u22121200\r\n",
        ",0\na,1.5\nZoë B,-1200\n",
        "Prices 2024\n\nname;cost\na;1,5\nZoë B;-1.200\n",
        '# a comment\na,1.5\nZoë B,"-1,200"\na,1.5\n',
        "cost,name,state\n1.5,a,new\n-1\xa0200,Zoë B,old\n",
        ",a,,1.5\n,Zoë B,,-1200\n",
    ],
)
def test_ways_to_write_the_same_weights(read, text):
    assert read(text) == BOTH


def test_elements_that_look_like_numbers_or_comments(read):
    assert read("2 1\n1 2\n#c 0.1\n") == {"2": 1, "1": 2, "#c": Fraction(1, 10)}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,1\nZoe B,2\n", r":2: there is no element 'Zoe B' \(did you mean"),
        ("x,1\na,2\n", ":1: there is no element 'x'"),
        ("a,1\nTotal,1\n", ":2: there is no element 'Total'"),
        ("a,1\na,2\n", ":2: 'a' has another weight"),
        ("a,nan\n1,2\n", ":1: the weight of 'a': 'nan' is not a plain number"),
        ("a,1\n1,inf\n", ":2: .*'inf' is not"),
        ("a,1\n1,\n2,3\n", ":2: the weight of '1'"),
        ("a,1e99999\n", "not a plain number"),
        ("a;1,200\n1;5\n", ":1: .*'1,200' is not a plain number"),
        ("a;1,5\n1;2.5\n", ":2: .*'2.5' is not"),
        ("a,1\n1,2\n2,1,5\n", ":3: this row has two numbers"),
        ("name,cost,score\na,1,2\n", ":2: 2 columns hold numbers"),
        ("name,cost\n", "no row holds an element"),
    ],
)
def test_what_is_in_doubt_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
