"""Depth-first search for cliques, over bitsets of one anchor's forward neighbors at a time.

This is Chiba and Nishizeki's scheme. All of its state is in a `Workspace`, so it returns to Python
after bounded work and goes on later: that is where limits and Ctrl-C act. A bitset is a row of
64-bit words, at least two. Hot indices are cast to unsigned, which spares Numba's test for a
negative one.
"""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from witenum_oracles.graph import Graph, Vertices
from witenum_oracles.native.jit import compiled, inlined, lowest_bit, population

Words: TypeAlias = NDArray[np.int64]

# Word operations in one call: some tens of milliseconds.
_WORK_A_CALL = 10_000_000
# With fewer vertices than this still to pick, a coloring costs more than it prunes.
_COLORING_PAYS_FROM = 4
_BETWEEN_ANCHORS = -1


class Workspace(NamedTuple):
    position: Words  # the anchor, the depth, and the number of words in a bitset
    local: Vertices  # local number -> vertex, ascending
    number: Vertices  # vertex -> local number, or -1
    adjacent: Words  # local number -> its neighbors with higher numbers
    candidates: Words  # depth -> who is adjacent to every pick so far, and not yet tried
    picks: Words  # depth -> local number
    scratch: Words  # two bitsets


def workspace(forward: Graph, size: int, first_anchor: int) -> Workspace:
    widest = int(forward.degrees.max(initial=0))
    words = widest // 64 + 2
    return Workspace(
        position=np.array([first_anchor - 1, _BETWEEN_ANCHORS, 0], np.int64),
        local=np.empty(widest, np.int32),
        number=np.full(forward.order, -1, np.int32),
        adjacent=np.empty((widest, words), np.int64),
        candidates=np.empty((size, words), np.int64),
        picks=np.empty(max(size, widest + 1), np.int64),
        scratch=np.empty((2, words), np.int64),
    )


@compiled
def advance(
    starts: Words,
    targets: Vertices,
    allowed: NDArray[np.bool_],
    size: int,
    stop_anchor: int,
    space: Workspace,
    rows: Vertices,
    enough: int,
) -> tuple[int, bool]:
    """Search on for cliques of two or more allowed vertices; return how many, and whether it ended.

    It pauses once it has `enough`. `rows` is empty to count, or else it has room for `enough`
    cliques and for one more for each local vertex.
    """
    position, local, _, adjacent, candidates, picks, scratch = space
    anchor, depth, words = position[0], position[1], position[2]
    counting = len(rows) == 0
    found = work = 0
    while found < enough and work < _WORK_A_CALL:
        missing = size - 1 - depth
        if depth == _BETWEEN_ANCHORS:
            anchor += 1
            if anchor == stop_anchor:
                return found, True
            if allowed[anchor] and starts[anchor + 1] - starts[anchor] >= size - 1:
                words, steps = _enter(starts, targets, allowed, anchor, space)
                work += steps
                depth = 0
            continue
        available = _count(candidates, depth, words)
        work += (available + 4) * words
        if available < missing:
            depth -= 1
        elif missing == 1:
            if not counting:
                _write(candidates, depth, words, picks, local, anchor, rows, found)
            found += available
            depth -= 1
        elif missing == 2 and counting:
            found += _count_edges(candidates, depth, words, adjacent)
            depth -= 1
        elif missing == 3 and counting and words == 2:
            found += _count_triangles(candidates[depth, 0], candidates[depth, 1], adjacent)
            work += available * available // 2
            depth -= 1
        elif missing >= _COLORING_PAYS_FROM and _has_coloring(
            missing - 1, candidates, depth, words, adjacent, scratch
        ):
            depth -= 1
        else:
            pick = picks[depth] = _pop(candidates, depth, words)
            for word in range(words):
                candidates[depth + 1, word] = candidates[depth, word] & adjacent[pick, word]
            depth += 1
    position[0], position[1], position[2] = anchor, depth, words
    return found, False


