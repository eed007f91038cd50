"""Weighted sums as clauses, by the encoders of Pindakaas."""

from typing import Any

from witenum_oracles.constraints.sat.solver import SatSolver

# A decision diagram propagates fully, and has at most this many nodes. Adders are small and weak.
_LARGEST_DIAGRAM = 5_000
_MOST_TERMS_IN_MIXED_RADIX = 200
# The encoder can't be stopped, so it never gets more terms than this at once.
_MOST_TERMS = 500

Terms = list[tuple[int, int]]


def add_weighted(solver: SatSolver, terms: Terms, high: int, unless: list[int]) -> None:
    """The true literals weigh at most `high`. `terms` has literals and their positive weights."""
    if high < 0:
        solver.add_clause(unless)
        return
    solver.add_clauses([-literal, *unless] for literal, weight in terms if weight > high)
    terms = [(literal, weight) for literal, weight in terms if weight <= high]
    if sum(weight for _, weight in terms) <= high:
        return
    if len(terms) > _MOST_TERMS:
        terms, encoder = _fewer_terms(solver, terms), "ADDER"
    elif len(terms) * high <= _LARGEST_DIAGRAM:
        encoder = "DECISION_DIAGRAM"
    else:
        encoder = "MIXED_RADIX" if len(terms) <= _MOST_TERMS_IN_MIXED_RADIX else "ADDER"
    _encode(solver, terms, high, unless, encoder)


def _fewer_terms(solver: SatSolver, terms: Terms) -> Terms:
    """New terms that weigh at least as much as these."""
    chunks = [terms[at : at + _MOST_TERMS] for at in range(0, len(terms), _MOST_TERMS)]
    digits = [digit for chunk in chunks for digit in _upper_bound(solver, chunk)]
    return _fewer_terms(solver, digits) if _MOST_TERMS < len(digits) < len(terms) else digits


def _upper_bound(solver: SatSolver, terms: Terms) -> Terms:
    """New binary digits, whose number is at least the weight of the terms."""
    places = range(sum(weight for _, weight in terms).bit_length())
    digits = [(solver.new_variable(), 1 << place) for place in places]
    complements = [(-digit, weight) for digit, weight in digits]
    _encode(solver, terms + complements, (1 << len(digits)) - 1, [], "ADDER")
    return digits


def _encode(solver: SatSolver, terms: Terms, high: int, unless: list[int], encoder: str) -> None:
    import pindakaas

    formula = pindakaas.CNF()
    inputs: list[Any] = list(formula.new_vars(len(terms)))
    total = sum(each * weight for each, (_, weight) in zip(inputs, terms, strict=True))
    formula.add_encoding(total <= high, encoder=getattr(pindakaas.Encoder, encoder))
    helpers = len(list(formula.variables())) - len(terms)
    ours = [0, *(literal for literal, _ in terms), *(solver.new_variable() for _ in range(helpers))]
    clauses = [list(map(int, clause)) for clause in formula.clauses()]
    del formula, inputs, total  # In a traceback they could be freed by another thread, which fails.
    solver.add_clauses([*(ours[v] if v > 0 else -ours[-v] for v in c), *unless] for c in clauses)
