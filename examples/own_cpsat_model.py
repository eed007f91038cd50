"""Every choice of three jobs that one machine can finish in time, from a CP-SAT model.

A choice has many schedules. witenum lists each choice once.
"""

from ortools.sat.python import cp_model

import witenum

# Each job's hours, and the hour at which it is due.
JOBS = {"cut": (2, 4), "drill": (3, 6), "mill": (4, 7), "paint": (2, 9), "weld": (5, 9)}

model = cp_model.CpModel()
taken = {job: model.new_bool_var(job) for job in JOBS}
model.add_no_overlap(
    model.new_optional_fixed_size_interval_var(
        model.new_int_var(0, due - hours, f"start of {job}"), hours, taken[job], job
    )
    for job, (hours, due) in JOBS.items()
)

for jobs in sorted(witenum.witnesses(witenum.problems.from_cpsat(model, taken, k=3))):
    print(", ".join(jobs))
