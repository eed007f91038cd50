"""The verbs: list, find, rank, compare, count, estimate and sample.

The command reaches the engine through this module alone, and reads all that it says of a run from
the `Run`. It takes a verb in two steps, `start` and then `steps_of`, `count_of` or the
like, because it reports on a count's run too, and formats whole steps without making tuples.
"""

from __future__ import annotations

from collections.abc import Iterable, Sized
from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING, Literal, NamedTuple

from witenum.core.arguments import fraction, whole_number
from witenum.core.count import Count
from witenum.core.definition import Definition
from witenum.core.objective import Objective, WeightedObjective
from witenum.core.universe import Element, Witness, is_boolean, is_table
from witenum.display import pictures
from witenum.engine.choice import plan_for
from witenum.engine.options import OptionKeywords, Options
from witenum.engine.run import (  # noqa: F401
    Run,
    backbone_of,
    count_of,
    sample_of,
    stalled_on_size,
    steps_of,
    tally_of,
    without_costs,
)
from witenum.engine.verbs import Counting, Estimating, Listing, Ranking, Sampling, Tallying, Verb
from witenum.errors import Incomplete, InputError
from witenum.problems.objectives import AnyCost, Costs, objective_of, objective_pair, share
from witenum.problems.problem import Problem, definition_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from typing_extensions import Unpack


class Backbone(NamedTuple):
    """The elements that are in every witness, and those that are in none."""

    always: Witness
    never: Witness


def witnesses(
    problem: Problem,
    *,
    apart: int | None = None,
    max_uses: int | None = None,
    **options: Unpack[OptionKeywords],
) -> Run:
    """Every witness of `problem`, exactly once, as a lazy `Run`.

    With `apart`, it keeps only those that differ from each earlier one in at least so many
    elements. With `max_uses`, it keeps only those that leave no element in more than so many.

    Options, which `find`, `best`, `count` and the others take too:

    - `strategy`, `backend`: which questions to ask, and what answers them. Every pair that fits
      gives the same witnesses, and the default, "auto", chooses for speed.
    - `seed`: the same seed gives the same witnesses in the same order.
    - `epsilon`: with a randomized oracle, the chance that the whole result may be wrong.
    - `guarantee`: "each", with the strategy meeks, promises only that each witness is listed with
      chance 1 - `epsilon`, and needs fewer calls.
    - `order`: "size" lists smaller witnesses first. "any" lists them as they are met, which for
      minimal and maximal sets can be far quicker.
    - `jobs`, `executor`: how many calls may run at once, and an `Executor` to run them on.
    - `journal`, `journal_key`: a file that records the work, so that a later call can resume it,
      and a name for the version of your test.
    - `progress`: show a progress display on standard error.
    - `limit`, `timeout`, `max_calls`: stop after so many witnesses, seconds or oracle calls.
      The run then ends quietly, with `complete` false.

    >>> import networkx as nx
    >>> from witenum import problems
    >>> run = witnesses(problems.clique(nx.karate_club_graph(), k=5))
    >>> sorted(run), run.complete
    ([(0, 1, 2, 3, 7), (0, 1, 2, 3, 13)], True)
    """
    return start(problem, listing(problem, options.get("order"), apart, max_uses), options)


def find(problem: Problem, **options: Unpack[OptionKeywords]) -> Witness | None:
    """One witness, of the smallest size that has any, or None if there is none.

    With `order="any"` it is the first that is met, whatever its size.

    The empty witness `()` is false too, so compare with None. Raises `Incomplete` if a limit stops
    the search first.
    """
    if options.get("limit") is None:
        options["limit"] = 1
    with witnesses(problem, **options) as run:
        for witness in run:
            return witness
    if run.stopped_by:
        if run.unproven:
            outcome = "proved a witness to be the smallest, though it met one"
        else:
            outcome = "found a witness; there may still be one"
        advice = '; order="any" takes the first that is met' if stalled_on_size(run) else ""
        raise Incomplete(f"{run.stopped_by} stopped the search before it {outcome}{advice}")
    if run.undecided:
        raise Incomplete("no witness was found, but the oracle had no answer on some candidates")
    return None


