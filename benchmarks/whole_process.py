"""The command from start to exit, by the clock."""

import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.measure import Headline, print_table
from benchmarks.works import gnp

KARATE = Path(__file__).parent.parent / "instances" / "karate.clq"
WITENUM = ("-m", "witenum")
IGRAPH_SCRIPT = """
import gc, sys
sys.modules["matplotlib"] = None  # igraph would spend most of a short run importing it.
import igraph
gc.disable()
with open(sys.argv[1]) as lines:
    edges = [tuple(map(int, line.split()[1:])) for line in lines if line[0] == "e"]
cliques = igraph.Graph(edges).cliques(4, 4)
sys.stdout.writelines("%d\\t%d\\t%d\\t%d\\n" % clique for clique in cliques)
"""


def seconds(*arguments, output=os.devnull, repeats=1, **environment):
    """The least time that Python took with these arguments."""
    times = []
    for _ in range(repeats):
        with Path(output).open("wb") as file:
            start = time.perf_counter()
            subprocess.run(
                [sys.executable, *map(str, arguments)],
                stdout=file,
                stderr=subprocess.DEVNULL,
                env={**os.environ, **environment},
                check=True,
            )
            times.append(time.perf_counter() - start)
    return min(times)


def write_dimacs(path, graph):
    edges = "".join(f"e {u + 1} {v + 1}\n" for u, v in graph.edges)
    path.write_text(f"p edge {len(graph)} {graph.number_of_edges()}\n{edges}")
    return path


def cliques_in(path):
    """Each line's four vertices as one number, whatever their order; sorted."""
    rows = np.sort(np.loadtxt(path, np.int16), axis=1)
    return np.sort(rows.view(np.int64).ravel())


def beside_a_script(folder, graph, repeats):
    ours, theirs = folder / "ours.tsv", folder / "theirs.tsv"
    our_time = seconds(*WITENUM, "list", "clique", graph, "-k", 4, output=ours, repeats=5)
    their_time = seconds("-c", IGRAPH_SCRIPT, graph, output=theirs, repeats=repeats)
    cliques = cliques_in(ours)
    assert np.array_equal(cliques, cliques_in(theirs))
    job = f"Write {len(cliques):,} cliques to a file, as a whole process"
    return Headline(job, "an igraph script", our_time, their_time)


def headlines():
    with TemporaryDirectory() as name:
        folder = Path(name)
        yield beside_a_script(folder, KARATE, 5)
        yield beside_a_script(folder, write_dimacs(folder / "large.clq", gnp(355, 0.5)[1]), 1)


def first_and_later(folder, problem, k):
    """On an input just large enough to need the compiled kernel."""
    graph = write_dimacs(folder / "medium.clq", gnp(150, 0.5)[1])
    command = (*WITENUM, "count", problem, graph, "-k", k)
    cache = {"NUMBA_CACHE_DIR": str(folder / problem)}
    first, later = seconds(*command, **cache), seconds(*command, repeats=2, **cache)
    assert any((folder / problem).rglob("*.nbc")), "the kernel was not compiled"
    return problem, f"{first:.1f}", f"{later:.2f}"


def main():
    with TemporaryDirectory() as name:
        folder = Path(name)
        kernels = [("clique", 5), ("path", 3), ("connected", 4), ("dominating-set", 4)]
        print_table(
            ["Kernel", "The first run, which compiles it, s", "A later run, s"],
            (first_and_later(folder, *each) for each in kernels),
        )
