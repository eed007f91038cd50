"""The examples of a Spec and of a user's own model run, and print what brute force finds."""

import runpy
from itertools import accumulate, combinations

from tests.samples import ROOT


def run(name, capsys):
    names = runpy.run_path(str(ROOT / "examples" / name))
    return names, [tuple(line.split(", ")) for line in capsys.readouterr().out.splitlines()]


def test_team_spec(capsys):
    names, printed = run("team_spec.py", capsys)
    expected = [
        team
        for team in combinations(names["SALARY"], 3)
        if sum(map(names["SALARY"].get, team)) <= 320
        if len(set(team) & set(names["LEADS"])) == 1 and not {"artist", "intern"} <= set(team)
        if all(set(team) & set(experts) for experts in names["SKILLS"].values())
    ]
    assert printed == expected != []


def test_own_cpsat_model(capsys):
    names, printed = run("own_cpsat_model.py", capsys)

    def in_time(jobs):
        """If any order meets every deadline, the earliest deadline first does."""
        hours, due = zip(*sorted(map(names["JOBS"].get, jobs), key=lambda j: j[1]), strict=True)
        return all(end <= limit for end, limit in zip(accumulate(hours), due, strict=True))

    assert printed == list(filter(in_time, combinations(names["JOBS"], 3))) != []
