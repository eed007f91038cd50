"""Count and sample the valid configurations of a made-up bicycle, and explain a dead feature."""

import math

import witenum
from witenum import problems

CHOICES = {
    "frame": ["steel", "alloy", "carbon"],
    "brakes": ["rim", "disc"],
    "gears": ["hub", "derailleur"],
}
EXTRAS = ["motor", "belt", "rack", "child_seat", "lights", "race_kit", "trailer"]
FEATURES = [*(option for options in CHOICES.values() for option in options), *EXTRAS]
NEEDS = [
    ("motor", "disc"),
    ("belt", "hub"),
    ("child_seat", "rack"),
    ("race_kit", "carbon"),
    ("trailer", "motor"),
    ("trailer", "belt"),
]
CLASHES = [("carbon", "rack"), ("motor", "hub"), ("race_kit", "lights")]


def bicycles(containing=()):
    spec = witenum.Spec(FEATURES, up_to=math.inf, containing=containing)
    for part, options in CHOICES.items():
        spec.require(spec.count(options) == 1, name=f"one choice of {part}")
    for a, b in NEEDS:
        spec.require(spec[a].implies(spec[b]), name=f"{a} needs {b}")
    for a, b in CLASHES:
        spec.require(~(spec[a] & spec[b]), name=f"{a} rules out {b}")
    return spec


print(witenum.count(bicycles()), "configurations")
for features in witenum.sample(bicycles(), 3):
    print("sample:", *features)

for feature in witenum.backbone(bicycles()).never:
    for rules in witenum.witnesses(problems.mus(bicycles(containing=[feature]))):
        print(f"{feature} is dead:", "; ".join(rules))
