"""Encodings, packing, limits, and files that are damaged at random."""

import bz2
import gzip
import io
import lzma
import random
import tarfile
from contextlib import suppress

import pytest

from witenum import InputError, formats
from witenum.formats.registry import FORMATS
from witenum.formats.text import unpacking

SAMPLES = {
    "csv": "source,target,weight\nRené,Bob,1\nBob,Cy,2\nCy,René,3\n",
    "edge-list": "# café\n1 2\n2 3\n3 1\n3 4\n",
    "dimacs-graph": "c café\np edge 4 2\ne 1 2\ne 2 3\n",
    "dimacs-cnf": "c café\np cnf 3 2\n1 -2 0\n2 3 0\n",
    "dimacs-binary": "11\np edge 3 2\n\0\x40\x40",
    "gcnf": "c ind 1 0\np gcnf 3 2 1\n{0} 1 -2 0\n{1} 2 3 0\n",
    "tsv": 'from\tto\n"a b"\tc\nc\td\n',
    "pace-gr": "p tw 3 2\n1 2\n2 3\n",
    "metis": "% c\n4 3 1\n3 1 4 1\n\n1 1 4 1\n1 1 3 1\n",
    "matrix-market": "%%MatrixMarket matrix coordinate real general\n3 3 2\n2 1 1\n3 1 2\n",
    "konect": "% bip x\n% 2 2 2\n1 2\n2 2\n",
    "pajek": '*Vertices 3\n1 "a b"\n2 c\n*Arcs\n1 2\n*Matrix\n0 1 0\n',
    "gml": 'graph [ node [ id 1 label "a" ] node [ id 2 label [ x 1 ] ] '
    "edge [ source 1 target 2 ] ]",
    "graphml": '<graphml><key id="k" attr.type="int"><default>1</default></key><graph>'
    '<node id="a"><data key="k">2</data></node><edge source="a" target="a"/></graph></graphml>',
    "gexf": '<gexf><graph><attributes class="node"><attribute id="k" type="integer"><default>1'
    '</default></attribute></attributes><node id="a"><attvalues><attvalue for="k" value="2"/>'
    '</attvalues></node><edge source="a" target="a"/></graph></gexf>',
    "sif": "a\tpp\tb c\td\ne\n",
    "adjacency-list": "#\n# GMT Mon May 1\n#\na 1\nb {}\nb 0\n",
    "wcnf": "p wcnf 2 2 9\n9 1 2 0\n1 -1 0\n",
    "graph6": "DQc\nA_\n",
    "mps": "NAME\nROWS\n N z\n L r\nCOLUMNS\n x z 1 r 2\nRHS\n b r 3\nBOUNDS\n BV b x\nENDATA\n",
    "lp": "max\n z: 2 x - y\nst\n r: x + y <= 1\nbounds\n -1 <= y <= 4\nbinary\n x\nend\n",
    "sets": "p hs 3 2\n1 2\n3\n",
}
PACKERS = {"gzip": gzip.compress, "bzip2": bz2.compress, "xz": lzma.compress}


def meaning(path):
    content = formats.read(path).content
    return (list(content.names), content.graph.edges()) if hasattr(content, "graph") else content


@pytest.mark.parametrize("format", ["csv", "edge-list", "dimacs-graph", "dimacs-cnf"])
@pytest.mark.parametrize("title", ["", "My data\n", "Results for May, 2024\n\n"])
@pytest.mark.parametrize("semicolons", [False, True])
def test_variants_give_the_clean_file_s_answer(write, format, title, semicolons):
    text = SAMPLES[format]
    clean = meaning(write(text))
    text = title + (text.replace(",", ";").replace(" ", ";") if semicolons else text)
    for encoding in ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]:
        for ending in ["\n", "\r\n", "\r"]:
            assert meaning(write(text.replace("\n", ending).encode(encoding))) == clean


