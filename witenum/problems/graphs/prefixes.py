"""Searching a large graph from its first vertices on, for witnesses that needn't be connected.

Such a problem's model covers the whole graph, and can take gigabytes. But if a witness depends only
on the subgraph that it induces, any subgraph's witnesses are the graph's too. So the search starts
with a few vertices, and takes more only when it has listed all witnesses among those.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import Any, TypeAlias

from witenum_oracles.graph import Graph
from witenum_oracles.protocols import NO, Answer, Backend, Checkpoint, Scope, Step, steps_of_parts
from witenum_oracles.subsets import Subset, below, is_inside, members, subset_of

# Up to this order one model is small, and its solver keeps what it learns between questions.
_LARGEST_WHOLE = 500
# Each prefix is this many times longer than the last. A larger factor repeats less of the search.
_GROWTH = 8
_PARTS_PER_PREFIX = 16

BackendsOf: TypeAlias = Callable[[Graph], Sequence[Backend]]


def by_prefixes(backends_of: BackendsOf, graph: Graph) -> Sequence[Backend]:
    """The graph's back ends. `backends_of` gives those of any subgraph, in the same order."""
    if graph.order <= _LARGEST_WHOLE:
        return backends_of(graph)
    return [
        replace(whole, build=partial(_PrefixOracle, backends_of, place, graph))
        for place, whole in enumerate(backends_of(graph))
    ]


class _PrefixOracle:
    def __init__(
        self,
        backends_of: BackendsOf,
        place: int,
        graph: Graph,
        scope: Scope,
        checkpoint: Checkpoint,
    ) -> None:
        self._backends_of, self._place = backends_of, place
        self._graph, self._scope, self._checkpoint = graph, scope, checkpoint
        self._prefixes = self._growing(scope.holding, below(graph.order))
        self._open: tuple[int, Any] | None = None

    def contains(self, within: Subset) -> Answer:
        return self.extends(self._scope.holding, within)

    def extends(self, holding: Subset, within: Subset) -> Answer:
        holding |= self._scope.holding
        if not is_inside(holding, within & ~self._scope.excluded):
            return NO
        for prefix in self._growing(holding, within):
            with closing(self._oracle(prefix, holding)) as oracle:
                given = oracle.contains(below(len(prefix)))
            answer = given if isinstance(given, Answer) else Answer(given)
            if answer.yes:
                break
        return replace(answer, hint=None)

    def parts(self) -> Sequence[int]:
        return range(len(self._prefixes) * _PARTS_PER_PREFIX)

    def steps(self, part: int, *, counting: bool, position: bytes = b"") -> Iterator[Step]:
        number, share = divmod(part, _PARTS_PER_PREFIX)
        prefix = self._prefixes[number]
        if not self._open or self._open[0] != number:
            self.close()
            self._open = number, self._oracle(prefix, self._scope.holding)
        oracle, earlier = self._open[1], set(self._prefixes[number - 1]) if number else None
        parts = oracle.parts()[share::_PARTS_PER_PREFIX]
        for step in steps_of_parts(oracle, parts, counting=False, position=position):
            named = (tuple([prefix[i] for i in row]) for row in step.tuples())
            rows = [row for row in named if earlier is None or not earlier.issuperset(row)]
            undecided = tuple((tuple(prefix[i] for i in row), why) for row, why in step.undecided)
            yield step._replace(rows=rows, undecided=undecided)

    def close(self) -> None:
        if self._open:
            self._open[1].close()
            self._open = None

    def _growing(self, holding: Subset, within: Subset) -> list[list[int]]:
        """Ever more of the usable vertices, each time with the held ones, and at last all."""
        held, others = members(holding), members(within & ~holding & ~self._scope.excluded)
        lengths = [_GROWTH * (self._scope.size + 1)]
        while lengths[-1] < len(others):
            lengths.append(lengths[-1] * _GROWTH)
        return [sorted([*held, *others[:length]]) for length in lengths]

    def _oracle(self, prefix: list[int], holding: Subset) -> Any:
        held = subset_of(map(prefix.index, members(holding)))
        backend = self._backends_of(self._graph.induced(prefix))[self._place]
        return backend.build(Scope(self._scope.size, held), self._checkpoint)
