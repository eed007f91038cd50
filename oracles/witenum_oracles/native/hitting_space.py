"""The state of a search for minimal hitting sets. An element is free until picked or barred."""

from typing import NamedTuple

from witenum_oracles.graph import Vertices
from witenum_oracles.native.bitsets import Words
from witenum_oracles.native.families import Family
from witenum_oracles.native.kernel import Flags, Lists, Numbers

# The entries of `position`. EMPTIED says that an unhit set has no free element left.
DEPTH, BARRED, EMPTIED, BRANCHES, STAMP = ENTRIES = range(5)


class Space(NamedTuple):
    family: Family
    rivals: Lists  # element -> those that no witness holds together with it
    held: Vertices
    smallest: int
    size: int
    part: int
    parts: int
    shared_picks: int  # every part tries these first picks; then they take branches in turn
    position: Numbers
    free: Flags
    barred: Vertices  # a stack
    width: Vertices  # unhit set -> its free elements

    # Bitsets of sets.
    unhit: Words
    hit_once: Words
    watched: Words  # as a table of one row
    # For undoing a pick: block -> the sets that it was the first to hit, and the second.
    first_hits: Words
    second_hits: Words
    watches: Vertices  # pick -> the critical set that it watches
    watchers: Vertices  # watched set -> its pick

    # By depth.
    picks: Numbers
    unhit_counts: Numbers
    first_words: Numbers  # no earlier word of `unhit` has a set
    heights: Numbers  # the height of `barred` on arrival
    cursors: Numbers  # the range of the family's members that is left to try
    stops: Numbers
    bound_due: Numbers  # the depth from which the lower bound is worth another look

    # For the lower bound.
    stamps: Numbers  # element -> the last packing that it was in
    tally: Numbers  # gain -> how many free elements have it; all zeros between uses
