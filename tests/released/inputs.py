"""A file in each format and each spelling that the manual describes."""

import bz2
import gzip
import lzma

import witenum

# Two triangles that share an edge, and a tail.
EDGES = [(1, 2), (1, 3), (2, 3), (2, 4), (3, 4), (4, 5)]
NAMES = dict(enumerate(["Ann", "Bob", "Zoë", "007", "NA"], 1))


def rows(template, names=None):
    named = [(names[u], names[v]) if names else (u, v) for u, v in EDGES]
    return "".join(template.format(*edge) + "\n" for edge in named)


DIMACS = "c a comment\np edge 6 6\n" + rows("e {} {}")
CSV = "source,target,weight\n" + rows("{},{},0.5", NAMES)
GRAPHML = """<graphml><key id="k" for="node" attr.name="size" attr.type="int"><default>1</default>
</key><graph edgedefault="{}"><node id="a"><data key="k">5</data><graph><node id="007"/></graph>
</node><node id="b"/><edge source="007" target="b"/></graph>{}</graphml>"""

GRAPHS = {
    "g.clq": DIMACS,
    "g.col": "p col 5 6\nn 1 9\n" + rows("e {} {} 3"),
    "edges.clq": "p edges 5 6\n" + rows("e {} {}"),
    "g.sp": "p sp 5 6\n" + rows("a {} {} 7"),
    "wrong-count.clq": "p clq 5 9\n" + rows("e {} {}"),
    "g.b": b"11\np edge 3 2\n\x00\x80\x40",
    "g.gr": "p tw 6 6\n" + rows("{} {}"),
    "ds.gr": "c PACE\np ds 5 6\n" + rows("{} {}"),
    "g.graph": "4\t3\n3\t4\n\n1\t4\n1\t3\n",
    "weights.graph": "% METIS\n3 2 011\n5 2 9\n6 1 9 3 8\n7 2 8\n",
    "g.mtx": "%%MatrixMarket matrix coordinate real general\n5 5 6\n" + rows("{} {} 0"),
    "one-sign.mtx": "%MatrixMarket matrix coordinate pattern symmetric\n5 5 6\n" + rows("{1} {0}"),
    "no-banner.mtx": "5 5 6\n" + rows("{1} {0}"),
    "g.net": '*Vertices 3\n1 "a b"\n2 c\n3 d\n*Arcs\n1 2 0.5\n*Edges\n2 3\n',
    "lists.net": "*Vertices 4\n*Edgeslist\n1 2 3\n*Arcslist\n4 1\n",
    "matrix.net": "*Vertices 3\n1 x\n2 x\n*Matrix\n0 1 0\n1 0 1\n0 1 0\n",
    "g.txt": "# SNAP\n# FromNodeId\tToNodeId\n" + rows("{}\t{}"),
    "networkx.txt": rows("{} {} {{'weight': 4}}", NAMES),
    "weighted.txt": rows("{} {} 2.5"),
    "loops.txt": "1 1\n1 2\n2 1\n2 3\n",
    "g.konect": "% sym unweighted\n% 6 5 5\n" + rows("{} {}"),
    "sides.konect": "% bip unweighted\n% 3 2 2\n1 1\n1 2\n2 2\n",
    "g.csv": CSV,
    "bare.csv": rows("{},{}"),
    "semicolons.csv": "from;to\n" + rows("{} ; {}", NAMES),
    "title.csv": "Calls in May\n\n" + CSV + ",,\n",
    "quotes.csv": 'source,target\n"Oslo, Norway",Rome\n"the ""Hub""",Rome\n',
    "columns.csv": "id,type,target,source\n" + rows("9,call,{},{}", NAMES),
    "corner.csv": ",caller,callee\n0,a,b\n1,b,c\n",
    "guessed.csv": "caller,callee\n" + rows("{},{}", NAMES),
    "slips.csv": "source,target\nOslo,Rome\nOSLO,Bern\n",
    "g.tsv": "protein1\tprotein2\n" + rows("{} x\t{} x", NAMES),
    "g.gml": 'graph [\nnode [ id 1 label "é" kind 7 ]\nnode [ id 2 label "b" ]\n'
    "edge [ source 1 target 2 ]\n]\n",
    "g.graphml": GRAPHML.format("undirected", ""),
    "directed.graphml": GRAPHML.format("directed", ""),
    "two.graphml": GRAPHML.format("undirected", '<graph><node id="z"/></graph>'),
    "g.g6": "C~\nDQc\n",
    "g.clq.gz": gzip.compress(DIMACS.encode(), mtime=0),
    "g.csv.bz2": bz2.compress(CSV.encode()),
    "g.clq.xz": lzma.compress(DIMACS.encode()),
    "crlf.csv": CSV.replace("\n", "\r\n"),
    "cr.clq": DIMACS.replace("\n", "\r"),
    **{
        f"{encoding}.csv": CSV.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")
    },
}
FORMULAS = {
    "f.cnf": "c 1 tea\nc 2 milk\np cnf 4 2\n1 0\n2 3 0\n",
    "wrapped.cnf": "p cnf 3 2\n1 2\n3 0 -1\n0\n%\n0\n",
    "ind.cnf": "p cnf 3 1\nc ind 1 0\nc ind 2 0\n-1 3 0\n",
    "show.cnf": "c p show 2 0\np cnf 2 1\n1 2 0\n",
    "no-zeros.cnf": "p cnf 2 3\n1 2\n-1 0\n-2\n",
    "stray-zero.cnf": "p cnf 2 1\n1 2 0\n0\n",
    "unsat.cnf": "c 1 tea\np cnf 2 4\n1 0\n-1 0\n2 0\n-1 -2 0\n",
    "f.gcnf": "p gcnf 2 4 2\n{0} 1 2 0\n{1} -1 0\n{2} -2 0\n{2} 1 2 0\n",
}
SETS = {
    "spaces.sets": "a b\nb c\n",
    "commas.sets": "# two sets\nNew York, Oslo\n\nRome\n",
    "semicolons.sets": "a,1;b\nb;c\n",
    "tabs.sets": "a b\tc\nc\td\n",
    "brackets.sets": '["a", "b c"]\n{007}\n',
    "pace.sets": "c PACE\np hs 3 2\n1 2\n3\n",
}
OTHERS = {
    "elements.txt": "a\n b \n#c\nd\x1b\n",
    "nodes.csv": "name,team\nAnn,red\nBob,red\nZoë,blue\n007,blue\nEve,red\n",
    "claw.txt": "hub a\nhub b\nhub c\n",
    "pair.txt": "1 3\n3 2\n",
    "empty.clq": "p edge 40 0\n",
}


def write_all(folder):
    for name, content in (GRAPHS | FORMULAS | SETS | OTHERS).items():
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())


def as_read(path):
    if path.name in FORMULAS:
        formula = witenum.read_cnf(path)
        parts = ("variables", "clauses", "projection", "names", "groups", "group_count")
        return repr([getattr(formula, part) for part in parts])
    graph = witenum.read_graph(path)
    return repr([type(graph).__name__, list(graph.nodes(data=True)), list(graph.edges(data=True))])
