"""Formulas with structure, as people write them: puzzles, circuits and feature models."""

from itertools import combinations, count, product


def random_clauses(rng, variables, number, width=3):
    every = range(1, variables + 1)
    return [[v * rng.choice((1, -1)) for v in rng.sample(every, width)] for _ in range(number)]


def at_most_one(literals):
    return [[-one, -other] for one, other in combinations(literals, 2)]


def exactly_one(literals):
    return [list(literals), *at_most_one(literals)]


def queens(n):
    cell = {(row, column): n * row + column + 1 for row, column in product(range(n), repeat=2)}
    clauses = [[cell[row, column] for column in range(n)] for row in range(n)]
    for (a, b), (c, d) in combinations(cell, 2):
        if a == c or b == d or abs(a - c) == abs(b - d):
            clauses.append([-cell[a, b], -cell[c, d]])
    return clauses


def sudoku(rng, clues):
    def holds(row, column, digit):
        return 81 * row + 9 * column + digit + 1

    nine, cells = range(9), list(product(range(9), repeat=2))
    groups = [[holds(*cell, digit) for digit in nine] for cell in cells]
    for i, digit in cells:
        groups.append([holds(i, j, digit) for j in nine])
        groups.append([holds(j, i, digit) for j in nine])
        groups.append([holds(i // 3 * 3 + j // 3, i % 3 * 3 + j % 3, digit) for j in nine])
    digits = rng.sample(nine, 9)
    given = [[holds(r, c, digits[(3 * r + r // 3 + c) % 9])] for r, c in rng.sample(cells, clues)]
    return [clause for group in groups for clause in exactly_one(group)] + given


def colorings(graph, colors):
    clauses = [
        clause
        for v in graph
        for clause in exactly_one(range(colors * v + 1, colors * v + colors + 1))
    ]
    for u, v in graph.edges:
        clauses += [[-colors * u - c, -colors * v - c] for c in range(1, colors + 1)]
    return clauses


def pigeons(holes):
    clauses = [[holes * p + h for h in range(1, holes + 1)] for p in range(holes + 1)]
    for hole in range(1, holes + 1):
        clauses += at_most_one([holes * p + hole for p in range(holes + 1)])
    return clauses


def factoring(number, bits):
    """A multiplier whose output is `number`. The first 2 * `bits` variables are its inputs."""
    fresh, clauses = count(2 * bits + 1), []

    def gate(function, *inputs):
        output = next(fresh)
        for values in product((False, True), repeat=len(inputs)):
            unless = [-each if value else each for each, value in zip(inputs, values, strict=True)]
            clauses.append([*unless, output if function(values) else -output])
        return output

    columns = [[] for _ in range(4 * bits)]
    for i, j in product(range(bits), repeat=2):
        columns[i + j].append(gate(all, i + 1, bits + j + 1))
    for place, column in enumerate(columns):
        while len(column) > 1:
            added, column[:3] = column[:3], []
            column.append(gate(lambda values: sum(values) % 2, *added))
            columns[place + 1].append(gate(lambda values: sum(values) > 1, *added))
        clauses += [[each if number >> place & 1 else -each] for each in column]
    return clauses


def feature_model(rng, features):
    """A tree with mandatory, optional and alternative children, and rules across it."""
    clauses, made, parent = [[1]], 1, 0
    while made < features:
        parent += 1
        children = range(made + 1, min(made + rng.randint(2, 5), features) + 1)
        made = children[-1]
        clauses += [[-child, parent] for child in children]
        if rng.random() < 0.4:
            clauses += [[-parent, *children], *at_most_one(children)]
        elif rng.random() < 0.5:
            clauses.append([-parent, children[0]])
    for _ in range(features // 4):
        one, other = rng.sample(range(features // 3, features + 1), 2)
        clauses.append([-one, other * rng.choice((1, 1, -1))])
    return clauses