@compiled
def _enter(
    starts: Words, targets: Vertices, allowed: NDArray[np.bool_], anchor: int, space: Workspace
) -> tuple[int, int]:
    """Number the anchor's forward neighbors; return the words in a bitset, and the work done."""
    local, number, adjacent, candidates = (
        space.local,
        space.number,
        space.adjacent,
        space.candidates,
    )
    picks = space.picks  # Free between anchors.
    count = steps = 0
    for vertex in targets[starts[anchor] : starts[anchor + 1]]:
        if allowed[vertex]:
            local[count], number[vertex] = vertex, count
            count += 1
    words = max(2, (count + 63) // 64)
    for word in range(words):
        candidates[0, word] = 0
        for one in range(count):
            adjacent[one, word] = 0
    for one in range(count):
        _add(candidates, 0, one)
        first, stop = starts[local[one]], starts[local[one] + 1]
        steps += stop - first + words
        # Gathered without a branch, which the processor would often mispredict.
        gathered = np.uint64(0)
        for arc in range(first, stop):
            other = picks[gathered] = number[np.uint32(targets[np.uint64(arc)])]
            gathered += np.uint64(other >= 0)
        for place in range(gathered):
            other = picks[place]
            _add(adjacent, min(one, other), max(one, other))
    for one in range(count):
        number[local[one]] = -1
    return words, steps


@inlined
def _add(sets: Words, row: int, member: int) -> None:
    sets[np.uint64(row), np.uint64(member >> 6)] |= 1 << (member & 63)


@inlined
def _count(sets: Words, row: int, words: int) -> int:
    total = 0
    for word in range(words):
        total += population(sets[row, word])
    return total


@inlined
def _pop(sets: Words, row: int, words: int) -> int:
    """Remove and return the lowest member, or -1."""
    word = 0
    while word < words and sets[row, word] == 0:
        word += 1
    member = -1
    if word < words:
        member = word * 64 + lowest_bit(sets[row, word])
        sets[row, word] &= sets[row, word] - 1
    return member


@inlined
def _count_edges(sets: Words, row: int, words: int, adjacent: Words) -> int:
    total = 0
    for word in range(words):
        rest = sets[row, word]
        while rest:
            vertex = word * 64 + lowest_bit(rest)
            rest &= rest - 1
            for later in range(word, words):
                total += population(sets[row, later] & adjacent[vertex, later])
    return total


@compiled
def _count_triangles(low: int, high: int, adjacent: Words) -> int:
    """The triangles in a set of two words. It stays in registers, and most sets are this small."""
    total = 0
    for offset, firsts in ((0, low), (64, high)):
        while firsts:
            first = np.uint64(offset + lowest_bit(firsts))
            firsts &= firsts - 1
            lows, highs = low & adjacent[first, 0], high & adjacent[first, 1]
            while lows:
                second = np.uint64(lowest_bit(lows))
                lows &= lows - 1
                total += population(lows & adjacent[second, 0])
                total += population(highs & adjacent[second, 1])
            while highs & (highs - 1):
                second = np.uint64(64 + lowest_bit(highs))
                highs &= highs - 1
                total += population(highs & adjacent[second, 1])
    return total


@compiled
def _has_coloring(
    colors: int, sets: Words, row: int, words: int, adjacent: Words, scratch: Words
) -> bool:
    """Does a greedy coloring of the set get by with so few colors? Then no clique is larger."""
    uncolored, fitting = 0, 1
    for word in range(words):
        scratch[uncolored, word] = sets[row, word]
    for _ in range(colors):
        for word in range(words):
            scratch[fitting, word] = scratch[uncolored, word]
        while True:
            vertex = _pop(scratch, fitting, words)
            if vertex < 0:
                break
            scratch[uncolored, vertex >> 6] ^= 1 << (vertex & 63)
            for word in range(words):
                scratch[fitting, word] &= ~adjacent[vertex, word]
    return _count(scratch, uncolored, words) == 0


@inlined
def _write(
    candidates: Words,
    depth: int,
    words: int,
    picks: Words,
    local: Vertices,
    anchor: int,
    rows: Vertices,
    first_row: int,
) -> None:
    """Write a clique for each candidate. Only the anchor needs sorting in."""
    for row in range(first_row, first_row + _count(candidates, depth, words)):
        picks[depth] = _pop(candidates, depth, words)
        place = 0
        for level in range(depth + 1):
            vertex = local[picks[level]]
            rows[row, level + (vertex > anchor)] = vertex
            place += vertex < anchor
        rows[row, place] = anchor
