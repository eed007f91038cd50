"""CP-SAT's parameters."""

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
    # This loses solutions in which a box is absent, and its ends don't fit its size.
    "no_overlap_2d_boolean_relations_limit": 0,
    # Several workers lose solutions too (google/or-tools#5295), and aren't repeatable.
    "num_workers": 1,
    # By default, costs that are equal as floats count as equal.
    "absolute_gap_limit": 0,
    # CP-SAT's own handler would make Ctrl-C look like a time-out.
    "catch_sigint_signal": False,
}

# On a loose model, linear programs would be most of the cost. On a tight one they are the proof.
QUICK: Settings = {"linearization_level": 0}
THOROUGH: Settings = {"linearization_level": 1}
# Clauses go into the linear programs too, and are joined to cliques, as presolve would have done.
# That settles a covering or a packing at once, and only slows a search by clause learning.
STRONG: Settings = {
    "linearization_level": 2,
    "max_cut_rounds_at_level_zero": 20,
    # These cuts cost more than they save.
    "add_mir_cuts": False,
    "add_cg_cuts": False,
    "add_zero_half_cuts": False,
}
# CP-SAT much as most people run it. It checks its last solution against the model as given, so its
# yes can be believed. Its no proves nothing alone.
PRESOLVED: Settings = {"cp_model_presolve": True, "cp_model_probing_level": 2, "symmetry_level": 2}

ENUMERATING: Settings = {
    "enumerate_all_solutions": True,
    "use_phase_saving": False,
    "use_sat_inprocessing": False,
}
