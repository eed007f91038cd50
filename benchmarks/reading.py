"""Reading large files into arrays, beside igraph and networkx."""

import tempfile
from pathlib import Path

import numpy as np

from benchmarks.measure import Headline, in_fresh_process, print_table

MILLION = 10**6
DEGREE = 20
# A name, the header, an edge's line, and what networkx needs to read it, if it can.
FILES = [
    ("edge list", "", "{} {}\n", ""),
    ("CSV", "", "{},{},1\n", "delimiter=',', data=False"),
    ("DIMACS", "p edge {} {}\n", "e {} {}\n", None),
]
TIMED = """
import time, {modules}
start = time.process_time()
edges = {reading}
print(edges, time.process_time() - start)
"""


def write(path, edges, header, line):
    vertices = 2 * edges // DEGREE
    rng = np.random.default_rng(0)
    with path.open("w") as file:
        file.write(header.format(vertices, edges))
        for _ in range(edges // MILLION):
            file.write("".join(map(line.format, *rng.integers(1, vertices, (2, MILLION)).tolist())))


def measured(modules, reading):
    printed, megabytes = in_fresh_process(TIMED.format(modules=modules, reading=reading))
    edges, seconds = printed.split()
    return int(edges), float(seconds), megabytes


def row(name, path, size, keywords):
    ours = f"witenum.formats.read({str(path)!r}).content.graph.edge_count"
    edges, seconds, megabytes = measured("numpy, witenum.formats", ours)
    cells = [name, f"{size:,}", f"{seconds:.2f}", f"{megabytes:.0f}"]
    if keywords is None:
        return [*cells, "", "", ""]
    # Counting the edges of a networkx graph takes little time beside reading it.
    graph = f"g := networkx.read_edgelist({str(path)!r}, {keywords})"
    theirs = f"({graph}).size() - networkx.number_of_selfloops(g)"
    peer_edges, peer_seconds, peer_megabytes = measured("networkx", theirs)
    assert edges == peer_edges
    return [*cells, f"{peer_seconds:.2f}", f"{peer_megabytes:.0f}", f"{peer_seconds / seconds:.1f}"]


def rows(folder):
    path = folder / "graph"
    for name, header, line, keywords in FILES:
        write(path, MILLION, header, line)
        yield row(name, path, MILLION, keywords)
    name, header, line, _ = FILES[0]
    write(path, 10 * MILLION, header, line)
    yield row(name, path, 10 * MILLION, None)  # networkx would take several GB.


def headlines():
    """igraph keeps repeated edges and loops, so only the vertices are compared."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graph")
        write(path, MILLION, "", "user{} user{}\n")
        ours = f"witenum.formats.read({str(path)!r}).content.graph.order"
        order, seconds, _ = measured("numpy, witenum.formats", ours)
        theirs = f"igraph.Graph.Read_Ncol({str(path)!r}, directed=False).vcount()"
        peer_order, peer_seconds, _ = measured("igraph", theirs)
    assert order == peer_order
    yield Headline("Read a million edges between names", "igraph", seconds, peer_seconds)


def main():
    header = ["File", "Edges", "witenum (s)", "MB", "networkx (s)", "MB", "Times faster"]
    with tempfile.TemporaryDirectory() as folder:
        print_table(header, rows(Path(folder)))
