"""Families of sets in arrays, to be hit by a kernel. None takes more room than its members."""

from collections.abc import Sequence
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from witenum_oracles.graph import Graph
from witenum_oracles.native.bitsets import Words
from witenum_oracles.native.kernel import Flags, Lists, Numbers
from witenum_oracles.protocols import Checkpoint

_PER_CHECKPOINT = 10_000


class Family(NamedTuple):
    """Narrower sets come first."""

    members: Lists  # set -> its elements, once each, in the order to try them
    # Each element's sets as a bitset: the places of its nonzero words, and those words.
    blocks: Lists
    masks: Words


class Sets(NamedTuple):
    lists: Lists
    # Every element, the commonest first, and the family in that order.
    order: Numbers
    family: Family


def prepared(elements: int, lists: Lists, checkpoint: Checkpoint) -> Sets:
    order = np.argsort(-np.bincount(lists.items, minlength=elements), kind="stable")
    return Sets(lists, order, indexed(lists, order, checkpoint))


def as_lists(sets: Sequence[Sequence[int]], checkpoint: Checkpoint) -> Lists:
    pieces = [np.empty(0, np.int32)]
    for first in range(0, len(sets), _PER_CHECKPOINT):
        checkpoint()
        some = chain.from_iterable(sets[first : first + _PER_CHECKPOINT])
        pieces.append(np.fromiter(some, np.int32))
    lengths = np.fromiter(map(len, sets), np.int64, len(sets))
    return Lists(np.append(0, np.cumsum(lengths)), np.concatenate(pieces))


def closed_neighborhoods(graph: Graph) -> Lists:
    vertices = np.arange(graph.order + 1)
    items = np.insert(graph.targets, graph.starts[:-1], vertices[:-1])
    return Lists(graph.starts + vertices, items)


def edges(graph: Graph) -> Lists:
    tails = graph.tails
    ends = np.column_stack([tails, graph.targets])[tails < graph.targets].ravel()
    return Lists(np.arange(0, len(ends) + 1, 2), ends)


def indexed(sets: Lists, order: Numbers, checkpoint: Checkpoint) -> Family:
    """`order` has every element, in the order to try them."""
    lengths, elements = np.diff(sets.starts), len(order)
    numbers = np.argsort(np.argsort(lengths, kind="stable"))
    owners, ranks = _sorted_pairs(np.repeat(numbers, lengths), np.argsort(order)[sets.items])
    items = order[ranks]
    members = _grouped(len(lengths), owners, items)
    checkpoint()
    items, owners = _sorted_pairs(items, owners)
    checkpoint()
    words = owners >> 6
    firsts = np.flatnonzero(np.diff(items, prepend=-1) | np.diff(words, prepend=-1))
    masks = np.bitwise_or.reduceat(1 << (owners & 63), firsts)
    return Family(members, _grouped(elements, items[firsts], words[firsts]), masks)


def one_minimal_hitting_set(
    sets: Lists, allowed: Flags, order: Numbers, checkpoint: Checkpoint
) -> Flags:
    """From all the allowed elements, drop in this order each that no set needs."""
    owners = np.repeat(np.arange(len(sets.starts) - 1), np.diff(sets.starts))
    usable = allowed[sets.items]
    ranks, owners = _sorted_pairs(np.argsort(order)[sets.items[usable]], owners[usable])
    sets_of = _grouped(len(order), ranks, owners)
    left = np.bincount(owners).tolist()
    kept = np.zeros(len(order), np.bool_)
    for rank, (first, stop) in enumerate(pairwise(sets_of.starts.tolist())):
        checkpoint()
        its_sets = sets_of.items[first:stop].tolist()
        if 1 in map(left.__getitem__, its_sets):
            kept[order[rank]] = True
        else:
            for each in its_sets:
                left[each] -= 1
    return kept


def _sorted_pairs(firsts: Numbers, seconds: Numbers) -> tuple[Numbers, Numbers]:
    """Each pair once."""
    pairs = firsts << 32
    pairs |= seconds
    pairs.sort()
    pairs = pairs[np.diff(pairs, prepend=-1) != 0]
    return pairs >> 32, pairs & 0xFFFFFFFF


def _grouped(count: int, ascending_keys: Numbers, items: Numbers) -> Lists:
    return Lists(ascending_keys.searchsorted(np.arange(count + 1)), items.astype(np.int32))
