"""Bron and Kerbosch's search for maximal cliques, with the pivots of Tomita, Tanaka and Takahashi.

As Eppstein, Löffler and Strash do, it takes one anchor at a time, whose few forward neighbors are
the candidates. A clique is maximal once no candidate is left, and no vertex that is adjacent to all
of it was passed over. Those are in a bitset if they are forward neighbors, and else in a list.
"""

from typing import NamedTuple

import numpy as np

from witenum_oracles.graph import Vertices
from witenum_oracles.native.bitsets import Words, add, count, flip, has, lowest_bit, pop, population
from witenum_oracles.native.clique_kernel import BETWEEN_ANCHORS, COLORING_PAYS_FROM, has_coloring
from witenum_oracles.native.kernel import Flags, Lists, Numbers, Progress, append_witness, widened


class Space(NamedTuple):
    neighbors: Lists
    forward: Lists
    present: Flags  # the common neighbors of the held vertices
    allowed: Flags
    anchors: Vertices
    held: int  # how many
    smallest: int
    size: int
    position: Numbers  # the anchors begun, the depth, and the number of words in a bitset
    picks: Numbers  # the held vertices, the anchor, and a vertex for each depth
    local: Vertices  # local number -> vertex, for the forward neighbors
    number: Vertices  # vertex -> local number, or -1
    adjacent: Words  # local number -> its neighbors among the forward ones
    earlier: Vertices  # the local numbers of the anchor's other neighbors
    # By depth, of those that are adjacent to every pick so far.
    earlier_counts: Numbers  # they come first in `earlier`
    candidates: Words
    passed: Words
    branches: Words  # the candidates that are still to be picked there
    gathered: Numbers  # room for one vertex's neighbors
    scratch: Words  # two bitsets


def advance(space: Space, rows: Vertices, found: int, enough: int, work: int) -> Progress:
    position = space.position
    begun, depth, words = position[0], position[1], position[2]
    while found < enough and work > 0:
        if depth == BETWEEN_ANCHORS:
            if begun == len(space.anchors):
                return found, work, True
            words, steps = _enter(space, widened(space.anchors[begun]))
            begun += 1
        else:
            pick = pop(space.branches, depth, words)
            if pick < 0:
                depth -= 1
                continue
            steps = _pick(space, depth, words, pick)
        depth += 1
        picked, available = space.held + 1 + depth, count(space.candidates, depth, words)
        work -= steps + 10
        if available and picked < space.size and picked + available >= space.smallest:
            work -= _branch(space, depth, words, available)
            continue
        is_maximal = not (
            available or space.earlier_counts[depth] or count(space.passed, depth, words)
        )
        if is_maximal and picked >= space.smallest:
            found = append_witness(rows, found, space.picks, picked)
            work -= picked
        depth -= 1
    position[0], position[1], position[2] = begun, depth, words
    return found, work, False


def _enter(space: Space, anchor: int) -> tuple[int, int]:
    """Number the anchor's neighbors; return the words in a bitset, and the work done."""
    forward, neighbors, local, number = space.forward, space.neighbors, space.local, space.number
    space.picks[space.held] = anchor
    later = earlier = 0
    for vertex in forward.items[forward.starts[anchor] : forward.starts[anchor + 1]]:
        if space.present[vertex]:
            local[later], number[vertex] = vertex, later
            later += 1
    words, steps = (later + 63) // 64, neighbors.starts[anchor + 1] - neighbors.starts[anchor]
    for word in range(words):
        space.candidates[0, word] = space.passed[0, word] = 0
        for one in range(later):
            space.adjacent[one, word] = 0
    for one in range(later):
        add(space.candidates if space.allowed[local[one]] else space.passed, 0, one)
        steps += _link(space, widened(local[one]), one, True)
    for vertex in neighbors.items[neighbors.starts[anchor] : neighbors.starts[anchor + 1]]:
        if space.present[vertex] and number[vertex] < 0:
            one = later + earlier
            for word in range(words):
                space.adjacent[one, word] = 0
            steps += _link(space, widened(vertex), one, False) if later else 0
            # One with no candidate beside it matters only to the clique of no candidates.
            if not earlier or count(space.adjacent, one, words):
                space.earlier[earlier] = one
                earlier += 1
    space.earlier_counts[0] = earlier
    for one in range(later):
        number[local[one]] = -1
    return words, steps


