"""The five best teams from a table of made-up people, under a budget and other rules."""

from pathlib import Path

import pandas as pd

import witenum

staff = pd.read_csv(Path(__file__).parent / "data" / "staff.csv", index_col="name")

team = witenum.Spec(staff.index, k=5)
team.require(team.sum(staff.salary) <= 520)
team.require(team.count(staff.index[staff.role == "lead"]) == 1)
team.require(team.count(people) >= 1 for people in staff.groupby("role").groups.values())
team.require(team.count(people) <= 2 for people in staff.groupby("office").groups.values())
team.require(team["Ida"].implies(~team["Gus"]))

print(witenum.count(team), "teams meet the rules")
for people, score in witenum.best(team, maximize=staff.score, limit=5):
    print(score, *people)
