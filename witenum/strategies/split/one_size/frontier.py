"""The nodes of the tree that are not settled yet."""

from collections.abc import Callable
from math import comb, prod

from witenum.strategies.split.one_size.state import SearchState
from witenum.strategies.split.one_size.tree import Block, TreeNode, children, open_blocks, union
from witenum.strategies.tasks import Actions, Pause
from witenum_oracles.subsets import Subset, highest, members

# Halving makes exponentially many nodes in k. Above this size that costs too much time, and the
# tree branches on the known witnesses' elements instead, at the price of more calls.
_LARGEST_SIZE_TO_HALVE = 12
# How many open nodes a question may choose from. More save calls, and cost time for each call.
_POOL = 128
# How far to look past the nodes that other tasks are busy with.
_MOST_TAKEN = 1024


class Frontier:
    def __init__(self, state: SearchState) -> None:
        goal = state.goal
        held = Block(members(goal.holding))
        counts = ((held, held.size), (state.root, goal.size - held.size))
        self._state = state
        self._nodes: list[TreeNode] = [tuple(entry for entry in counts if entry[1])]
        self._candidates = _candidates(self._nodes[0])
        self._settled = 0
        # Nodes from a region where the oracle had no answer. They are asked about as they are.
        self.asked_alone: set[TreeNode] = set()

    def __bool__(self) -> bool:
        return bool(self._nodes)

    def clear(self) -> None:
        """Every candidate was settled in another way."""
        self._nodes.clear()

    def open_nodes(self, is_taken: Callable[[Subset], bool]) -> Actions[list[TreeNode]]:
        """Walk on to the next nodes that hold no known witness and lie in no known no.

        One of `asked_alone` comes by itself, and so does a candidate where witnesses are dense.
        """
        state = self._state
        pool: list[TreeNode] = []
        kept: list[TreeNode] = []
        while self._nodes and len(pool) < _POOL and len(kept) < _MOST_TAKEN:
            yield Pause(self._settled / self._candidates)
            node = self._nodes.pop()
            elements, witness = union(node), state.marks.one_inside(node)
            if state.nos.cover(elements) if witness is None else not open_blocks(node):
                self._settled += _candidates(node)
                self.asked_alone.discard(node)
            elif witness is not None or self._is_too_large(elements):
                self._split(node, witness)
            else:
                kept.append(node)
                if is_taken(elements):
                    continue
                if state.density.dense or node in self.asked_alone:
                    pool = [node]
                    break
                pool.append(node)
        self._nodes += reversed(kept)
        return pool

    def back_off(self, node: TreeNode) -> None:
        """A question around this node had no answer, so ask smaller ones."""
        if node not in self._nodes:
            return
        if node in self.asked_alone and open_blocks(node):
            self._nodes.remove(node)
            self._split(node, None)
        else:
            self.asked_alone.add(node)

    def _is_too_large(self, elements: Subset) -> bool:
        goal = self._state.goal
        return elements.bit_count() > (
            goal.size if self._state.density.dense else goal.max_question
        )

    def _split(self, node: TreeNode, witness: Subset | None) -> None:
        smaller = list(children(node, *self._cut(open_blocks(node), witness)))
        self._nodes += smaller
        if node in self.asked_alone:
            self.asked_alone.remove(node)
            self.asked_alone.update(smaller)

    def _cut(
        self, blocks: list[Block], witness: Subset | None
    ) -> tuple[Block, tuple[Block, Block]]:
        if witness and self._state.goal.size > _LARGEST_SIZE_TO_HALVE:
            for block in blocks:
                if shared := block.subset & witness:
                    return block, block.around(highest(shared))
        largest = max(blocks, key=lambda block: block.size)
        return largest, largest.halves


def _candidates(node: TreeNode) -> int:
    return prod(comb(block.size, count) for block, count in node)
