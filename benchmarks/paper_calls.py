"""The paper's algorithms beside `split`, in oracle calls: listing, finding one, and under noise.

`python -m benchmarks.paper_calls` draws docs/calls.png.
"""

import math
from contextlib import suppress
from functools import cache
from pathlib import Path
from statistics import mean

import witenum
from benchmarks.measure import print_table
from tests.workloads.families import extensible, find_bound, flaky, information_bound, random_family

PLOT = Path(__file__).parent.parent / "docs" / "calls.png"
METHODS = ("brute", "meeks", "extend", "split", "information bound")
# Each sweep varies one of these.
CENTER = {"n": 100, "k": 3, "N": 10}
SWEEPS = {"n": (25, 50, 100, 200, 400, 800), "k": (1, 2, 3, 4, 5), "N": (1, 3, 10, 30, 100)}
SEEDS = range(3)


@cache
def calls(method, n, k, count):
    """The mean over some families. Brute force asks each k-set once, so it needn't be run."""
    if method == "brute":
        return math.comb(n, k)
    if method == "information bound":
        return information_bound(n, k, count)
    spent = []
    for seed in SEEDS[:1] if method == "meeks" and k > 3 else SEEDS:
        family = random_family(n, k, count, seed)
        run = witenum.witnesses(extensible(n, k, family), strategy=method, seed=seed)
        assert sorted(map(sorted, run)) == sorted(map(sorted, family))
        spent.append(run.oracle_calls)
    return mean(spent)


def cases(varied):
    return [tuple({**CENTER, varied: value}.values()) for value in SWEEPS[varied]]


def listing_rows():
    """The center, and the far end of each sweep. The plot has the rest."""
    for case in tuple(CENTER.values()), *(cases(varied)[-1] for varied in SWEEPS):
        yield case, *(f"{calls(method, *case):,.0f}" for method in METHODS)


def deletion_calls(n, k, family):
    """The paper's baseline: drop each element in turn, and put it back after a no."""
    kept, spent = set(range(n)), 1
    for element in range(n):
        if len(kept) == k:
            break
        spent += 1
        if any(witness <= kept and element not in witness for witness in family):
            kept.remove(element)
    assert kept in family
    return spent


def finding_rows():
    for n, k, count in (100, 3, 1), (100, 10, 1), (1000, 3, 1), (1000, 3, 100), (10_000, 5, 1):
        ours, baseline = [], []
        for seed in range(20):
            family = random_family(n, k, count, seed)
            run = witenum.witnesses(extensible(n, k, family), limit=1, seed=seed)
            assert frozenset(next(run)) in family
            ours.append(run.oracle_calls)
            baseline.append(deletion_calls(n, k, family))
        bound = find_bound(n, k)
        yield (
            (n, k, count),
            f"{mean(baseline):,.0f}",
            f"{bound:.0f}",
            f"{mean(ours):.0f}",
            max(ours),
        )


def noise_rows():
    n, k, count, runs = 10, 2, 4, 200
    for rates in (0.7, 0), (0.2, 0.2), (0, 0.3):
        for strategy, guarantee in ("split", "all"), ("meeks", "all"), ("meeks", "each"):
            wrong = missed = spent = 0
            for seed in range(runs):
                family = random_family(n, k, count, seed)
                options = {"strategy": strategy, "guarantee": guarantee, "epsilon": 0.1}
                run = witenum.witnesses(flaky(n, k, family, *rates, seed), seed=seed, **options)
                found = set()
                # Wrong answers may contradict each other. That ends the run, with a short list.
                with suppress(witenum.OracleError):
                    found.update(map(frozenset, run))
                wrong += found != family
                missed += len(family - found)
                spent += run.oracle_calls
            shares = f"{wrong / runs:.3f}", f"{missed / runs / count:.3f}"
            yield *rates, strategy, guarantee, *shares, f"{spent / runs:,.0f}"


def plot():
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 3.6), layout="constrained")
    panels = figure.subplots(1, len(SWEEPS), sharey=True)
    for panel, (varied, values) in zip(panels, SWEEPS.items(), strict=True):
        for method, style in zip(METHODS, ("s-", "^-", "D-", "o-", "k--"), strict=True):
            spent = [calls(method, *case) for case in cases(varied)]
            panel.plot(values, spent, style, label=method, markersize=4)
        fixed = ", ".join(f"{name} = {value}" for name, value in CENTER.items() if name != varied)
        panel.set(xscale="linear" if varied == "k" else "log", yscale="log")
        panel.set(xlabel=varied, title=fixed)
        panel.set_xticks(values, map(str, values))
        panel.minorticks_off()
        panel.grid(alpha=0.3)
    panels[0].set_ylabel("oracle calls")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=5)
    figure.savefig(PLOT, dpi=100)


def main():
    print_table(["(n, k, N)", *METHODS], listing_rows())
    print_table(["(n, k, N)", "Deletion", "Bound", "find, mean", "find, worst"], finding_rows())
    header = ["Misses", "False yeses", "Strategy", "Guarantee"]
    print_table([*header, "Wrong lists at ε = 0.1", "Witnesses missed", "Calls"], noise_rows())


if __name__ == "__main__":
    plot()
