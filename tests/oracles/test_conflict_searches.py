"""The methods that list conflicts and repairs, on a system that is given by its conflicts."""

import random
from collections import Counter
from dataclasses import dataclass

import pytest

from tests.problems.conflicts.by_definition import SEEDS, minimal_sets
from witenum_oracles.conflicts import conflict_backend, oracles
from witenum_oracles.methods import Request
from witenum_oracles.protocols import NoVerdict, Scope
from witenum_oracles.subsets import is_inside, members, subset_of

ELEMENTS = 8


@dataclass
class Planted:
    """Its own tester. A question has no verdict with the chance `doubt`, and then never has one."""

    conflicts: list[int]
    doubt: float
    gives_cores: bool
    elements, has_switches = ELEMENTS, False

    def open(self, checkpoint):
        return self

    def core(self, kept):
        if random.Random(kept + sum(self.conflicts)).random() < self.doubt:
            raise NoVerdict("lost")
        core = next((each for each in self.conflicts if is_inside(each, kept)), None)
        return core if self.gives_cores or core is None else kept

    def new_work(self):
        return 100

    def broken(self, among):
        return among

    def close(self):
        pass


@pytest.mark.parametrize("wanted", ["mus", "mcs"])
@pytest.mark.parametrize("doubt", [0, 0.1, 0.5])
def test_what_is_listed_is_proven_and_what_is_missed_is_declared(monkeypatch, wanted, doubt):
    monkeypatch.setattr(oracles, "SET_UP_OF_OTHERS", 0)
    missed = 0
    for seed in range(SEEDS or 20):
        rng = random.Random(seed)
        planted = [rng.sample(range(ELEMENTS), rng.randint(2, 5)) for _ in range(rng.randint(1, 5))]
        system = Planted(list(map(subset_of, planted)), doubt, gives_cores=seed % 2)
        every = minimal_sets(
            wanted, range(ELEMENTS), lambda kept, sets=planted: not any(map(kept.issuperset, sets))
        )
        scope = Scope(rng.choice([3, ELEMENTS]), holding=rng.choice([0, 0, 1]))
        expected = {
            each
            for each in every
            if len(each) <= scope.size and set(members(scope.holding)) <= set(each)
        }
        backend = conflict_backend("planted", system, wanted)
        request = Request(range(scope.size + 1), scope.holding)
        by_size = backend.build(scope, lambda: None).steps(0, counting=False)
        for batches in map(list, (by_size, oracles.as_met(system, wanted, request, lambda: None))):
            found = Counter(row for batch in batches for row in batch.rows)
            undecided = [set(row) for batch in batches for row, _ in batch.undecided]
            assert found <= Counter(expected)
            for witness in expected - set(found):
                assert any(each <= set(witness) for each in undecided)
                missed += 1
    assert bool(missed) == bool(doubt)
