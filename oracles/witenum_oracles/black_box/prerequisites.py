"""Elements that a test must not get without certain others.

The test gets only a question's usable part: the elements whose prerequisites are all there. That
makes a monotone test of every set, whose minimal sets hold what they require.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from witenum_oracles.protocols import Answer, Backend, Checkpoint, Questions, Scope, question_at
from witenum_oracles.subsets import EMPTY, Subset, is_inside, singles, subset_of


class Prerequisites:
    """In each pair, the first element requires the second. Without pairs, it is false."""

    def __init__(self, pairs: Iterable[tuple[int, int]] = ()) -> None:
        self.pairs = sorted(set(pairs))
        # Elements that require each other, or one by itself; and all else that they require.
        self._groups: list[tuple[Subset, Subset]] = []
        if self.pairs:
            import networkx as nx

            graph, closures = nx.condensation(nx.DiGraph(self.pairs)), dict[int, Subset]()
            for node in nx.dfs_postorder_nodes(graph):
                group, required = subset_of(graph.nodes[node]["members"]), EMPTY
                for other in graph[node]:
                    required |= closures[other]
                closures[node] = group | required
                self._groups.append((group, required))

    def __bool__(self) -> bool:
        return bool(self.pairs)

    def usable(self, subset: Subset) -> Subset:
        for group, required in self._groups:
            if not is_inside(group | required, subset):
                subset &= ~group
        return subset

    def closure(self, subset: Subset) -> Subset:
        for group, required in self._groups:
            if group & subset:
                subset |= group | required
        return subset

    def required(self, subset: Subset) -> Subset:
        """What its elements require, but for those that require them in turn."""
        found = EMPTY
        for group, required in self._groups:
            found |= required if group & subset else EMPTY
        return found

    def smallest_sets(self, usable: Subset) -> Iterator[Subset]:
        """The nonempty usable subsets that hold no other."""
        dependent = sum(group for group, required in self._groups if required)
        return map(self.closure, singles(usable & ~dependent))

    def widened(self, question: Subset, no: Subset) -> Subset:
        """A no that holds `question`, and as much as it can of a `no` around its usable part."""
        wider = question | no if is_inside(self.usable(question | no), no) else question
        usable = self.usable(wider)
        return wider | sum(group for group, required in self._groups if required & ~usable)

    def obeyed_by(self, backend: Backend) -> Backend:
        return replace(backend, build=partial(_Oracle, self, backend)) if self else backend


class _Oracle:
    def __init__(
        self, requires: Prerequisites, backend: Backend, scope: Scope, checkpoint: Checkpoint
    ) -> None:
        self._requires = requires
        self._inner: Any = backend.build(scope, checkpoint)
        self.close = self._inner.close

    def contains(self, within: Subset) -> Answer:
        return self._answer(within, self._inner.contains(self._requires.usable(within)))

    def contains_each(self, questions: Questions) -> dict[int, Answer]:
        asked = [question_at(questions, row) for row in range(len(questions))]
        answers = self._inner.contains_each(list(map(self._requires.usable, asked)))
        return {row: self._answer(asked[row], answer) for row, answer in answers.items()}

    def _answer(self, question: Subset, answer: Answer) -> Answer:
        """The test's hint was about the usable part."""
        if (hint := answer.hint) is None:
            return answer
        requires = self._requires
        hint = requires.closure(hint) if answer.yes else requires.widened(question, hint)
        return replace(answer, hint=hint)
