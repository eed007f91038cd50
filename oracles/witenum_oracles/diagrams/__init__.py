"""The minimal solutions of a Boolean formula, through decision diagrams.

`functions` builds the formula's binary decision diagram with OxiDD. `minimal` turns that into one
of the `families`, a diagram of its minimal solutions, and `rows` reads them out. `oracle` runs
these steps under a budget.
"""

# Most diagrams that fit at all take less than this.
USUAL_WORK = 100_000
