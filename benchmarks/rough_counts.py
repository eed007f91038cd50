"""`estimate(rough=True)` on facebook's 4-cliques, behind a black box."""

from concurrent.futures import ProcessPoolExecutor
from functools import partial

import witenum
from benchmarks import works
from benchmarks.measure import print_table
from witenum import problems

RUNS = 10
ERROR = 0.2


class CliqueTest:
    def __init__(self, work):
        self.calls = 0
        self._size = work.k
        self._neighbors = {vertex: frozenset(work.data[vertex]) for vertex in work.data}

    def __call__(self, vertices):
        self.calls += 1
        return self._has_clique(vertices, self._size)

    def _has_clique(self, vertices, size):
        rest = set(vertices)
        while len(rest) >= size:
            if size == 1 or self._has_clique(self._neighbors[rest.pop()] & rest, size - 1):
                return True
        return False


def run(work, truth, seed):
    test = CliqueTest(work)
    black_box = problems.from_oracle(work.data, work.k, test)
    count = witenum.estimate(black_box, error=ERROR, rough=True, seed=seed)
    assert count.kind == "rough"
    return abs(count.value / truth - 1), count.low <= truth <= count.high, test.calls


def summary(work):
    truth = witenum.count(work.as_problem()).value
    with ProcessPoolExecutor(2) as pool:
        off, inside, calls = zip(*pool.map(partial(run, work, truth), range(RUNS)), strict=True)
    return RUNS, f"{max(off):.0%}", sum(inside), f"{min(calls):,} to {max(calls):,}"


def main():
    for work in works.corpus_works(("clique", 4, "edgelist/facebook_combined.txt")):
        print_table(["Runs", "Most off by", "Intervals that hold it", "Calls"], [summary(work)])
