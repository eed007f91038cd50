from hypothesis import given
from hypothesis import strategies as st

from witenum_oracles.subsets import members, subset_of


@given(st.sets(st.integers(0, 300)) | st.sets(st.integers(0, 300), min_size=25))
def test_round_trip(elements):
    subset = subset_of(elements)
    assert subset == sum(2**element for element in elements)
    assert members(subset) == sorted(elements)