def best(
    problem: Problem,
    *,
    minimize: AnyCost | None = None,
    maximize: AnyCost | None = None,
    within: float | None = None,
    apart: int | None = None,
    max_uses: int | None = None,
    **options: Unpack[OptionKeywords],
) -> Run:
    """Every witness with its cost, the best first, as a lazy `Run` of pairs.

    The cost is a mapping of weights, a Spec's sum, the name of a vertex or edge attribute, or a
    function of the witness. With none, it is the model's own objective. `within=0.02` ends the list
    at 2% from the best cost, and `within=0` gives all optima. `apart` and `max_uses` thin the
    list out, as for `witnesses`.

    A pair is yielded only when nothing better can follow. If a time-out stops the run,
    `run.unproven` has the best of the others that were met.

    >>> import networkx as nx
    >>> from witenum import problems
    >>> trios = problems.clique(nx.les_miserables_graph(), k=3)
    >>> list(best(trios, maximize="weight", limit=2))
    [(('Valjean', 'Cosette', 'Marius'), 71), (('Valjean', 'Cosette', 'Javert'), 49)]
    """
    return start(problem, ranking(problem, minimize, maximize, within, apart, max_uses), options)


def pareto(
    problem: Problem,
    *,
    minimize: Costs | None = None,
    maximize: Costs | None = None,
    **options: Unpack[OptionKeywords],
) -> Run:
    """One witness for each pair of costs that no witness beats, as `(witness, (first, second))`.

    It takes two costs of the kinds that `best` takes: one under each keyword, the minimized one
    first; a list of two under one keyword; or one alone, which comes second after the model's own
    objective. The pairs come best first by the first cost.

    >>> from witenum import Spec
    >>> price, speed = {"a": 1, "b": 2, "c": 4}, {"a": 3, "b": 1, "c": 9}
    >>> list(pareto(Spec("abc", k=2), minimize=price, maximize=speed))
    [(('a', 'b'), (3, 4)), (('a', 'c'), (5, 12))]
    """
    return start(problem, trading_off(problem, minimize, maximize), options)


def backbone(problem: Problem, **options: Unpack[OptionKeywords]) -> Backbone | None:
    """A named tuple of the elements that are `always` in a witness, and those that `never` are.

    It is None if there is no witness. Raises `Incomplete` if a limit stops the search, or if some
    sets are undecided.

    >>> import networkx as nx
    >>> from witenum import problems
    >>> backbone(problems.clique(nx.Graph(["ab", "bc", "ca", "bd", "cd", "de"]), k=3))
    Backbone(always=('b', 'c'), never=('e',))
    """
    rows = backbone_of(start(problem, varying(problem), options))
    return None if rows is None else Backbone(*definition_of(problem).universe.witnesses(rows))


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
    at_most = None if at_most is None else whole_number("at_most", at_most)
    error = None if error is None else fraction("error", error)
    if error and at_most is None:
        raise InputError("error needs at_most; for an estimate with no bound, use estimate")
    return count_of(start(problem, Counting(at_most, error), options))


def count_by(
    problem: Problem, by: Literal["size", "element", "shape"], **options: Unpack[OptionKeywords]
) -> dict[Element, int]:
    """The exact number of witnesses of each size that has any, or that hold each element.

    By "shape" it is the census of `problems.connected`: how many sets induce each graph. A key is
    that graph's edges on the vertices from 0, numbered so that the edges sort first.

    Raises `Incomplete` if a limit stops the search, or if some sets are undecided.

    >>> import networkx as nx
    >>> from witenum import problems
    >>> count_by(problems.clique(nx.karate_club_graph(), up_to=9), "size")
    {1: 34, 2: 78, 3: 45, 4: 11, 5: 2}
    >>> count_by(problems.clique(nx.Graph(["ab", "bc"]), k=2), "element")
    {'a': 1, 'b': 2, 'c': 1}
    """
    if by not in ("size", "element", "shape"):
        raise InputError(f'by must be "size", "element" or "shape", not {by!r}')
    counts = tally_of(start(problem, Tallying(by), options))
    if by != "element":
        return counts
    return dict(zip(definition_of(problem).universe.elements, counts.values(), strict=True))


def estimate(
    problem: Problem, *, error: float = 0.1, rough: bool = False, **options: Unpack[OptionKeywords]
) -> Count:
    """The number of witnesses, to within a share `error` of it, but for a chance of `epsilon`.

    It is quick when witnesses are rare, and the count is then "exact", and when they are a good
    share of all sets of their size. In between, `rough=True` lets a black box be counted inside
    random subsets. The count is then "rough": its `low` and `high` are likely, not guaranteed.

    >>> import networkx as nx
    >>> from witenum import problems
    >>> about = estimate(problems.clique(nx.complete_graph(100), k=10), error=0.1)
    >>> str(about), about.epsilon
    ('about 17310309456440', 0.001)
    """
    if not is_boolean(rough):
        raise InputError(f"rough must be True or False, not {rough!r}")
    return count_of(start(problem, Estimating(fraction("error", error), bool(rough)), options))


