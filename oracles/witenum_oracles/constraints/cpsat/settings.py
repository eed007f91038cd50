"""CP-SAT's parameters. Limits are in its own measure of work, so that a run is repeatable."""

from typing import Any, TypeAlias

Settings: TypeAlias = dict[str, Any]

# Every solve starts from these.
SAFE: Settings = {
    # Presolve loses solutions, above all with large weights (google/or-tools#5293 and #5274).
    # Without it, probing and the search for symmetries gained nothing on hard instances.
    "cp_model_presolve": False,
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
    # This loses solutions of a disjunction, such as `!=`, whose numbers pass 32 bits.
    "auto_detect_greater_than_at_least_one_of": False,
    # Several workers lose solutions too (google/or-tools#5295), and aren't repeatable.
    "num_workers": 1,
    # CP-SAT's own handler would make Ctrl-C look like a time-out.
    "catch_sigint_signal": False,
}

# Most questions are easy, and linear programs would be most of their cost. Work on wide integers
# is hardly measured, so conflicts are limited too.
QUICK: Settings = {
    "linearization_level": 0,
    "max_deterministic_time": 0.1,
    "max_number_of_conflicts": 10_000,
}
# Without presolve, the bounds of wide integers may move one step at a time. CP-SAT checks each
# solution against the model as given, so a yes can be believed. A no is ignored.
PRESOLVED: Settings = {**QUICK, "cp_model_presolve": True, "linearization_level": 1}
THOROUGH: Settings = {"linearization_level": 1}

# What is tried in turn until there is an answer: on Booleans alone, and on a user's model.
BOOLEAN_ATTEMPTS = [QUICK, THOROUGH]
INTEGER_ATTEMPTS = [QUICK, PRESOLVED, THOROUGH]

ENUMERATING: Settings = {
    "enumerate_all_solutions": True,
    "linearization_level": 0,
    "max_deterministic_time": 5.0,
    "use_phase_saving": False,
    "use_sat_inprocessing": False,
}
