"""What a journal reuses when a later run trusts less, and who may open it."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory

import networkx as nx
import pytest

import witenum
from tests.released import FOLDER
from tests.released.journaled import runs
from witenum import problems


@pytest.fixture(autouse=True)
def _in_a_fresh_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def script(text):
    return ["sh", "-c", text, "sh", "{}"]


def listed(problem, **options):
    run = witenum.witnesses(problem, journal="journal", **options)
    return sorted(run, key=repr), run.complete


A_OR_B = script('case " $* " in *" a "*|*" b "*) exit 1;; esac')


def test_another_verify_program():
    def only(element):
        return problems.command("abc", A_OR_B, 1, verify=script(f'[ "$1" != {element} ]'))

    assert listed(only("a")) == ([("a",)], True)
    assert listed(only("b")) == ([("b",)], True)
    assert listed(only("a"), max_calls=0) == ([("a",)], True)


def test_check_empty_is_checked():
    argv = script('[ "$*" = c ]')
    assert listed(problems.command("cab", argv, 1, monotone=False)) == ([("a",), ("b",)], True)
    with pytest.raises(witenum.OracleError, match="even to the empty set"):
        listed(problems.command("cab", argv, 1, monotone=False, check_empty=True))


def test_max_question_forgets_the_larger_questions():
    def test(x):
        return {1, 2} <= x and len(x) < 5

    assert listed(problems.from_oracle(range(9), 2, test)) == ([], True)
    assert listed(problems.from_oracle(range(9), 2, test, max_question=4)) == ([(1, 2)], True)


@pytest.mark.slow
def test_an_exact_back_end_does_not_inherit_a_miss():
    paths = problems.path(nx.path_graph(12), k=3)
    for seed in range(200):
        Path("journal").unlink(missing_ok=True)
        lucky, _ = listed(paths, backend="color-coding", epsilon=0.6, seed=seed)
        if len(lucky) < 10:
            break
    assert len(lucky) < 10
    assert listed(paths, backend="color-coding", epsilon=0.6, max_calls=0) == (lucky, True)
    for strategy in ("meeks", "direct"):
        assert len(listed(paths, backend="native", strategy=strategy, epsilon=0.6)[0]) == 10
    count = witenum.count(paths, journal="journal", epsilon=0.6, max_calls=0)
    assert count == witenum.Count(10, "exact", 0)


def test_format_1_from_a_randomized_back_end_is_searched_again_by_an_exact_one():
    with zipfile.ZipFile(FOLDER / "journals.zip") as archive:
        Path("journal").write_bytes(archive.read("path_sieve.finished"))
    make, options = runs()["path_sieve"]
    stored, complete = listed(make(), epsilon=options["epsilon"], max_calls=0)
    assert (bool(stored), complete) == (True, False)


def test_the_lock_survives_a_copy():
    problem = problems.from_cnf([[1, 2]], k=1)
    code = (
        "import witenum; witenum.count(witenum.problems.from_cnf([[1, 2]], k=1), journal='journal')"
    )
    with witenum.witnesses(problem, journal="journal") as run:
        next(run)
        shutil.copy("journal", "copy")
        other = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "in use by another run" in other.stderr


@pytest.mark.parametrize("read_only", ["file", "folder"])
def test_a_read_only_journal_is_called_that(read_only):
    problem, user = problems.from_oracle("a", 1, bool), os.geteuid()
    with TemporaryDirectory() as folder:
        path = Path(folder, "journal")
        witenum.count(problem, journal=path)
        path.chmod(0o444 if read_only == "file" else 0o666)
        path.parent.chmod(0o777 if read_only == "file" else 0o555)
        os.seteuid(user or 65534)  # Permissions don't stop the superuser.
        try:
            with pytest.raises(witenum.InputError, match="read-only"):
                witenum.count(problem, journal=path)
        finally:
            os.seteuid(user)
