"""Small random CP-SAT models with every kind of constraint, and a plain solve for each set."""

import math
import random
from itertools import permutations, product

from ortools.sat.python import cp_model

import witenum
from witenum_oracles.constraints.cpsat.settings import SAFE
from witenum_oracles.constraints.cpsat.workarounds import restate

ELEMENTS = 3


class RandomModel:
    """Each method whose name starts with `add_` adds one kind of constraint, and returns it."""

    def __init__(self, seed):
        rng = self.rng = random.Random(seed)
        model = self.model = cp_model.CpModel()
        self.booleans = [model.new_bool_var("") for _ in range(ELEMENTS + 1)]
        self.integers = [self.new_integer() for _ in range(3)]
        # The seeds take the kinds in turn, so that a short run has each, with and without a guard.
        turn, first = divmod(seed, len(KINDS))
        for number, kind in enumerate([KINDS[first], *rng.sample(KINDS, rng.randint(0, 2))]):
            constraint = kind(self)
            if rng.random() < 0.7 if number else turn % 2:
                constraint.only_enforce_if(self.several(self.literal, 1, 2))
        self.weights = [rng.randint(-5, 5) for _ in self.variables]

    @property
    def variables(self):
        return [*self.booleans, *self.integers]

    def problem(self):
        model = self._minimizing()
        selectors = {each: model.get_bool_var_from_proto_index(each) for each in range(ELEMENTS)}
        return witenum.problems.from_cpsat(model, selectors, up_to=ELEMENTS)

    def plain_costs(self, claimed):
        """For each set that has a solution under CP-SAT's own settings, its least cost.

        Those settings miss a solution now and then. So where a lower cost is `claimed`, witenum's
        settings may show a solution, which counts if a plain solve accepts all of its values.
        """
        costs = {}
        for values in product((0, 1), repeat=ELEMENTS):
            chosen = tuple(element for element in range(ELEMENTS) if values[element])
            model = self._minimizing(values)
            cost = _solved(model)[0]
            if claimed.get(chosen, math.inf) < cost:
                restate(model)
                cost = min(cost, _solved(self._minimizing(_solved(model, **SAFE)[1]))[0])
            costs |= {chosen: cost} if cost < math.inf else {}
        return costs

    def _minimizing(self, first_values=()):
        model = self.model.clone()
        for index, value in enumerate(first_values[: len(model.proto.variables)]):
            model.add(model.get_int_var_from_proto_index(index) == value)
        model.minimize(cp_model.LinearExpr.weighted_sum(self.variables, self.weights))
        return model

    def new_integer(self, low=-3, high=5):
        values = self.rng.sample(range(low, high + 1), self.rng.randint(1, min(4, high - low + 1)))
        if self.rng.random() < 0.5:
            values = range(min(values), max(values) + 1)
        return self.model.new_int_var_from_domain(cp_model.Domain.from_values(list(values)), "")

    def several(self, make, least=2, most=3):
        return [make() for _ in range(self.rng.randint(least, most))]

    def literal(self):
        boolean = self.rng.choice(self.booleans)
        return self.rng.choice([boolean, ~boolean])

    def number(self):
        return self.rng.randint(-2, 3)

    def affine(self):
        rng = self.rng
        if rng.random() < 0.15:
            return self.number()
        return rng.choice([1, 1, 1, -1, 2]) * rng.choice(self.variables) + rng.choice([0, 0, 1, -2])

    def amount(self, least=0):
        rng = self.rng
        options = rng.randint(0, 2), 2 * rng.choice(self.booleans), self.new_integer(0, 3)
        return least + rng.choice(options)

    def interval(self, present):
        rng, model = self.rng, self.model
        start, end = (rng.choice([self.affine(), model.new_int_var(0, 5, "")]) for _ in range(2))
        if present is None:
            return model.new_interval_var(start, self.amount(), model.new_int_var(-8, 14, ""), "")
        if rng.random() < 0.3:
            return model.new_optional_fixed_size_interval_var(start, rng.randint(0, 3), present, "")
        if rng.random() < 0.4:
            start, end = model.new_int_var(0, 5, ""), model.new_int_var(0, 5, "")
            model.add(start + end == 0).only_enforce_if(~present)
        size = self.affine() if rng.random() < 0.2 else self.amount()
        return model.new_optional_interval_var(start, size, end, present, "")

    def presences(self):
        return self.several(lambda: self.literal() if self.rng.random() < 0.8 else None)

    def arcs(self, loops):
        pairs = [*permutations(range(3), 2), *((node, node) for node in loops)]
        own = self.model.new_bool_var
        return [(*pair, self.literal() if self.rng.random() < 0.4 else own("")) for pair in pairs]

    def rows(self):
        columns = self.several(self.affine, 1, 2)
        return columns, self.several(lambda: [self.number() for _ in columns], 1, 6)

    def add_bool_or(self):
        return self.model.add_bool_or(self.several(self.literal))

    def add_bool_and(self):
        return self.model.add_bool_and(self.several(self.literal, 1, 2))

    def add_bool_xor(self):
        return self.model.add_bool_xor(self.several(self.literal))

    def add_at_most_one(self):
        return self.model.add_at_most_one(self.several(self.literal))

    def add_exactly_one(self):
        return self.model.add_exactly_one(self.several(self.literal))

    def add_linear(self):
        total = sum(self.several(self.affine)) + self.rng.choice(self.integers)
        domain = cp_model.Domain.from_values(self.several(self.number, 1, 5))
        allowed = self.rng.choice([domain, domain.complement(), cp_model.Domain(-20, 1)])
        return self.model.add_linear_expression_in_domain(total, allowed)

    def add_all_diff(self):
        return self.model.add_all_different(self.several(self.affine, 2, 4))

    def add_element(self):
        index = self.rng.choice(self.variables) + self.rng.randrange(2)
        return self.model.add_element(index, self.several(self.affine), self.affine())

    def add_circuit(self):
        return self.model.add_circuit(self.arcs(self.rng.sample(range(3), self.rng.randint(0, 3))))

    def add_routes(self):
        # Only one stop may be skipped, since a plain solve may lose the solution without routes.
        return self.model.add_multiple_circuit(self.arcs(range(1, self.rng.randint(1, 2))))

    def add_table(self):
        return self.model.add_allowed_assignments(*self.rows())

    def add_forbidden_table(self):
        return self.model.add_forbidden_assignments(*self.rows())

    def add_automaton(self):
        moves = self.rng.sample(list(product(range(2), range(-1, 3))), 6)
        triples = [(*move, self.rng.randrange(2)) for move in moves]
        return self.model.add_automaton(
            self.several(self.affine), 0, [self.rng.randrange(2)], triples
        )

    def add_inverse(self):
        def side():
            shared = self.rng.choice(self.variables)
            return self.rng.sample([shared, *(self.model.new_int_var(0, 2, "") for _ in "abc")], 3)

        return self.model.add_inverse(side(), side())

    def add_reservoir(self):
        times = self.several(self.affine)
        changes = [self.number() for _ in times]
        # A plain solve may end the process on a negated Boolean here.
        actives = [self.rng.choice([True, *self.booleans]) for _ in times]
        levels = self.rng.randint(-2, 0), self.rng.randint(0, 3)
        return self.model.add_reservoir_constraint_with_active(times, changes, actives, *levels)

    def add_lin_max(self):
        add = self.rng.choice([self.model.add_max_equality, self.model.add_min_equality])
        return add(self.affine(), self.several(lambda: self.affine() + self.affine()))

    def add_absolute_value(self):
        return self.model.add_abs_equality(self.affine(), self.affine())

    def add_int_prod(self):
        # A plain solve may hang or fail on three factors, if a variable comes twice.
        target, *factors = self.rng.sample(self.variables, 4)
        if self.rng.random() < 0.7:
            target, *factors = self.several(self.affine, 3, 3)
        return self.model.add_multiplication_equality(target, factors)

    def add_int_div(self):
        divisor = self.rng.choice([1, -1]) * self.amount(1)
        return self.model.add_division_equality(self.affine(), self.affine(), divisor)

    def add_int_mod(self):
        return self.model.add_modulo_equality(self.affine(), self.affine(), self.amount(1))

    def add_no_overlap(self):
        return self.model.add_no_overlap(list(map(self.interval, self.presences())))

    def add_no_overlap_2d(self):
        across = self.presences()
        up = [each if self.rng.random() < 0.8 else self.literal() for each in across]
        return self.model.add_no_overlap_2d(*(list(map(self.interval, s)) for s in (across, up)))

    def add_cumulative(self):
        intervals = list(map(self.interval, self.presences()))
        demands = [self.amount() for _ in intervals]
        return self.model.add_cumulative(intervals, demands, self.amount(self.rng.randrange(2)))


def _solved(model, **settings):
    """The least cost, and the values that give it."""
    solver = cp_model.CpSolver()
    for name, value in {"num_workers": 1, **settings}.items():
        setattr(solver.parameters, name, value)
    status, response = solver.solve(model), solver.response_proto
    assert status in (cp_model.OPTIMAL, cp_model.INFEASIBLE), model.validate()
    cost = round(solver.objective_value) if status == cp_model.OPTIMAL else math.inf
    return cost, list(response.solution)


KINDS = [add for name, add in vars(RandomModel).items() if name.startswith("add_")]
