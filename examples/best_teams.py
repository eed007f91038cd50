"""Good teams that differ, and the price of a higher score, from a table of made-up people."""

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
for people, score in witenum.best(team, maximize=staff.score, apart=6, limit=3):
    print(score, *people)

front = witenum.pareto(team, maximize=staff.score, minimize=staff.salary)
for _, (salary, score) in front:
    print(f"a salary of {salary} buys a score of {score}")