@pytest.mark.parametrize("packer", PACKERS)
def test_packed_files(write, packer):
    for format, text in SAMPLES.items():
        assert formats.read(write(PACKERS[packer](text.encode()))).format == f"{format}+{packer}"
    packed = PACKERS[packer](SAMPLES["csv"].encode())
    for content, message in [
        (packed[:-9], f"the {packer} data is cut short"),
        (packed[:20] + b"\xff" * 9 + packed[29:], f"the {packer} data is (damaged|cut short)"),
        (gzip.compress(packed), "packed twice"),
        (PACKERS[packer](b""), "empty"),
    ]:
        with pytest.raises(InputError, match=message):
            formats.read(write(content))


def archive():
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w:gz") as tar:
        tar.addfile(tarfile.TarInfo("edges"))
    return data.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b" \r\n\n", "empty"),
        (random.Random(0).randbytes(999).replace(b"\0", b""), "binary"),
        (b"PK\x03\x04\0", "zip archive"),
        (archive(), "tar archive"),
        ("1 2\n".encode("utf-16")[:-1], "damaged"),
        ("graph [ " + "a [ " * 101, "nested past the limit of 100"),
        ("graph [ node [ id 1", "cut short"),
        ("<graphml>" + "<a>" * 101, "nested past the limit of 100"),
        ("<graphml>\n<graph><node", "cut short"),
        ('<!DOCTYPE a [<!ENTITY b "c">]>\n<graphml></graphml>', "entities"),
        ("*Vertices 50000001", "past the limit of 50,000,000"),
        ("%%MatrixMarket\n99999999999 99999999999 1", "past the limit of 50,000,000"),
        ("p gcnf 1 1 99999999999", "past the limit of 10,000,000"),
        (SAMPLES["dimacs-binary"][:-1], "cut short"),
        ("DQc\nDQ\n", ":2: this is no whole graph"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_refusals(cli, write, content, message):
    status, out, err = cli("info", write(content))
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_size_limits(write, monkeypatch):
    monkeypatch.setattr(unpacking, "FREE_OF_RATIO", 10**4)
    with pytest.raises(InputError, match="over 250 times its size"):
        formats.read(write(gzip.compress(b"1 2\n" * 10**5)))
    monkeypatch.setattr(unpacking, "MOST_BYTES", 999)
    for content in [b"1 2\n" * 250, gzip.compress(b"1 2\n" * 250)]:
        with pytest.raises(InputError, match="past the limit"):
            formats.read(write(content))


PIECES = [
    *b'0 1 -1 77 1.5 " , ; # % [ ] < > { } * p e c \xff \0 \xc2\xb2'.split(),
    b"\n",
    b"\t",
    b" ",
]


def damaged(rng):
    data = bytearray(rng.choice(list(SAMPLES.values())).encode())
    for _ in range(rng.randint(1, 4)):
        start = rng.randint(0, len(data))
        piece = rng.choice([b"", rng.randbytes(1), data[rng.randint(0, start) : start], *PIECES])
        data[start : start + rng.choice([0, 0, 1, 1, 5, 999])] = piece
    return bytes(data)


@pytest.mark.usefixtures("any_chunks")
def test_any_bytes_give_a_result_or_an_input_error(write):
    assert FORMATS.keys() == formats.FORMATS.keys()
    rng, results = random.Random(0), 0
    edges = write("a b\n1 2", "edges")
    for _ in range(400):
        path = write(damaged(rng) if rng.random() < 0.95 else rng.randbytes(rng.randint(0, 40)))
        for choices in [
            {"path": path},
            {"path": path, "format": rng.choice(list(FORMATS))},
            {"path": path, "columns": rng.choice(["1,3", "source,2"])},
            {"path": edges, "nodes": path},
            {"path": path, "edge_values": True, "directed": rng.random() < 0.5},
        ]:
            with suppress(InputError):
                formats.read(**choices)
                results += 1
    assert results > 200
