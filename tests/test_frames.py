import sys

import networkx as nx
import pytest

import witenum
from witenum import problems


@pytest.mark.parametrize("names", [[1, 2**60 + 1], ["a", "b"], [(0, 0), (0, 1)], [1, 2.5]])
def test_short_rows_are_padded_with_none_and_elements_stay_as_they_are(names):
    one, other = names
    frame = witenum.witnesses(witenum.Spec(names, up_to=2)).to_frame()
    assert list(frame.columns) == [0, 1]
    rows = sorted(map(repr, frame.to_numpy().tolist()))
    assert rows == sorted(map(repr, [[None, None], [one, None], [other, None], [one, other]]))


def test_it_has_the_unread_witnesses():
    triangles = problems.clique(nx.karate_club_graph(), k=3)
    run = witenum.witnesses(triangles)
    first, frame = next(run), run.to_frame()
    assert [first, *map(tuple, frame.to_numpy())] == list(witenum.witnesses(triangles))
    assert run.complete
    assert list(frame.dtypes) == ["int64"] * 3
    assert run.to_frame().shape == (0, 3)
    assert witenum.witnesses(witenum.Spec("ab", k=0)).to_frame().shape == (1, 0)


def test_without_pandas_no_witness_is_lost(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    run = witenum.witnesses(witenum.Spec("ab", k=2))
    with pytest.raises(witenum.InputError, match="pip install pandas"):
        run.to_frame()
    assert list(run) == [("a", "b")]
