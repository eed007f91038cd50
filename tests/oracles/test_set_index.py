import pytest
from hypothesis import given
from hypothesis import strategies as st

from witenum_oracles.set_index import SubsetIndex, SupersetIndex
from witenum_oracles.subsets import members, subset_of

SETS = st.frozensets(st.integers(0, 9))
# Each step adds one set, and asks about another.
STEPS = st.lists(st.tuples(SETS, SETS), max_size=60)


def maximal(sets):
    sets = set(sets)
    return {each for each in sets if not any(each & other == each != other for other in sets)}


@pytest.fixture(scope="module", params=[False, True], ids=["by sets", "by columns"])
def either_way(request):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(SubsetIndex, "_columns_beat", lambda *_: request.param)
        yield


@given(steps=STEPS)
def test_known_sets_inside(either_way, steps):
    index, known = SubsetIndex(), []
    for new, asked in steps:
        index.add(subset_of(new))
        known.append(new)
        outer, inside = subset_of(asked), [subset_of(each) for each in known if each <= asked]
        assert sorted(index.inside(outer)) == sorted(inside)
        assert index.any_inside(outer) == bool(inside)
        assert index.one_inside(outer) in (inside or [None])
        lacking = {min(each - asked) for each in known if len(each - asked) == 1}
        assert set(members(index.completing(outer, outer) & ~outer)) == lacking


@given(STEPS)
def test_known_sets_around(steps):
    index, known = SupersetIndex(10), []
    for new, asked in steps:
        index.add(subset_of(new))
        known.append(new)
        around = [subset_of(each) for each in known if asked <= each]
        assert maximal(index.around(subset_of(asked))) == maximal(filter(None, around))
        assert set(index.around(subset_of(asked))) <= set(around)
        lacking = {min(asked - each) for each in known if each and len(asked - each) == 1}
        assert around or set(members(index.needed(subset_of(asked)))) == lacking
        assert index.cover(subset_of(asked)) == bool(around)
