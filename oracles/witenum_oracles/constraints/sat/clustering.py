"""The order in which to count the chosen elements.

A counter has a variable for "some of these neighboring inputs are true". If the neighbors are the
literals of one clause, a proof can use that variable to say that the clause spends one of the k
elements. On dominating sets that makes proofs two to three times shorter.
"""

import heapq
from collections import defaultdict

from witenum_oracles.constraints.model import Model
from witenum_oracles.protocols import Checkpoint

# Each step costs little, but a model with more clauses than this is too large for such proofs.
_MOST_CLAUSES = 20_000


def clustered(model: Model, checkpoint: Checkpoint) -> tuple[int, ...]:
    """Every selector. Greedily: those of the positive clause with the fewest still unplaced."""
    clauses = model.clauses if len(model.clauses) <= _MOST_CLAUSES else []
    unplaced = [set(c) for c in clauses if c and min(c) > 0 and max(c) <= model.elements]
    occurrences = defaultdict(list)
    for number, clause in enumerate(unplaced):
        checkpoint()
        for literal in clause:
            occurrences[literal].append(number)
    queue = sorted((len(clause), number) for number, clause in enumerate(unplaced))
    order: list[int] = []
    while queue:
        for literal in sorted(unplaced[heapq.heappop(queue)[1]]):
            checkpoint()
            order.append(literal)
            for number in occurrences[literal]:
                unplaced[number].remove(literal)
                heapq.heappush(queue, (len(unplaced[number]), number))
    return (*order, *(each for each in range(1, model.elements + 1) if each not in occurrences))
