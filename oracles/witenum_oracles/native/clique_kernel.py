"""Depth-first search for cliques, over bitsets of one anchor's forward neighbors at a time.

This is Chiba and Nishizeki's scheme. A bitset has at least two words.
"""

from typing import NamedTuple

import numpy as np

from witenum_oracles.graph import Vertices
from witenum_oracles.native.bitsets import Words, add, count, flip, lowest_bit, pop, population
from witenum_oracles.native.kernel import Flags, Numbers, Progress, write_row

# With fewer vertices than this still to pick, a coloring costs more than it prunes. Among more
# than a word of candidates, it pays from one fewer.
COLORING_PAYS_FROM = 5
BETWEEN_ANCHORS = -1


class Space(NamedTuple):
    starts: Numbers  # the forward graph
    targets: Vertices
    allowed: Flags
    size: int  # how many vertices to pick
    stop_anchor: int
    position: Numbers  # the anchor, the depth, and the number of words in a bitset
    picks: Numbers  # the anchor, a vertex for each depth, and the held vertices
    local: Vertices  # local number -> vertex, ascending
    number: Vertices  # vertex -> local number, or -1
    adjacent: Words  # local number -> its neighbors with higher numbers
    candidates: Words  # depth -> who is adjacent to every pick so far, and not yet tried
    gathered: Numbers  # room for one vertex's neighbors
    scratch: Words  # two bitsets


def advance(space: Space, rows: Vertices, found: int, enough: int, work: int) -> Progress:
    starts, size, position, picks = space.starts, space.size, space.position, space.picks
    adjacent, candidates = space.adjacent, space.candidates
    anchor, depth, words = position[0], position[1], position[2]
    counting = len(rows) == 0
    while found < enough and work > 0:
        missing = size - 1 - depth
        if depth == BETWEEN_ANCHORS:
            anchor += 1
            work -= 1
            if anchor == space.stop_anchor:
                return found, work, True
            if space.allowed[anchor] and starts[anchor + 1] - starts[anchor] >= size - 1:
                picks[0] = anchor
                if size == 1:
                    write_row(rows, found, picks)
                    found += 1
                elif size == 3 and counting:
                    triangles, steps = _count_at(space, anchor)
                    found += triangles
                    work -= steps
                else:
                    words, steps = _enter(space, anchor)
                    work -= steps
                    depth = 0
            continue
        available = count(candidates, depth, words)
        work -= (available + 4) * words
        if available < missing:
            depth -= 1
        elif missing == 1 and counting:
            found += available
            depth -= 1
        elif missing == 1:
            for _ in range(min(available, enough - found)):
                picks[depth + 1] = space.local[pop(candidates, depth, words)]
                write_row(rows, found, picks)
                found += 1
        elif missing == 2 and counting:
            found += _count_edges(candidates, depth, words, adjacent)
            depth -= 1
        elif missing == 3 and counting and words == 2:
            found += _count_triangles(candidates[depth, 0], candidates[depth, 1], adjacent)
            work -= available * available // 2
            depth -= 1
        elif missing + (available > 64) >= COLORING_PAYS_FROM and has_coloring(
            missing - 1, candidates, depth, words, adjacent, space.scratch
        ):
            depth -= 1
        else:
            pick = pop(candidates, depth, words)
            picks[depth + 1] = space.local[pick]
            for word in range(words):
                candidates[depth + 1, word] = candidates[depth, word] & adjacent[pick, word]
            depth += 1
    position[0], position[1], position[2] = anchor, depth, words
    return found, work, False


def _enter(space: Space, anchor: int) -> tuple[int, int]:
    """Number the anchor's forward neighbors; return the words in a bitset, and the work done."""
    starts, targets, local, number = space.starts, space.targets, space.local, space.number
    adjacent, gathered = space.adjacent, space.gathered
    numbered = 0
    for arc in range(starts[anchor], starts[anchor + 1]):
        vertex = targets[arc]
        if space.allowed[vertex]:
            local[numbered], number[vertex] = vertex, numbered
            numbered += 1
    words = max(2, (numbered + 63) // 64)
    steps = starts[anchor + 1] - starts[anchor]
    for word in range(words):
        space.candidates[0, word] = 0
        for one in range(numbered):
            adjacent[one, word] = 0
    for one in range(numbered):
        add(space.candidates, 0, one)
        if space.size == 2:
            continue
        first, stop = starts[local[one]], starts[local[one] + 1]
        steps += stop - first + words
        # Gathered without a branch, which the processor would often mispredict.
        filled = np.uint64(0)
        for arc in range(first, stop):
            other = gathered[filled] = number[np.uint32(targets[np.uint64(arc)])]
            filled += np.uint64(other >= 0)
        for place in range(filled):
            other = gathered[place]
            add(adjacent, min(one, other), max(one, other))
    for one in range(numbered):
        number[local[one]] = -1
    return words, steps


def _count_at(space: Space, anchor: int) -> tuple[int, int]:
    """The anchor's triangles, which need no bitsets, and the work done."""
    starts, targets, number = space.starts, space.targets, space.number
    later = targets[starts[anchor] : starts[anchor + 1]]
    for vertex in later:
        number[vertex] = 0 if space.allowed[vertex] else -1
    triangles, steps = 0, len(later)
    for vertex in later:
        if space.allowed[vertex]:
            steps += starts[vertex + 1] - starts[vertex]
            for arc in range(starts[vertex], starts[vertex + 1]):
                triangles += number[np.uint32(targets[np.uint64(arc)])] + 1
    for vertex in later:
        number[vertex] = -1
    return triangles, steps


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


def has_coloring(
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
            vertex = pop(scratch, fitting, words)
            if vertex < 0:
                break
            flip(scratch, uncolored, vertex)
            for word in range(words):
                scratch[fitting, word] &= ~adjacent[vertex, word]
    return count(scratch, uncolored, words) == 0
