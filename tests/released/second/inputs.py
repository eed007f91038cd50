"""A file in each format and each spelling that this release added."""

import gzip

import witenum
from tests.released import inputs as first
from tests.released.inputs import NAMES, rows

GEXF = """<gexf xmlns="http://gexf.net/1.3"><graph defaultedgetype="directed">
<attributes class="node"><attribute id="0" title="gene" type="string"/></attributes><nodes>
<node id="1" label="x"><attvalues><attvalue for="0" value="p53"/></attvalues></node>
<node id="2" label="y"><attvalues><attvalue for="0" value="myc"/></attvalues></node></nodes>
<edges><edge source="1" target="2" weight="2.5"/></edges></graph></gexf>"""

GRAPHS = {
    "g.adjlist": "a b c\nb c\nd\n",
    "colons.txt": "a: b, c\nb: c\n",
    "g.sif": "a pp b c\nb pd c\nd\n",
    "g.gexf": GEXF,
    "types.csv": "Source,Target,Type,Weight\na,b,Directed,1\nb,c,Undirected,2\n",
    "arcs.txt": "a b 1\nb c 2\nc a 4\nc d 8\nd c 16\nd a 32\n",
    "asym.konect": "% asym positive\n% 3 3 3\n1 2 5 100\n2 3 6 200\n3 1 7 300\n",
    "weights.csv": "source,target,weight\n"
    + "".join(f"{line},{2**i}\n" for i, line in enumerate(rows("{},{}", NAMES).split())),
}

FORMULAS = {
    "old.wcnf": "p wcnf 3 5 99\n99 1 2 3 0\n1 -1 0\n2 -2 0\n4 -3 0\n8 1 2 0\n",
    "new.wcnf": "c no header\nh 1 2 0\n3 -1 0\n5 -2 0\n",
}

LP = """\\ Three sites, of which the open ones must ship 5.
Minimize
 cost: 8 open_a + 16 open_b + 32 open_c + x_a + 2 x_b + 3 x_c
Subject To
 demand: x_a + x_b + x_c >= 5
 cap_a: x_a - 3 open_a <= 0
 cap_b: x_b - 3 open_b <= 0
 cap_c: x_c - 6 open_c <= 0
Bounds
 0 <= x_a <= 4
Binaries
 open_a open_b open_c
End
"""
MPS = """NAME          BAG
OBJSENSE
    MAX
ROWS
 N  worth
 L  weight
COLUMNS
    MARKER    'MARKER'    'INTORG'
    a         worth       1   weight   2
    b         worth       2   weight   3
    c         worth       4   weight   4
    MARKER    'MARKER'    'INTEND'
RHS
    RHS       weight      6
RANGES
    RNG       weight      4
BOUNDS
 BV BND       a
 BV BND       b
 UP BND       c           1
ENDATA
"""
PROGRAMS = {
    "sites.lp": LP,
    "sites.lp.gz": gzip.compress(LP.encode(), mtime=0),
    "bag.mps": MPS,
}

OTHERS = {
    "clash.lp": "Minimize\n obj: x\nSubject To\n low: x + y >= 5\n high: x + y <= 3\n"
    " little: x <= 1\nBounds\n y <= 2\nEnd\n",
    "prices.csv": "name,price\nAnn,1\nBob,2\nZoë,4\n007,8.5\nNA,16\n",
    "clauses.csv": "1,1\n2,2\n3,4\n4,8\n",
}


def write_all(folder):
    first.write_all(folder)
    for name, content in (GRAPHS | FORMULAS | PROGRAMS | OTHERS).items():
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())


def names():
    return [*first.GRAPHS, *GRAPHS, *FORMULAS, *PROGRAMS]


def as_read(path):
    """A graph with its arcs and edge attributes. For a model, its witnesses with their costs."""
    if path.name in FORMULAS:
        return repr(sorted(witenum.best(witenum.problems.mcs(witenum.read_cnf(path)))))
    if path.name in PROGRAMS:
        return repr(sorted(witenum.best(witenum.problems.from_mip(witenum.read_mip(path)))))
    try:
        graph = witenum.read_graph(path, directed=True, edge_attributes=True)
    except witenum.InputError:  # The file says that it is undirected.
        graph = witenum.read_graph(path, edge_attributes=True)
    return repr([type(graph).__name__, list(graph.nodes(data=True)), list(graph.edges(data=True))])
