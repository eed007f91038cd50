"""Growing a question out of the tree's blocks, around the sets that it must not hold."""

from collections import defaultdict
from collections.abc import Iterable
from random import Random

from witenum.strategies.split.one_size.tree import Block, TreeNode, union
from witenum_oracles.set_index import SubsetIndex
from witenum_oracles.subsets import EMPTY, Subset, highest, members, single


class Marks:
    """Each element of each witness has a mark, and a set's marks are those of its elements.

    The marks of one witness are neighboring bits, with a spare bit above them. Adding 1 to every
    such group carries into a spare bit just where a group is full, so one addition tells whether a
    set holds any witness at all.
    """

    def __init__(self, avoided: SubsetIndex, elements: int, size: int, root: Block) -> None:
        self._avoided = avoided
        self._elements = elements
        self._size = size
        self._root = root
        self._element_marks: defaultdict[int, int] = defaultdict(int)
        self._block_marks: dict[Block, int] = {}
        self._ones = self._spares = 0

    def add(self, witness: Subset) -> None:
        first_mark = len(self._avoided.sets) * (self._size + 1)
        self._avoided.add(witness)
        self._ones |= single(first_mark)
        self._spares |= single(first_mark + self._size)
        for mark, element in enumerate(members(witness), first_mark):
            self._element_marks[element] |= single(mark)
            for block in self._root.path_to(element):
                self._block_marks[block] = self._block_marks.get(block, 0) | single(mark)

    def one_inside(self, node: TreeNode) -> Subset | None:
        """A known witness inside the node's union."""
        full = self._full_groups(self._node_marks(node))
        return self._avoided.sets[highest(full) // (self._size + 1)] if full else None

    def largest_question(self, nodes: Iterable[TreeNode], most: int, random: Random) -> Subset:
        """A set that holds no known witness, and would with one more element, or has `most`.

        It takes in as many of the nodes as it can, and then whole blocks, coarse to fine, so that
        a no clears whole nodes of the tree.
        """
        question, marks = EMPTY, 0

        def takes(elements: Subset, their_marks: int) -> bool:
            nonlocal question, marks
            if self._full_groups(marks | their_marks):
                return False
            if limited and (question | elements).bit_count() > most:
                return False
            question, marks = question | elements, marks | their_marks
            return True

        limited = most < self._elements
        for node in nodes:
            takes(union(node), self._node_marks(node))
        level = [self._root]
        while level and question.bit_count() < most:
            random.shuffle(level)
            refused = [b for b in level if not takes(b.subset, self._block_marks.get(b, 0))]
            level = [half for block in refused if block.size > 1 for half in block.halves]
        return question

    def _full_groups(self, marks: int) -> int:
        return (marks + self._ones) & self._spares

    def _node_marks(self, node: TreeNode) -> int:
        marks = 0
        for block, _ in node:
            if block in self._block_marks:
                marks |= self._block_marks[block]
            elif involved := block.subset & self._avoided.involved:
                for element in members(involved):
                    marks |= self._element_marks[element]
        return marks
