"""The likeliest ways for a made-up cooling system to fail: its most probable minimal cut sets."""

import math

import witenum

# The chance that each part fails. Parts fail independently.
CHANCE = {
    "grid": 0.05,
    "diesel": 0.03,
    "battery": 0.011,
    "tank": 0.00002,
    "pump_a": 0.02,
    "pump_b": 0.013,
    "valve_a": 0.004,
    "valve_b": 0.007,
    "sensor_1": 0.01,
    "sensor_2": 0.012,
    "sensor_3": 0.017,
    "operator": 0.1,
}

tree = witenum.Spec(CHANCE, minimal=True)
no_mains = tree["grid"] & tree["diesel"]
line_a_fails = tree["pump_a"] | tree["valve_a"] | no_mains
line_b_fails = tree["pump_b"] | tree["valve_b"] | (no_mains & tree["battery"])
no_start = (tree.count(["sensor_1", "sensor_2", "sensor_3"]) >= 2) & tree["operator"]
tree.require(tree["tank"] | (line_a_fails & line_b_fails) | no_start)

# Chances multiply, so their logarithms add up, as weights do.
log_chance = {part: round(math.log(chance), 9) for part, chance in CHANCE.items()}
print(witenum.count(tree), "minimal cut sets")
for parts, log in witenum.best(tree, maximize=log_chance, limit=6):
    print(f"{math.exp(log):.2e}", *parts)
