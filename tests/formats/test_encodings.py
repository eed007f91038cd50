"""From bytes to text: what is found, what gets a warning, and `encoding=`."""

import random
from itertools import product

import pytest

import witenum
from witenum import InputError
from witenum.formats.text.source import Source

NAMES = [
    ["Zoë", "René", "Müller", "Søren", "Ann", "Bob"],
    ["1", "2", "3", "40"],
    ["東京", "大阪", "Kobe"],
    ["Москва", "Київ", "Łódź"],
    ["IL-1β", "TNF-β", "p53", "→", "😀"],
    ["é", "è", "a", "b", "c"],
    ["€5", "a\u2013b", "O\u2019Neil", "Œuf", "m²"],
    ["$a", "@@", "<x>", "^_^", "ü"],
]
UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-32"]


@pytest.mark.parametrize("names", NAMES, ids=lambda names: ascii(names[0]))
def test_short_and_long_tables_come_back_as_written(names):
    rng = random.Random(0)
    for rows in [6, 7, 8, 20, 200] * 4:
        gap = rng.choice(",;\t ")
        text = "".join(gap.join(rng.choices(names, k=2)) + "\n" for _ in range(rows))
        # Without a mark, only its ASCII characters show that a text is UTF-16.
        unmarked = ["utf-16-le", "utf-16-be"] * (3 * sum(map(str.isascii, text)) > 2 * len(text))
        western = ["cp1252"] * (text.encode("cp1252", "ignore").decode("cp1252") == text)
        for encoding in UNICODE + unmarked + western:
            source = Source("table", text.encode(encoding))
            assert source.text == text, encoding
            assert bool(source.warnings) == (encoding == "cp1252" and not text.isascii())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "cp1252"])
def test_a_few_odd_characters_are_never_misread_in_silence(encoding):
    for cells in product(["é", "à", "m²", "^_^", "@@", "b"], ",;\t ", ["ü", "m²", "~", "b"]):
        text = "".join(cells) + "\n"
        source = Source("table", text.encode(encoding))
        try:
            said = "" if source.text == text else "".join(source.warnings) or "nothing"
        except InputError as error:
            said = str(error)
        assert not said or "--encoding" in said
        assert Source("table", text.encode(encoding), encoding=encoding).text == text


def test_one_row_in_another_encoding(write, cli):
    path = write("from,to\nZoë,Al\nAl,Bo\n".encode() + "Bo,Zoë\n".encode("cp1252"))
    with pytest.warns(UserWarning, match="Windows-1252.*--encoding"):
        witenum.read_graph(path)
    assert "Windows-1252" in cli("count", "clique", path, "-k", 3, "--quiet").err
    with pytest.raises(InputError, match="byte 27 isn't utf-8"):
        witenum.read_graph(path, encoding="utf-8")


def test_a_comment_that_isn_t_even_windows_1252(write):
    with pytest.warns(UserWarning, match="Latin-1"):
        formula = witenum.read_cnf(write("c 式、節\np cnf 2 1\n1 -2 0\n".encode("shift_jis")))
    assert formula.clauses == [(1, -2)]


def test_every_reader_takes_an_encoding(write):
    def file(text, name="input"):
        return write(text.encode("cp1251"), name)

    nodes = file("id,цвет\nЯна,синий\nИя,белый\n", "nodes")  # noqa: RUF001
    graph = witenum.read_graph(file("Яна,Ия\n"), nodes=nodes, encoding="cp1251")
    assert dict(graph.nodes(data="цвет")) == {"Яна": "синий", "Ия": "белый"}
    formula = witenum.read_cnf(file("c 1 чай\np cnf 1 1\n1 0\n"), encoding="cp1251")
    assert formula.names == {1: "чай"}
    text = "max\n z: чай\nst\n r: чай <= 1\nbinary\n чай\nend\n"
    assert witenum.read_mip(file(text), encoding="cp1251").columns[0].name == "чай"
    xml = '<?xml version="1.0" encoding="latin1"?><graphml><graph><node id="Я"/></graph></graphml>'
    assert list(witenum.read_graph(file(xml), encoding="cp1251")) == ["Я"]


def test_the_flag_is_for_every_file(write, cli):
    texts = {"edges": "Яна,Ия\n", "pattern": "а,б\n", "prices": "Яна,2\nИя,3\n"}  # noqa: RUF001
    edges, pattern, prices = (write(text.encode("koi8-r"), name) for name, text in texts.items())
    flags = ["--pattern", pattern, "--minimize", prices, "--encoding", "koi8-r", "--quiet"]
    assert cli("best", "pattern", edges, *flags) == (0, "5\tЯна\tИя\n", "")  # noqa: RUF001


@pytest.mark.parametrize("encoding", ["klingon", "", "hex", 8, "a\0"])
def test_an_unknown_encoding(write, encoding):
    with pytest.raises(InputError, match="unknown encoding"):
        witenum.read_graph(write("a b\n"), encoding=encoding)
