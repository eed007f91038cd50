import csv

import pytest

from tests.samples import INSTANCES

ANSWERS = list(csv.DictReader((INSTANCES / "answers.tsv").read_text().splitlines(), delimiter="\t"))


@pytest.mark.parametrize("row", ANSWERS, ids=lambda row: f"{row['file']} {row['arguments']}")
def test_answer(cli, monkeypatch, row):
    monkeypatch.chdir(INSTANCES)
    problem, *flags = row["arguments"].split()
    assert cli("count", problem, row["file"], *flags)[:2] == (0, row["count"] + "\n")
    lines = cli("list", problem, row["file"], *flags).out.splitlines()
    assert len(lines) == len(set(lines)) == int(row["count"])
