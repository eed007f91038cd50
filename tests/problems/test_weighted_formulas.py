"""`best` ranks a weighted formula's models by the weight of the soft clauses that they break."""

import random
from itertools import product
from types import SimpleNamespace

import pytest

import witenum
from witenum import problems
from witenum.engine.switch import switched


def test_the_command(write, cli):
    path = write("h 1 2 0\n5 -1 0\n3 -2 0\n")
    assert cli("best", "model", path, "--quiet") == (0, "3\t2\n5\t1\n8\t1\t2\n", "")


def by_definition(formula, over):
    costs = {}
    for model in map(set, product(*((v, -v) for v in range(1, formula.nv + 1)))):
        if all(map(model.intersection, formula.hard)):
            pairs = zip(formula.soft, formula.wght, strict=True)
            cost = sum(weight for clause, weight in pairs if model.isdisjoint(clause))
            witness = tuple(v for v in over if v in model)
            costs[witness] = min(cost, costs.get(witness, cost))
    return costs


@pytest.mark.parametrize("alone", [None, "cost bands"])
@pytest.mark.parametrize("seed", range(18))
def test_beside_brute_force(seed, alone):
    rng = random.Random(seed)

    def clauses(number, lengths):
        chosen = (rng.sample(range(1, 6), rng.choice(lengths)) for _ in range(number))
        return [[v * rng.choice([1, -1]) for v in each] for each in chosen]

    soft = clauses(5, [1] if seed % 3 == 0 else [0, 1, 2, 2, 3])
    weights = rng.choices([0, 1, 2, 7, 0.25, -3], k=5)
    formula = SimpleNamespace(hard=clauses(3, [2, 3]), soft=soft, wght=weights, nv=5)
    over = [1, 2, 3, 4, 5] if seed % 2 else [4, 1, 3]
    costs = by_definition(formula, over)
    narrowed = witenum.Spec.of(problems.from_cnf(formula, over))
    narrowed.require(narrowed[1] | narrowed[3])
    for problem, fits in [
        (problems.from_cnf(formula, over), lambda w: True),
        (
            problems.from_cnf(formula, over, k=2, excluding=[3]),
            lambda w: len(w) == 2 and 3 not in w,
        ),
        (
            problems.from_cnf(formula, over, minimal=True),
            lambda w: not any(set(other) < set(w) for other in costs),
        ),
        (narrowed, lambda w: 1 in w or 3 in w),
    ]:
        with switched(alone=alone):
            ranked = list(witenum.best(problem))
        assert dict(ranked) == {w: cost for w, cost in costs.items() if fits(w)}
        assert [cost for _, cost in ranked] == sorted(dict(ranked).values())


def test_a_journal_tells_soft_clauses_apart(tmp_path):
    for soft in ([[-1, -2], [1, 3]], [[1, 2], [-1, -3]]):
        formula = SimpleNamespace(hard=[[1, 2, 3]], soft=soft, wght=[2, 5], nv=3)
        run = witenum.best(problems.from_cnf(formula), journal=tmp_path / "journal")
        assert dict(run) == by_definition(formula, [1, 2, 3])
