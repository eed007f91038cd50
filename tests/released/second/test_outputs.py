import json

import pytest

from tests.released.commands import outcome
from tests.released.second import inputs, snapshot
from tests.released.test_outputs import sizes

RELEASED = snapshot()
# Call counts, times and `auto`'s choices may change.
FREE_VALUES = {"oracle_calls", "seconds", "seconds_in_test", "strategy", "backend"}


@pytest.fixture(autouse=True)
def _among_the_files(tmp_path, monkeypatch):
    inputs.write_all(tmp_path)
    monkeypatch.chdir(tmp_path)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", RELEASED["files"])
def test_what_was_read_is_read_alike(tmp_path, name):
    assert inputs.as_read(tmp_path / name) == RELEASED["files"][name]


def assert_has_the_values(now, then):
    assert then.keys() <= now.keys()
    assert all(now[key] == then[key] for key in then.keys() - FREE_VALUES)


@pytest.mark.parametrize("command", RELEASED["commands"])
def test_status_and_standard_output(command):
    then, now = RELEASED["commands"][command], outcome(command)
    assert now["status"] == then["status"]
    if then["lines"][0].startswith("{"):
        for line, released in zip(now["lines"][:-1], then["lines"][:-1], strict=True):
            assert_has_the_values(json.loads(line), json.loads(released))
    elif command.startswith(("best", "count")):
        assert now["lines"] == then["lines"]
    else:
        assert sorted(now["lines"]) == sorted(then["lines"])
        if "--order any" not in command and not command.startswith("sample"):
            assert sizes(now["lines"]) == sizes(then["lines"])
    if then["report"]:
        assert_has_the_values(now["report"], then["report"])
