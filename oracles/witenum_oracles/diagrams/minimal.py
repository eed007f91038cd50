"""The minimal solutions of a function, by the recursion of Rauzy (1993).

Let x be the top variable of f. The minimal solutions that lack x are those of f with x false. The
others are x and a minimal solution of f with x true, if that holds none of the former. Since whole
sets are compared, f needn't be monotone. Where it is monotone in x, a minimal solution can hold one
of the former only by being equal to it, which is far quicker to check.
"""

from collections import deque
from collections.abc import Container

from witenum_oracles.diagrams.families import NO_SETS, ONLY_EMPTY_SET, Families, Family
from witenum_oracles.diagrams.functions import Function, top_level
from witenum_oracles.work import Work

# About 200 bytes each, with the table that finds them.
_MOST_NODES = 2_000_000
_WORK_PER_NODE = 2


def minimal_solutions(
    families: Families, function: Function, most: int, monotone: Container[int]
) -> Work[Family]:
    """Those with at most `most` true variables. It raises MemoryError if they take too much.

    `monotone` has levels whose variable never makes the function false by becoming true.
    """
    rooms = yield from _rooms(function, most)
    minimal: dict[Function, Family] = {}
    for node in sorted(rooms, key=top_level, reverse=True):
        if not (children := node.cofactors()):
            minimal[node] = ONLY_EMPTY_SET if node.valid() else NO_SETS
            continue
        room = rooms[node]
        high, low = minimal[children[0]] if room else NO_SETS, minimal[children[1]]
        if families.sizes[low] >> room + 1:
            low = yield from families.without(low, NO_SETS, room)
        level = top_level(node)
        high = yield from families.without(high, low, room - 1, supersets=level not in monotone)
        minimal[node] = families.node(level, high, low)
        if len(families) > _MOST_NODES:
            raise MemoryError
        yield _WORK_PER_NODE
    return minimal[function]


def _rooms(function: Function, most: int) -> Work[dict[Function, int]]:
    """For each node within reach, how many more variables may be true on the best way to it."""
    rooms: dict[Function, int] = {}
    pending = deque([(function, most)])
    while pending:
        node, room = pending.popleft()
        if room >= 0 and node not in rooms:
            rooms[node] = room
            if children := node.cofactors():
                pending.append((children[0], room - 1))
                pending.appendleft((children[1], room))
            yield _WORK_PER_NODE
    return rooms
