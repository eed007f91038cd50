import json
import re

import pytest

from tests.released import commands, inputs, snapshot

RELEASED = snapshot()
# Call counts, times and `auto`'s choices may change.
FREE_VALUES = {"oracle_calls", "seconds", "strategy", "backend"}


@pytest.fixture(autouse=True)
def _among_the_files(tmp_path, monkeypatch):
    inputs.write_all(tmp_path)
    monkeypatch.chdir(tmp_path)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", RELEASED["files"])
def test_what_was_read_is_read_alike(tmp_path, name):
    assert inputs.as_read(tmp_path / name) == RELEASED["files"][name]


def assert_has_the_keys(now, then):
    assert then.keys() <= now.keys()
    for key in then.keys() - FREE_VALUES:
        if key == "value" and then["kind"] == "estimate":
            assert now[key] == pytest.approx(then[key], rel=0.5)
        elif key == "undecided":
            assert sorted(now[key]) == sorted(then[key])
        elif not (key in ("kind", "epsilon") and then["kind"] != now["kind"] == "exact"):
            assert now[key] == then[key]


def sizes(lines):
    return [line.count("\t") + line.count(",") + (line not in ("", "[]")) for line in lines]


@pytest.mark.parametrize("command", RELEASED["commands"])
def test_status_and_standard_output(command):
    then, now = RELEASED["commands"][command], commands.outcome(command)
    assert now["status"] == then["status"]
    first = then["lines"][0]
    if first.startswith("{") and not command.startswith("find"):
        assert_has_the_keys(json.loads(now["lines"][0]), json.loads(first))
    elif first.startswith("about "):
        [number] = re.fullmatch(r"(?:about )?(\d+)", now["lines"][0]).groups()
        assert int(number) == pytest.approx(int(first.split()[1]), rel=0.5)
    elif command.startswith("info"):
        assert [line for line in now["lines"] if line in then["lines"]] == then["lines"]
    else:
        # The order within one size may change, but not the order of the sizes.
        assert sorted(now["lines"]) == sorted(then["lines"])
        assert sizes(now["lines"]) == sizes(then["lines"])
    if then["report"]:
        assert_has_the_keys(now["report"], then["report"])
