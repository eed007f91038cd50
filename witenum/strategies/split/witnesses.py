"""The witnesses found so far, and the largest questions that avoid them."""

from collections import defaultdict
from collections.abc import Iterable
from random import Random

from witenum.strategies.split.tree import Block, Node, union
from witenum_oracles.subsets import EMPTY, Subset, highest, is_inside, members, single


class Witnesses:
    """Each element of each witness has a mark, and a set's marks are those of its elements.

    The marks of one witness are neighboring bits, with a spare bit above them. Adding 1 to every
    such group carries into a spare bit just where a group is full, so one addition tells whether a
    set holds any witness at all.
    """

    def __init__(self, elements: int, size: int, root: Block) -> None:
        self._elements = elements
        self._size = size
        self._root = root
        self._found: list[Subset] = []
        self._known: set[Subset] = set()
        self.confirmed: list[Subset] = []
        self._by_element: defaultdict[int, list[Subset]] = defaultdict(list)
        self._involved = EMPTY
        self._element_marks: defaultdict[int, int] = defaultdict(int)
        self._block_marks: dict[Block, int] = {}
        self._ones = self._spares = 0

    def __contains__(self, candidate: Subset) -> bool:
        return candidate in self._known

    def add(self, witness: Subset, *, confirmed: bool) -> None:
        if confirmed:
            self.confirmed.append(witness)
        first_mark = len(self._found) * (self._size + 1)
        self._ones |= single(first_mark)
        self._spares |= single(first_mark + self._size)
        for mark, element in enumerate(members(witness), first_mark):
            self._element_marks[element] |= single(mark)
            self._by_element[element].append(witness)
            for block in self._root.path_to(element):
                self._block_marks[block] = self._block_marks.get(block, 0) | single(mark)
        self._found.append(witness)
        self._known.add(witness)
        self._involved |= witness

    def one_inside(self, node: Node) -> Subset | None:
        """A known witness inside the node's union."""
        full = self._full_groups(self._node_marks(node))
        return self._found[highest(full) // (self._size + 1)] if full else None

    def confirmed_inside(self, outer: Subset) -> Subset | None:
        return next((each for each in self.confirmed if is_inside(each, outer)), None)

    def any_between(self, inner: Subset, outer: Subset) -> bool:
        around = self._by_element.get(highest(inner), ())
        return any(is_inside(inner, each) and is_inside(each, outer) for each in around)

    def largest_question(self, nodes: Iterable[Node], most: int, random: Random) -> Subset:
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

    def _node_marks(self, node: Node) -> int:
        marks = 0
        for block, _ in node:
            if block in self._block_marks:
                marks |= self._block_marks[block]
            elif involved := block.subset & self._involved:
                for element in members(involved):
                    marks |= self._element_marks[element]
        return marks
