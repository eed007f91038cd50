"""CP-SAT's own enumeration, with one worker, since more lose solutions, and no linear program."""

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
