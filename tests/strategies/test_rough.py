"""The rough count of minimal sets, by itself, since a listing would mostly end first."""

from dataclasses import replace
from itertools import combinations

import pytest

from tests.strategies.driving import drive, goal
from witenum.core.trust import Trust
from witenum.strategies.sampling import rough
from witenum.strategies.split import split_minimal
from witenum_oracles.black_box.prerequisites import Prerequisites
from witenum_oracles.subsets import EMPTY, below, members, subset_of

ELEMENTS = 200


@pytest.mark.parametrize(
    ("singles", "requires"),
    [(below(40), []), (EMPTY, [(each, each + 1) for each in range(0, ELEMENTS // 2, 2)])],
    ids=["smaller witnesses", "prerequisites"],
)
def test_it_holds_the_number_of_minimal_pairs(monkeypatch, singles, requires):
    monkeypatch.setattr(rough, "_FEWEST_YESES", 50)
    prerequisites = Prerequisites(requires)

    def test(subset):
        usable = members(prerequisites.usable(subset))
        return bool(subset & singles) or len({each // 5 for each in usable}) < len(usable)

    pairs = map(subset_of, combinations(range(ELEMENTS), 2))
    truth = sum(test(pair) and not pair & singles for pair in pairs)
    wanted = replace(goal(ELEMENTS, 2), trust=Trust(requires=prerequisites))
    count = rough.RoughCount(wanted, split_minimal, None, error=0.3, risk=0.01)
    drive(count.run(), test)
    mean, margin = count.result
    assert abs(mean - truth) <= margin
