"""CPU seconds from a networkx graph or a list of clauses to every witness, beside each peer."""

import math
from functools import partial
from pathlib import Path
from statistics import geometric_mean

from benchmarks import works
from benchmarks.measure import listed_within, print_table
from benchmarks.peers.answer_sets import with_clingo, with_clingo_join
from benchmarks.peers.blocking_loop import SETTINGS, with_blocking_loop
from benchmarks.peers.cp_sat import with_cp_sat
from benchmarks.peers.graph_libraries import with_igraph, with_networkx
from benchmarks.plot import plot_times

PLOT = Path(__file__).parent.parent / "docs" / "peers.svg"
CAP = 4
# For the ratio of `sat` to a blocking loop, which needs both of their times.
LONG_CAP = 30

OURS, OURS_SAT, LOOP = "witenum", "witenum, sat", "blocking loop"
SHAPES = ("clique", "path", "cycle")
# Each with the problems that it can do, if not all.
PEERS = {
    "igraph": (with_igraph, SHAPES),
    "networkx": (with_networkx, SHAPES),
    "clingo, join": (with_clingo_join, SHAPES),
    "clingo": (with_clingo, None),
    "CP-SAT": (with_cp_sat, None),
}
COLUMNS = (OURS, OURS_SAT, *PEERS, LOOP)
# The blocking loop's setting that usually wins. On the seven rows, the others race against it.
FAVORITES = {
    "clique": "Minicard",
    "path": "Minicard",
    "cycle": "Minicard",
    "dominating_set": "CaDiCaL, counter",
    "from_cnf": "Gluecard",
}


class Row:
    """One work's seconds by tool: infinite past the cap, and missing where the tool wasn't run."""

    def __init__(self, work, *, racing=False, skipping=()):
        self.work = work
        self.seconds = {}
        self.setting = FAVORITES[work.problem]
        works.with_witenum(work)  # Loads the kernel, which the children inherit.
        self._expected = listed_within(LONG_CAP, partial(works.with_witenum, work))
        self.count, self.seconds[OURS] = self._expected.count, self._expected.seconds

        cap = LONG_CAP if racing else CAP
        tools = {
            OURS_SAT: (cap, partial(works.with_witenum, backend="sat")),
            LOOP: (cap, partial(with_blocking_loop, setting=self.setting)),
        }
        for name, (tool, problems) in PEERS.items():
            if not problems or work.problem in problems:
                tools[name] = (CAP, tool)
        self.seconds |= {name: self._time(*tools[name]) for name in tools if name not in skipping}
        if racing:
            self._race()

    def _race(self):
        if self.seconds[LOOP] > 2 * CAP:  # No other setting is that far ahead of the favorite.
            return
        for setting in sorted(SETTINGS.keys() - {self.setting}):
            cap = min(CAP, self.seconds[LOOP])
            seconds = self._time(cap, partial(with_blocking_loop, setting=setting))
            if seconds < self.seconds[LOOP]:
                self.seconds[LOOP], self.setting = seconds, setting

    def _time(self, cap, tool):
        listed = listed_within(cap, partial(tool, self.work))
        if not listed:
            return math.inf
        assert listed[1:] == self._expected[1:], f"{tool} lists other sets for {self.work}"
        return listed.seconds

    def cells(self):
        times = (shown(self.seconds[name]) if name in self.seconds else "" for name in COLUMNS)
        return self.work, f"{self.count:,}", *times

    def too_slow(self):
        return {name for name in COLUMNS[2:] if self.seconds.get(name, 0) > CAP}


def shown(seconds):
    return (
        "> cap" if seconds == math.inf else f"{seconds:.2g}" if seconds < 10 else f"{seconds:.0f}"
    )


def measured(title, rows):
    print(f"### {title}\n")
    done = []

    def cells():
        for row in rows:
            done.append(row)
            yield row.cells()

    print_table(["Work", "Witnesses", *COLUMNS], cells())
    return done


def print_sat_ratios(rows):
    print('### `backend="sat"` beside the best blocking loop\n')
    ratios = [min(row.seconds[LOOP], LONG_CAP) / row.seconds[OURS_SAT] for row in rows]
    bounds = ["> " if row.seconds[LOOP] == math.inf else "" for row in rows]
    cells = [
        (row.work, row.setting, f"{bound}{ratio:.1f}")
        for row, bound, ratio in zip(rows, bounds, ratios, strict=True)
    ]
    mean = ("geometric mean", "", f"{max(bounds)}{geometric_mean(ratios):.1f}")
    print_table(["Work", "The loop's solver", "Times faster"], [*cells, mean])


def print_best_peers(rows):
    print("### The default route beside the fastest peer; below 1, witenum loses\n")

    def cells(row):
        seconds, peer = min((row.seconds.get(name, math.inf), name) for name in COLUMNS[2:])
        if seconds > CAP:
            return row.work, "none within the cap", f"> {CAP / row.seconds[OURS]:.0f}"
        return row.work, peer, f"{seconds / row.seconds[OURS]:.1f}"

    print_table(["Work", "Fastest peer", "Times faster"], map(cells, rows))


def main():
    print(
        f"The cap is {CAP} s, and {LONG_CAP} s for `sat` and the blocking loop on the seven rows. "
        f"A blank is a problem that the tool can't do, or one that took it more than {CAP} s at a "
        f"tenth of the size.\n"
    )
    seven = measured("The seven rows", (Row(work, racing=True) for work in works.seven_rows()))
    larger = zip(works.seven_rows_tenfold(), seven, strict=True)
    tenfold = measured("Ten times the size", (Row(w, skipping=row.too_slow()) for w, row in larger))
    real = works.corpus_works(
        ("clique", 4, "edgelist/ca-GrQc.txt"),
        ("cycle", 5, "mtx/bio-yeast.mtx"),
        ("dominating_set", 11, "metis/lesmis.graph"),
    )
    others = measured("Real graphs, and hard cases", map(Row, [*real, *works.hard_cases()]))
    print_sat_ratios(seven)
    print_best_peers([*seven, *tenfold, *others])
    plot_times(PLOT, [*seven, *tenfold, *others], COLUMNS, CAP)


if __name__ == "__main__":
    main()
