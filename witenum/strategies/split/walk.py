"""Walking the tree until every candidate is a known witness or lies in a known no."""

from witenum.strategies.split.density import Density
from witenum.strategies.split.extraction import Extraction
from witenum.strategies.split.guessing import Guesses
from witenum.strategies.split.nos import Nos
from witenum.strategies.split.tree import Block, Node, children, open_blocks, union
from witenum.strategies.split.witnesses import Witnesses
from witenum.strategies.tasks import Found, Goal, Pause, Question, Steps, Task
from witenum_oracles.subsets import Subset, highest, is_inside, members

# Halving makes exponentially many nodes in k. Above this size that costs too much time, and the
# tree branches on the known witnesses' elements instead, at the price of more calls.
_LARGEST_SIZE_TO_HALVE = 12
# How many open nodes a question may choose from. More save calls, and cost time for each call.
_POOL = 128


class Walk:
    def __init__(self, goal: Goal) -> None:
        self._goal = goal
        self._random = goal.random("split")
        free = members(goal.universe & ~goal.holding)
        self._random.shuffle(free)
        held, root = Block(members(goal.holding)), Block(free)
        counts = ((held, held.size), (root, goal.size - held.size))
        self._unsettled: list[Node] = [tuple(entry for entry in counts if entry[1])]
        self._witnesses = Witnesses(goal.size, root)
        self._nos = Nos(goal.elements, goal.size)
        self._density = Density()
        self._guesses = Guesses(goal.size)

    def start(self) -> Task:
        while self._unsettled:
            if pool := (yield from self._open_nodes()):
                yield from self._search(self._witnesses.largest_question(pool, self._random))
                self._unsettled += reversed(pool)

    def _open_nodes(self) -> Steps[list[Node]]:
        """Walk on to the next nodes that hold no known witness and lie in no known no."""
        pool: list[Node] = []
        while self._unsettled and len(pool) < _POOL:
            yield Pause()
            node = self._unsettled.pop()
            known = self._witnesses.one_inside(node)
            if known is None and self._nos.cover(union(node)):
                continue
            if known is None and node and not self._density.dense:
                pool.append(node)
            elif blocks := open_blocks(node):
                self._unsettled += children(node, *self._cut(blocks, known))
            elif known is None:
                self._density.asked_singly((yield from self._try(union(node))))
        return pool

    def _cut(self, blocks: list[Block], known: Subset | None) -> tuple[Block, tuple[Block, Block]]:
        if known and self._goal.size > _LARGEST_SIZE_TO_HALVE:
            for block in blocks:
                if shared := block.subset & known:
                    return block, block.around(highest(shared))
        largest = max(blocks, key=lambda block: block.size)
        return largest, largest.halves

    def _search(self, question: Subset) -> Task:
        extraction = Extraction(question, self._goal.size, self._nos, self._density, self._random)
        witness = yield from extraction.run()
        if witness is None:
            return
        self._guesses.searched(extraction.calls)
        yield from self._record(witness)
        for candidate, kind in self._guesses:
            if self._is_wanted(candidate) and not self._is_known(candidate):
                self._guesses.guessed(kind, (yield from self._try(candidate)))

    def _try(self, candidate: Subset) -> Steps[bool]:
        hit = (yield Question(candidate)).yes
        if hit:
            yield from self._record(candidate)
        else:
            self._nos.add(candidate)
        return hit

    def _record(self, witness: Subset) -> Task:
        self._witnesses.add(witness)
        self._guesses.add(witness)
        if self._is_wanted(witness):
            yield Found(witness)

    def _is_wanted(self, candidate: Subset) -> bool:
        return is_inside(self._goal.holding, candidate)

    def _is_known(self, candidate: Subset) -> bool:
        return candidate in self._witnesses or self._nos.cover(candidate)
