"""Plans that differ, trade-offs and backbones, beside a solver that gets a row for each answer."""

import csv
import os
import time
from functools import partial
from itertools import islice
from pathlib import Path

import numpy as np

import witenum
from benchmarks.measure import best_of, print_table
from benchmarks.peers import choosing_loops as loops
from witenum import Spec, problems
from witenum_oracles.constraints.ilp.program import Column, LinearRow, Program

POSITIONS = {"QB": (1, 1), "RB": (2, 3), "WR": (3, 4), "TE": (1, 2), "DST": (1, 1)}
# The loops slow down with each row, so stopping them after so long flatters their rates.
LOOP_SECONDS = 15


def lineup_rows(players):
    """Each rule as its weights by player, its least and its most."""
    yield {name: int(each["salary"]) for name, each in players.items()}, 0, 50_000
    for position, limits in POSITIONS.items():
        yield {name: 1 for name, each in players.items() if each["position"] == position}, *limits
    for team in sorted({each["team"] for each in players.values()}):
        yield {name: 1 for name, each in players.items() if each["team"] == team}, 0, 3
    for name, defense in players.items():
        for other, each in players.items() if defense["position"] == "DST" else ():
            if each["position"] in ("QB", "RB") and int(each["team"]) == int(defense["team"]) ^ 1:
                yield {name: 1, other: 1}, 0, 1


class Lineups:
    def __init__(self, path):
        with path.open() as file:
            players = {row["player"]: row for row in csv.DictReader(file)}
        self.rows = list(lineup_rows(players))
        self.points, self.popularity = (
            {name: float(each[column]) for name, each in players.items()}
            for column in ("points", "popularity")
        )

    def spec(self):
        spec = Spec(self.points, k=9)
        for weights, least, most in self.rows:
            spec.require(spec.sum(weights) >= least, spec.sum(weights) <= most)
        return spec

    def program(self):
        place = {name: number for number, name in enumerate(self.points)}
        columns = [Column(name, 0, 1, True, points) for name, points in self.points.items()]
        rows = [
            LinearRow("", least, most, tuple(map(place.get, weights)), tuple(weights.values()))
            for weights, least, most in [*self.rows, (dict.fromkeys(place, 1), 9, 9)]
        ]
        return Program(tuple(columns), tuple(rows), maximize=True)


def costs_of(run):
    return [cost for _, cost in run]


def first(answers, number=None):
    end = time.process_time() + LOOP_SECONDS
    found = []
    for answer in islice(answers, number):
        found.append(answer)
        if time.process_time() > end:
            break
    return found


def rates(name, ours, theirs, compared=None):
    """Where witnesses tie, the lists may part ways, so only their starts are `compared`."""
    (our_time, mine), (their_time, others) = best_of(1, ours), best_of(1, theirs)
    shared = compared or len(others)
    np.testing.assert_allclose(mine[:shared], others[:shared], rtol=1e-7)
    speedup = len(mine) / our_time / (len(others) / their_time)
    times = f"{len(mine)} in {our_time:.2f} s", f"{len(others)} in {their_time:.2f} s"
    return name, *times, f"{speedup:.1f}"


def backbones(name, ours, theirs, repeats=1):
    (our_time, mine), (their_time, others) = best_of(repeats, ours), best_of(repeats, theirs)
    assert tuple(map(set, mine)) == others
    return name, f"{our_time:.2f} s", f"{their_time:.2f} s", f"{their_time / our_time:.1f}"


def lineup_jobs(corpus):
    game = Lineups(corpus / "tables" / "lineups.csv")

    def ours(limit, **thinning):
        return costs_of(witenum.best(game.spec(), maximize=game.points, limit=limit, **thinning))

    def theirs(**thinning):
        return first(loops.differing(game.program(), "", **thinning))

    ours(150, apart=4)  # It loads the kernel.
    for limit, thinning in (150, {"apart": 6, "max_uses": 60}), (50, {"apart": 10}):
        name = ", ".join(f"`{key}={value}`" for key, value in thinning.items())
        both = partial(ours, limit, **thinning), partial(theirs, **thinning)
        yield partial(rates, f"{limit} line-ups, {name}", *both, compared=3)
    yield partial(
        rates,
        "The front of the line-ups",
        lambda: costs_of(
            witenum.pareto(game.spec(), minimize=game.popularity, maximize=game.points)
        ),
        lambda: first(loops.front(game.rows, 9, game.popularity, game.points)),
    )


def unit_jobs(corpus):
    program = witenum.read_mip(corpus / "programs" / "units.lp.gz")
    plans = partial(problems.from_mip, program, "on*")
    yield partial(
        rates,
        "Five plans of `units`, 12 apart",
        lambda: costs_of(witenum.best(plans(), apart=12, limit=5)),
        lambda: first(loops.differing(program, "on", apart=12), 5),
        compared=2,
    )
    [(best, _)] = witenum.best(plans(), limit=1)

    def with_a_rule():
        spec = Spec.of(plans())
        spec.require(spec.count(best) <= len(best) - 6)
        return costs_of(witenum.best(spec, limit=1))

    inside = partial(loops.best_with_at_most, program, best, len(best) - 6)
    yield partial(rates, "The best of `units` under a `Spec.of`", with_a_rule, inside)
    yield partial(
        backbones,
        "The backbone of `units` within 0.1%",
        lambda: witenum.backbone(problems.near_best(plans(), 0.001)),
        partial(loops.program_backbone, program, "on", 0.001),
    )


def formula_jobs(corpus):
    for name in "ecos", "automotive01":
        formula = witenum.read_cnf(corpus / "feature-models" / f"{name}.dimacs")
        yield partial(
            backbones,
            f"The backbone of `{name}`",
            lambda each=formula: witenum.backbone(problems.from_cnf(each, up_to=np.inf)),
            partial(loops.formula_backbone, formula),
            repeats=3,
        )


def main():
    if "WITENUM_CORPUS" in os.environ:
        corpus, families = (
            Path(os.environ["WITENUM_CORPUS"]),
            (lineup_jobs, unit_jobs, formula_jobs),
        )
        rows = (job() for family in families for job in family(corpus))
        print_table(["Job", "witenum", "A row for each answer", "Times the rate"], rows)


if __name__ == "__main__":
    main()
