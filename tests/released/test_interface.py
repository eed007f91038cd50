import doctest
import inspect
from concurrent.futures import ThreadPoolExecutor

import pytest

import witenum
from tests.released import FOLDER, interface, snapshot

RELEASED = snapshot()
PAIRS = witenum.problems.from_cnf([[1, 2], [3, -3]], k=2)


def test_names():
    assert set(RELEASED["names"]) <= set(witenum.__all__)
    assert all(hasattr(witenum, name) for name in RELEASED["names"])


@pytest.mark.parametrize("name", RELEASED["parameters"])
def test_parameters_keep_their_places_and_new_ones_are_optional_keywords(name):
    then, now = RELEASED["parameters"][name], interface.parameters(interface.callables()[name])
    by_place = [[each for each in some if "POSITIONAL" in each[1]] for some in (then, now)]
    assert by_place[0] == by_place[1]
    assert all(each in now for each in then)
    assert all(default is not None for _, _, default in (each for each in now if each not in then))


@pytest.mark.parametrize("page", RELEASED["flags"])
def test_flags(page):
    assert set(RELEASED["flags"][page]) <= set(interface.flags(*page.split()))


@pytest.mark.parametrize("verb", ["witnesses", "find", "count", "estimate"])
def test_every_verb_takes_every_option(verb, tmp_path):
    options = {"strategy": "meeks", "backend": "sat", "seed": 1, "epsilon": 0.1, "guarantee": "all"}
    options |= {"limit": 9, "timeout": 99, "max_calls": 999, "jobs": 2, "progress": False}
    options |= {"journal": tmp_path / "journal", "journal_key": "v1"}
    with ThreadPoolExecutor(2) as executor:
        result = getattr(witenum, verb)(PAIRS, executor=executor, **options)
        if verb == "witnesses":
            assert sorted(result) == [(1, 2), (1, 3), (2, 3)]
        else:
            assert result in [(1, 2), (1, 3), (2, 3), witenum.Count(3, "exact", 0)]


def test_a_run():
    with witenum.witnesses(PAIRS, strategy="brute", backend="sat") as run:
        assert isinstance(run, witenum.Run)
        assert iter(run) is run
        assert (run.found, run.complete, run.complete_up_to) == (0, False, None)
        assert len([next(run), *run]) == 3
    assert (run.found, run.complete, run.complete_up_to, run.undecided) == (3, True, 2, [])
    assert (run.strategy, run.backend, run.oracle_calls) == ("brute", "sat", 3)
    assert not inspect.signature(run.close).parameters


def test_a_count():
    kinds = ("exact", "more-than", "at-least", "estimate")
    counts = [witenum.Count(3, kind, 0.5) for kind in kinds]
    assert list(map(str, counts)) == ["3", "more than 3", "at least 3", "about 3"]
    assert repr(witenum.count(PAIRS)) == "Count(value=3, kind='exact', epsilon=0.0)"
    assert int(counts[0]) == int(counts[3]) == 3
    assert len(set(counts)) == 4
    for bound in counts[1:3]:
        with pytest.raises(witenum.Incomplete):
            int(bound)


def test_errors():
    for error in (witenum.InputError, witenum.OracleError, witenum.Incomplete):
        assert issubclass(error, witenum.Error)
    assert issubclass(witenum.InputError, ValueError)
    with pytest.raises(witenum.OracleError) as caught:
        witenum.find(witenum.problems.from_oracle("a", 1, lambda x: 1 / 0))
    assert caught.value.sets == (frozenset("a"),)
    assert isinstance(caught.value.__cause__, ZeroDivisionError)


def test_the_examples_of_the_manual(monkeypatch):
    monkeypatch.chdir(FOLDER.parent.parent)
    result = doctest.testfile(str(FOLDER / "manual.txt"), False, optionflags=doctest.ELLIPSIS)
    assert result.attempted > 50
    assert not result.failed
