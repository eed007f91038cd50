"""The verbs: list, find, count and estimate."""

from __future__ import annotations

from typing import TYPE_CHECKING

from witenum.arguments import whole_number
from witenum.engine.estimation import estimate_witnesses
from witenum.engine.options import OptionKeywords, Options
from witenum.engine.outcomes import Count, count_witnesses, first_witness
from witenum.engine.run import Run
from witenum.engine.search import Search
from witenum.problem import Problem, definition_of
from witenum.universe import Witness

if TYPE_CHECKING:
    from typing_extensions import Unpack


def witnesses(problem: Problem, **options: Unpack[OptionKeywords]) -> Run:
    """Every witness of `problem`, exactly once, as a lazy `Run`.

    Options, which the other verbs take too:

    - `strategy`, `backend`: how to search, and what answers. Each fitting pair gives the same
      witnesses, and the default, "auto", takes the fastest.
    - `seed`: the same seed gives the same witnesses in the same order.
    - `epsilon`: with a randomized oracle, the chance that the whole result may be wrong.
    - `guarantee`: "each", with the strategy meeks, promises only that each witness is listed with
      chance 1 - `epsilon`, and needs fewer calls.
    - `jobs`, `executor`: how many questions or parts are in flight, and on what.
    - `journal`, `journal_key`: a file from which a later call goes on, and the test's version.
    - `progress`: show a progress display on standard error.
    - `limit`, `timeout`, `max_calls`: stop after so many witnesses, seconds or oracle calls.
      The run then ends quietly, with `complete` false.

    >>> import networkx as nx
    >>> from witenum import problems
    >>> run = witnesses(problems.clique(nx.karate_club_graph(), k=5))
    >>> sorted(run), run.complete
    ([(0, 1, 2, 3, 7), (0, 1, 2, 3, 13)], True)
    """
    return Run(plan(problem, options))


def find(problem: Problem, **options: Unpack[OptionKeywords]) -> Witness | None:
    """One witness, of the smallest size that has any, or None if there is none.

    The empty witness `()` is false too, so compare with None. Raises `Incomplete` if a limit stops
    the search first.
    """
    return first_witness(plan(problem, options))


def count(
    problem: Problem,
    *,
    at_most: int | None = None,
    error: float | None = None,
    **options: Unpack[OptionKeywords],
) -> Count:
    """The number of witnesses. With `at_most`, it stops as soon as there are more than that.

    With `error` too, a randomized oracle may leave out that share of the witnesses. The strategy
    meeks then needs fewer calls, and its count is an "estimate" that is never too high.

    >>> import networkx as nx
    >>> from witenum import problems
    >>> triangles = problems.clique(nx.karate_club_graph(), k=3)
    >>> count(triangles).value, str(count(triangles, at_most=10))
    (45, 'more than 10')
    """
    if at_most is not None:
        at_most = whole_number("at_most", at_most)
    return count_witnesses(plan(problem, options), at_most, error)


def estimate(problem: Problem, *, error: float = 0.1, **options: Unpack[OptionKeywords]) -> Count:
    """The number of witnesses, to within a share `error` of it, but for a chance of `epsilon`.

    It is quick when witnesses are rare, and the count is then "exact", and when they are a good
    share of all sets of their size.

    >>> import networkx as nx
    >>> from witenum import problems
    >>> about = estimate(problems.clique(nx.complete_graph(100), k=10), error=0.1)
    >>> str(about), about.epsilon
    ('about 17310309456440', 0.001)
    """
    return estimate_witnesses(plan(problem, options), error)


def plan(problem: Problem, options: OptionKeywords) -> Search:
    """Check everything that can be checked without an oracle call."""
    return Search(definition_of(problem), Options.of(options))
