import csv

import pytest

from tests.samples import INSTANCES
from witenum.core.inputs import Kind
from witenum.problems.catalog import CATALOG

ANSWERS = list(csv.DictReader((INSTANCES / "answers.tsv").read_text().splitlines(), delimiter="\t"))


@pytest.mark.parametrize("row", ANSWERS, ids=lambda row: f"{row['file']} {row['arguments']}")
def test_answer(cli, monkeypatch, row):
    monkeypatch.chdir(INSTANCES)
    problem, *flags = row["arguments"].split()
    assert cli("count", problem, row["file"], *flags)[:2] == (0, row["count"] + "\n")
    lines = cli("list", problem, row["file"], *flags).out.splitlines()
    assert len(lines) == len(set(lines)) == int(row["count"])


def test_every_problem_has_an_answer():
    # A command's input is a program, and no file of instances.
    offered = {entry.name for entry in CATALOG.values() if entry.reads is not Kind.ELEMENTS}
    assert {row["arguments"].split()[0] for row in ANSWERS} == offered
