import zipfile

import pytest

import witenum
from tests.released.journaled import spelled
from tests.released.second import FOLDER, journaled, snapshot

RELEASED = snapshot()
LISTS, RANKINGS, TOTALS = RELEASED["lists"], RELEASED["rankings"], RELEASED["totals"]


@pytest.fixture
def stored(tmp_path):
    def copy(name):
        with zipfile.ZipFile(FOLDER / "journals.zip") as archive:
            return archive.extract(name, tmp_path)

    return copy


@pytest.mark.parametrize("name", LISTS)
def test_a_finished_list_needs_no_call(stored, name):
    make, options = journaled.lists()[name]
    run = witenum.witnesses(make(), journal=stored(f"list.{name}.finished"), max_calls=0, **options)
    assert (spelled(run), run.complete) == (LISTS[name]["all"], True)


@pytest.mark.parametrize("name", LISTS)
def test_an_unfinished_list_keeps_its_witnesses_and_goes_on(stored, name):
    make, options = journaled.lists()[name]
    options = {**options, "journal": stored(f"list.{name}.unfinished")}
    kept = spelled(witenum.witnesses(make(), max_calls=0, **options))
    assert set(LISTS[name]["stored"]) <= set(kept) <= set(LISTS[name]["all"])
    found = list(run := witenum.witnesses(make(), **options))
    assert (spelled(found), run.complete) == (LISTS[name]["all"], True)
    assert "order" in options or found == sorted(found, key=len)


@pytest.mark.parametrize("name", LISTS)
@pytest.mark.parametrize("state", ["counted", "half-counted"])
def test_a_count(stored, name, state):
    make, options = journaled.lists()[name]
    calls = 0 if state == "counted" and LISTS[name]["count is stored"] else None
    journal = stored(f"list.{name}.{state}")
    total = witenum.count(make(), journal=journal, max_calls=calls, **options)
    assert int(total) == len(LISTS[name]["all"])


@pytest.mark.parametrize("name", RANKINGS)
@pytest.mark.parametrize("state", ["finished", "unfinished"])
def test_a_ranking_keeps_its_ranks_and_goes_on(stored, name, state):
    problem, cost = journaled.rankings()[name]()
    journal, costs = stored(f"best.{name}.{state}"), RANKINGS[name]["costs"]
    kept, complete = RANKINGS[name][state]
    run = witenum.best(problem, journal=journal, max_calls=0, **cost)
    assert [each for _, each in run][:kept] == pytest.approx(costs[:kept])
    assert run.complete or not complete
    pairs = list(run := witenum.best(problem, journal=journal, **cost))
    assert (spelled(each for each, _ in pairs), run.complete) == (RANKINGS[name]["all"], True)
    assert [each for _, each in pairs] == pytest.approx(costs)


@pytest.mark.parametrize("name", TOTALS)
@pytest.mark.parametrize("state", ["finished", "unfinished"])
def test_a_total(stored, name, state):
    assert repr(journaled.totals()[name](journal=stored(f"total.{name}.{state}"))) == TOTALS[name]