def _link(space: Space, vertex: int, one: int, both_ways: bool) -> int:
    """Enter the edges from this neighbor of the anchor to its forward ones. Return the work."""
    first, stop = space.forward.starts[vertex], space.forward.starts[vertex + 1]
    gathered, filled = space.gathered, np.uint64(0)
    # Without a branch, which the processor would often mispredict.
    for arc in range(first, stop):
        other = gathered[filled] = space.number[np.uint32(space.forward.items[np.uint64(arc)])]
        filled += np.uint64(other >= 0)
    for place in range(filled):
        add(space.adjacent, one, gathered[place])
        if both_ways:
            add(space.adjacent, gathered[place], one)
    return int(stop - first)


def _pick(space: Space, depth: int, words: int, pick: int) -> int:
    """Fill in the next depth, and pass over the pick at this one. Return the work done."""
    earlier, adjacent = space.earlier, space.adjacent
    space.picks[space.held + 1 + depth] = space.local[pick]
    for word in range(words):
        space.candidates[depth + 1, word] = space.candidates[depth, word] & adjacent[pick, word]
        space.passed[depth + 1, word] = space.passed[depth, word] & adjacent[pick, word]
    flip(space.candidates, depth, pick)
    flip(space.passed, depth, pick)
    kept = 0
    for place in range(space.earlier_counts[depth]):
        one = earlier[np.uint64(place)]
        if has(adjacent, widened(one), pick):
            earlier[np.uint64(place)], earlier[np.uint64(kept)] = earlier[np.uint64(kept)], one
            kept += 1
    space.earlier_counts[depth + 1] = kept
    return int(2 * words + space.earlier_counts[depth])


def _branch(space: Space, depth: int, words: int, available: int) -> int:
    """Choose the candidates to pick at this depth. Return the work done.

    A maximal clique holds a vertex that isn't adjacent to the pivot, or the pivot could join it.
    So the best pivot has the most neighbors among the candidates.
    """
    pivot, most, fewest, seen = 0, -1, available, space.earlier_counts[depth]
    for place in range(seen):
        one = widened(space.earlier[np.uint64(place)])
        degree = _degree(space, depth, words, one)
        if degree > most:
            pivot, most = one, degree
    for word in range(words):
        rest = space.candidates[depth, word] | space.passed[depth, word]
        while rest and most < available:
            one = word * 64 + lowest_bit(rest)
            rest &= rest - 1
            degree = _degree(space, depth, words, one)
            seen += 1
            if degree > most:
                pivot, most = one, degree
            if has(space.candidates, depth, one):
                fewest = min(fewest, degree)
    picked = space.held + 1 + depth
    # A pick removes itself and its non-neighbors from the candidates, which must all go.
    too_large = (space.size - picked) * (available - fewest) < available
    hopeless = too_large or (
        space.smallest - picked >= COLORING_PAYS_FROM
        and has_coloring(
            space.smallest - picked - 1,
            space.candidates,
            depth,
            words,
            space.adjacent,
            space.scratch,
        )
    )
    for word in range(words):
        apart = space.candidates[depth, word] & ~space.adjacent[pivot, word]
        space.branches[depth, word] = 0 if hopeless else apart
    return int(seen * (words + 1))


def _degree(space: Space, depth: int, words: int, one: int) -> int:
    """How many of the candidates are adjacent to this one."""
    total = 0
    for word in range(words):
        neighbors = space.adjacent[np.uint64(one), np.uint64(word)]
        total += population(space.candidates[np.uint64(depth), np.uint64(word)] & neighbors)
    return total
