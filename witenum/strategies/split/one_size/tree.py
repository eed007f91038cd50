"""The tree of candidate sets. A node's children partition it, so none is missed or repeated."""

from collections.abc import Iterator
from functools import cached_property
from typing import TypeAlias

from witenum_oracles.subsets import EMPTY, Subset, single, subset_of


class Block:
    """A run of the shuffled universe. Nodes share their blocks, and so what is known of them."""

    def __init__(self, elements: list[int]) -> None:
        self.elements = elements
        self.size = len(elements)
        self.subset = subset_of(elements)

    @cached_property
    def halves(self) -> tuple["Block", "Block"]:
        middle = self.size // 2
        return Block(self.elements[:middle]), Block(self.elements[middle:])

    def path_to(self, element: int) -> Iterator["Block"]:
        """This block and its ever smaller halves, for as long as they hold `element`."""
        if self.subset & single(element):
            yield self
            for half in self.halves if self.size > 1 else ():
                yield from half.path_to(element)

    def around(self, element: int) -> tuple["Block", "Block"]:
        return Block([element]), Block([other for other in self.elements if other != element])


# Disjoint blocks, each with a count above 0: the sets that take that many elements from each.
TreeNode: TypeAlias = tuple[tuple[Block, int], ...]


def union(node: TreeNode) -> Subset:
    elements = EMPTY
    for block, _ in node:
        elements |= block.subset
    return elements


def open_blocks(node: TreeNode) -> list[Block]:
    """The blocks that still offer a choice. A node without any stands for one set, its union."""
    return [block for block, count in node if count < block.size]


def children(node: TreeNode, block: Block, sides: tuple[Block, Block]) -> Iterator[TreeNode]:
    """Cut one block in two: a child for each way to share its count between the sides."""
    others = tuple(entry for entry in node if entry[0] is not block)
    count = next(count for candidate, count in node if candidate is block)
    first, second = sides
    for share in range(max(0, count - second.size), min(count, first.size) + 1):
        shares = ((first, share), (second, count - share))
        yield (*others, *(entry for entry in shares if entry[1]))
