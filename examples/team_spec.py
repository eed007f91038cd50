"""Every team of three that has a lead, covers two skills and stays within a budget."""

import witenum

SALARY = {
    "architect": 140,
    "designer": 90,
    "tester": 110,
    "intern": 80,
    "manager": 150,
    "artist": 70,
}
LEADS = ["architect", "manager"]
SKILLS = {"design": ["designer", "artist"], "testing": ["tester", "intern", "manager"]}

team = witenum.Spec(SALARY, k=3)
team.require(team.sum(SALARY) <= 320)
team.require(team.count(LEADS) == 1)
team.require(team.count(experts) >= 1 for experts in SKILLS.values())
team.require(team["artist"].implies(~team["intern"]))

for people in sorted(witenum.witnesses(team)):
    print(", ".join(people))