def sample(problem: Problem, n: int, **options: Unpack[OptionKeywords]) -> list[Witness]:
    """`n` different witnesses, uniformly at random and in random order, or all if there are fewer.

    The same `seed` gives the same sample. Raises `Incomplete` if a limit stops the search, or if
    some sets are undecided.

    >>> import networkx as nx
    >>> from witenum import problems
    >>> apart = problems.independent_set(nx.path_graph(200), k=60)
    >>> [len(witness) for witness in sample(apart, 3)]
    [60, 60, 60]
    """
    rows = sample_of(start(problem, Sampling(whole_number("n", n)), options))
    return definition_of(problem).universe.witnesses(rows)


def draw(problem: Problem, witnesses: Iterable[Iterable[Element]]) -> Figure:
    """A Matplotlib figure of the first witnesses. It needs the extra `plot`.

    For a graph problem it shows up to 12, each in its neighborhood. For any other problem it is a
    chart of elements against up to 60. One more is read, to tell whether that is all of them.

    >>> import networkx as nx
    >>> from witenum import problems
    >>> rings = problems.cycle(nx.florentine_families_graph(), k=5)
    >>> draw(rings, witnesses(rings)).savefig("rings.png")  # doctest: +SKIP
    """
    definition = definition_of(problem)
    pictures.require_matplotlib()
    if isinstance(witnesses, str) or is_table(witnesses) or not isinstance(witnesses, Iterable):
        raise InputError(
            f"expected a list of witnesses or a run, not a {type(witnesses).__name__}; "
            f"write [witness] for one"
        )
    most = pictures.most_drawn(definition)
    sets = without_costs(witnesses) if isinstance(witnesses, Run) else witnesses
    first = [definition.universe.subset(each) for each in islice(sets, most + 1)]
    if isinstance(witnesses, Sized):
        total: int | None = len(witnesses)
    else:
        cut_short = isinstance(witnesses, Run) and not witnesses.complete
        total = None if cut_short or len(first) > most else len(first)
    return pictures.picture(definition, first, total, definition.universe.elements)


def listing(
    problem: Problem, order: str | None, apart: int | None = None, max_uses: int | None = None
) -> Verb:
    """The verb of `witnesses`, for `start`. A list that is chosen from is ranked by size."""
    definition = definition_of(problem)
    if apart is None and max_uses is None and not definition.near_best:
        return Listing()
    if order == "any" or len(definition.possible_sizes) == 1:
        objective = _any_order(definition)
    else:
        objective = WeightedObjective((1,) * len(definition.universe))
    return _thinned(Ranking(objective, is_listing=True), apart, max_uses)


def ranking(
    problem: Problem,
    minimize: AnyCost | None,
    maximize: AnyCost | None,
    within: float | None,
    apart: int | None,
    max_uses: int | None,
) -> Ranking:
    """The verb of `best`."""
    exact_share = None if within is None else share("within", within)
    verb = Ranking(objective_of(problem, minimize, maximize), exact_share)
    return _thinned(verb, apart, max_uses)


def trading_off(problem: Problem, minimize: Costs | None, maximize: Costs | None) -> Ranking:
    """The verb of `pareto`."""
    first, second = objective_pair(problem, minimize, maximize)
    return Ranking(first, second=second)


def varying(problem: Problem) -> Ranking:
    """The verb of `backbone`."""
    return Ranking(_any_order(definition_of(problem)), for_backbone=True, is_listing=True)


def _any_order(definition: Definition) -> Objective:
    """Witnesses that are near the best are found by their cost in any case."""
    if definition.near_best and not definition.requirements:
        return definition.near_best.objective
    return WeightedObjective((0,) * len(definition.universe))


def _thinned(verb: Ranking, apart: int | None, max_uses: int | None) -> Ranking:
    return replace(
        verb,
        apart=0 if apart is None else whole_number("apart", apart, least=1),
        max_uses=None if max_uses is None else whole_number("max_uses", max_uses, least=1),
    )


def start(problem: Problem, verb: Verb, options: OptionKeywords) -> Run:
    """A run that hasn't begun. All that can be checked without an oracle call has been."""
    return Run(plan_for(definition_of(problem), verb, Options.of(options)))
