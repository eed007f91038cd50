"""PySAT: solve, add a clause against the chosen elements, and solve again."""

from pysat.card import CardEnc, EncType
from pysat.formula import IDPool
from pysat.solvers import Solver

from benchmarks.peers.encodings import encode

# A solver, and how its counts are encoded unless it has them natively.
SETTINGS = {
    "Minicard": ("minicard", None),
    "Gluecard": ("gluecard4", None),
    "CaDiCaL, counter": ("cadical195", EncType.seqcounter),
    "CaDiCaL, totalizer": ("cadical195", EncType.kmtotalizer),
}


def with_blocking_loop(work, setting):
    name, counter = SETTINGS[setting]
    encoding = encode(work)
    pool = IDPool(start_from=encoding.variables + 1)
    with Solver(name=name, bootstrap_with=encoding.clauses) as solver:

        def at_most(literals, bound):
            if counter is None:
                solver.add_atmost(literals, bound)
            else:
                solver.append_formula(CardEnc.atmost(literals, bound, vpool=pool, encoding=counter))

        for literals in encoding.at_most_one:
            at_most(literals, 1)
        for literals, count in encoding.exactly:
            if count == 1:
                solver.add_clause(literals)
                at_most(literals, 1)
            elif counter is None:
                at_most(literals, count)
                at_most([-literal for literal in literals], len(literals) - count)
            else:
                solver.append_formula(CardEnc.equals(literals, count, vpool=pool, encoding=counter))
        found, elements, shift = [], work.elements, work.first_element - 1
        while solver.solve():
            true = [literal for literal in solver.get_model()[:elements] if literal > 0]
            solver.add_clause([-literal for literal in true])
            found.append([literal + shift for literal in true])
    return found
