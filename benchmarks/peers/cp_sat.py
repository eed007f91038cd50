"""CP-SAT's own enumeration, and its loop of cuts. With several workers it loses solutions."""

import math

from ortools.sat.python import cp_model

from benchmarks.peers.encodings import encode


class _Collector(cp_model.CpSolverSolutionCallback):
    def __init__(self, work):
        super().__init__()
        self.found = set()
        self._elements = range(work.first_element, work.first_element + work.elements)

    def on_solution_callback(self):
        response = self.response_proto  # Its `solution` is freed with it.
        values = zip(self._elements, response.solution, strict=False)
        self.found.add(tuple([element for element, value in values if value]))


def with_cp_sat(work):
    """Without linear programs, which only slow these models down."""
    encoding, model = encode(work), cp_model.CpModel()
    variables = [model.new_bool_var("") for _ in range(encoding.variables)]
    literal = [None, *variables, *(~variable for variable in reversed(variables))].__getitem__
    for clause in encoding.clauses:
        model.add_bool_or(map(literal, clause))
    for literals in encoding.at_most_one:
        model.add_at_most_one(map(literal, literals))
    for literals, count in encoding.exactly:
        model.add(sum(map(literal, literals)) == count)
    solver, collector = cp_model.CpSolver(), _Collector(work)
    solver.parameters.enumerate_all_solutions = True
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 0
    assert solver.solve(model, collector) in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    return collector.found


def one_worker():
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    return solver


def solutions_with_cuts(model, chosen):
    """Solve, forbid those values of the Booleans, and solve again. Gives each set and its cost."""
    model, solver = model.clone(), one_worker()
    while solver.solve(model) == cp_model.OPTIMAL:
        yield tuple(name for name in chosen if solver.value(chosen[name])), solver.objective_value
        model.add_bool_or([~each if solver.value(each) else each for each in chosen.values()])


def enumerated(model, chosen, seconds=math.inf):
    """With the default settings. None if it doesn't end in time."""
    found, solver = set(), one_worker()

    class Collector(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            found.add(tuple(name for name, each in chosen.items() if self.boolean_value(each)))

    solver.parameters.enumerate_all_solutions = True
    solver.parameters.max_time_in_seconds = seconds
    ended = solver.solve(model, Collector()) in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    return found if ended else None
