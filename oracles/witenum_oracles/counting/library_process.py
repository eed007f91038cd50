"""The program that runs Ganak or ApproxMC. It reads a task, and its last word is the count, in hex.

It imports nothing from this package, so that it starts in about a hundredth of a second.
"""

import marshal
import sys
from collections.abc import Iterator
from itertools import count, product
from typing import TypeAlias

Clauses: TypeAlias = list[list[int]]


def ganak(clauses: Clauses, variables: int, counted: list[int]) -> int:
    """The number of ways in which models set the `counted` variables."""
    import pyganak

    counter = pyganak.Counter()
    counter.new_vars(variables)
    counter.add_clauses(clauses)
    if len(counted) < variables:
        counter.set_sampling_set(counted)
    return int(counter.count())


def approxmc(clauses: Clauses, variables: int, counted: list[int], **accuracy: float) -> int:
    """pyapproxmc 4.4 forgets to double the count for each variable that it finds to be free.

    No variable is free if the count is odd. So each model is doubled, and one more is added.
    """
    import pyapproxmc

    is_model, doubling = variables + 1, variables + 2
    counter = pyapproxmc.Counter(**accuracy)
    counter.add_clauses([[-is_model, *clause] for clause in clauses])
    counter.add_clauses([[is_model, -each] for each in (*counted, doubling)])
    cell, hashes = counter.count([*counted, is_model, doubling])
    return int(cell << hashes) // 2


def totalizer(
    variables: list[int], most: int, helpers: Iterator[int], clauses: Clauses
) -> list[int]:
    """Output i is true exactly when more than i variables are, so Ganak needs no projection.

    With a projection and PySAT's `CardEnc.equals`, it takes over ten times as long.
    """
    if len(variables) == 1:
        return variables
    half = len(variables) // 2
    left = totalizer(variables[:half], most, helpers, clauses)
    right = totalizer(variables[half:], most, helpers, clauses)
    outputs = [next(helpers) for _ in range(min(len(left) + len(right), most))]
    for i, j in product(range(len(left) + 1), range(len(right) + 1)):
        if 0 < i + j <= len(outputs):
            reached = left[:i][-1:] + right[:j][-1:]
            clauses.append([*(-each for each in reached), outputs[i + j - 1]])
        if i + j < len(outputs):
            clauses.append([*left[i : i + 1], *right[j : j + 1], -outputs[i + j]])
    return outputs


def main() -> None:
    task = marshal.loads(sys.stdin.buffer.read())
    sys.path[:], clauses, variables, elements, defined, sizes, accuracy = task
    helpers = count(variables + 1)
    if sizes:
        smallest, largest = sizes
        more_than = totalizer(elements, largest + 1, helpers, clauses)
        clauses += [[each] for each in more_than[:smallest]]
        clauses += [[-each] for each in more_than[largest:]]
    added = range(variables + 1, next(helpers))
    variables += len(added)
    if accuracy:
        total = approxmc(clauses, variables, elements, **accuracy)
    else:
        total = ganak(clauses, variables, [*elements, *defined, *added])
    sys.stderr.write(f" {total:x}")


if __name__ == "__main__":
    main()
