import zipfile

import pytest

import witenum
from tests.released import FOLDER, snapshot
from tests.released.journaled import runs, spelled

RELEASED = snapshot()["journals"]
BLACK_BOXES = ("from_oracle", "minimal", "hints", "not_monotone")


@pytest.fixture
def stored(tmp_path):
    def copy(name, state):
        make, options = runs()[name]
        with zipfile.ZipFile(FOLDER / "journals.zip") as archive:
            return make(), {**options, "journal": archive.extract(f"{name}.{state}", tmp_path)}

    return copy


@pytest.mark.parametrize("name", RELEASED)
def test_a_finished_list_needs_no_call(stored, name):
    problem, options = stored(name, "finished")
    run = witenum.witnesses(problem, max_calls=0, **options)
    assert (spelled(run), run.complete) == (RELEASED[name]["all"], True)


@pytest.mark.parametrize("name", RELEASED)
def test_an_unfinished_list_keeps_its_witnesses_and_goes_on(stored, name):
    problem, options = stored(name, "unfinished")
    kept = spelled(witenum.witnesses(problem, max_calls=0, **options))
    assert set(RELEASED[name]["stored"]) <= set(kept) <= set(RELEASED[name]["all"])
    run = witenum.witnesses(problem, **options)
    assert (spelled(run), run.complete) == (RELEASED[name]["all"], True)


@pytest.mark.parametrize("name", BLACK_BOXES)
def test_an_unfinished_list_keeps_its_answers(stored, name):
    problem, options = stored(name, "unfinished")
    resumed, fresh = witenum.witnesses(problem, **options), witenum.witnesses(problem)
    assert spelled(resumed) == spelled(fresh)
    assert resumed.oracle_calls < 0.8 * fresh.oracle_calls


@pytest.mark.parametrize("name", RELEASED)
@pytest.mark.parametrize(("state", "calls"), [("counted", 0), ("half-counted", None)])
def test_a_count(stored, name, state, calls):
    problem, options = stored(name, state)
    assert int(witenum.count(problem, max_calls=calls, **options)) == len(RELEASED[name]["all"])
