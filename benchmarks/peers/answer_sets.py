"""clingo, both as a solver that guesses a set and as a grounder that joins edges."""

from itertools import combinations, pairwise

import clingo

_GUESS = "{{ in(V) : vertex(V) }} = {k}. #show in/1."
_POSITIONS = """
    {{ at(P, V) : vertex(V) }} = 1 :- P = 1..{k}.
    :- vertex(V), 2 {{ at(P, V) }}.
    :- at(P, V), P < {k}, not at(P + 1, U) : edge(V, U).
    :- at(P, V), P > 1, not at(P - 1, U) : edge(V, U).
    in(V) :- at(P, V). #show in/1.
"""
_PROGRAMS = {
    "clique": _GUESS + ":- in(U), in(V), U < V, not edge(U, V).",
    "path": _POSITIONS,
    "cycle": _POSITIONS + ":- at({k}, V), not at(1, U) : edge(V, U).",
    "dominating_set": _GUESS + ":- vertex(V), not in(V), not in(U) : edge(V, U).",
    "from_cnf": _GUESS,
}


def with_clingo(work):
    # Projection keeps a set from being listed once for each order, and only slows the others.
    projected = ["--project"] if work.problem in ("path", "cycle") else []
    control = _grounded(work, _PROGRAMS[work.problem].format(k=work.k), *projected)
    # Reading a symbol's number is slow from Python, so each is read once.
    atoms = control.symbolic_atoms.by_signature("in", 1)
    number = {atom.symbol: atom.symbol.arguments[0].number for atom in atoms}.__getitem__
    found = []
    control.solve(on_model=lambda model: found.append([*map(number, model.symbols(shown=True))]))
    return found


def with_clingo_join(work):
    names = [f"V{place}" for place in range(work.k)]
    if work.problem == "clique":
        body = [f"up({u}, {v})" for u, v in combinations(names, 2)]
    else:
        body = [f"edge({u}, {v})" for u, v in pairwise(names)]
        body += [f"{u} != {v}" for u, v in combinations(names, 2)]
        if work.problem == "path":
            body.append(f"V0 < {names[-1]}")
        else:
            body += [f"up(V0, {names[-1]})", f"V1 < {names[-1]}", *(f"V0 < {v}" for v in names[1:])]
    rule = f"up(U, V) :- edge(U, V), U < V. copy({', '.join(names)}) :- {', '.join(body)}."
    control = _grounded(work, rule)  # Its atoms are freed with it.
    copies = control.symbolic_atoms.by_signature("copy", work.k)
    # Parsing an atom's text is quicker than asking for its arguments one by one.
    return {frozenset(map(int, str(atom.symbol)[5:-1].split(","))) for atom in copies}


def _grounded(work, program, *options):
    if work.problem == "from_cnf":
        facts = [f"vertex(1..{work.elements})."] + [
            ":- " + ", ".join(f"not in({v})" if v > 0 else f"in({-v})" for v in clause) + "."
            for clause in work.data
        ]
    else:
        facts = [f"vertex(0..{work.elements - 1})."]
        facts += [f"edge({u}, {v}). edge({v}, {u})." for u, v in work.data.edges]
    control = clingo.Control(["--models=0", "--warn=none", *options])
    control.add("\n".join([*facts, program]))
    control.ground()
    return control
