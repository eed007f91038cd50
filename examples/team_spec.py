"""Every team of three that has a lead, covers two skills and stays within a budget."""

import witenum

SALARY = {"Ada": 140, "Ben": 90, "Cai": 110, "Dee": 80, "Eli": 150, "Fay": 70}
LEADS = ["Ada", "Eli"]
SKILLS = {"design": ["Ben", "Fay"], "testing": ["Cai", "Dee", "Eli"]}

team = witenum.Spec(SALARY, k=3)
team.require(team.sum(SALARY) <= 320)
team.require(team.count(LEADS) == 1)
team.require(team.count(experts) >= 1 for experts in SKILLS.values())
team.require(team["Fay"].implies(~team["Dee"]))

for people in sorted(witenum.witnesses(team)):
    print(", ".join(people))
