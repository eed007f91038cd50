"""A search as users see it: witnesses one by one, in their own elements."""

from collections.abc import Iterator
from contextlib import closing
from itertools import chain
from operator import length_hint
from typing import TYPE_CHECKING, Any, cast

from witenum.core.count import Count, digits
from witenum.core.universe import Witness
from witenum.engine.best import BestCollector
from witenum.engine.listing import listed_to_the_end
from witenum.engine.listing.kept import MOST_SHOWN
from witenum.engine.meter import Limit
from witenum.engine.plan import Plan
from witenum.engine.search import run_steps
from witenum.engine.state import RunState
from witenum.engine.totals import TotalCollector
from witenum.engine.verbs import Ranking
from witenum.errors import Incomplete, InputError
from witenum_oracles.protocols import Row, Steps

if TYPE_CHECKING:
    import pandas as pd


class _Reader:
    """Apart from `Run`, so that no cycle keeps a dropped run, and its workers, alive."""

    def __init__(self, plan: Plan, state: RunState) -> None:
        self._plan = plan
        self._state = state
        self.best = BestCollector(plan.verb) if isinstance(plan.verb, Ranking) else None
        self.source = _with_witnesses(
            run_steps(plan, state, self.best.steps if self.best else listed_to_the_end)
        )
        self._batch: list[Witness] = []
        self._unread = iter(self._batch)
        # What was unread of a batch when the run was closed.
        self.dropped: list[Witness] = []

    @property
    def found(self) -> int:
        return self._state.found - length_hint(self._unread) - len(self.dropped)

    def batches(self) -> Iterator[Iterator[Witness]]:
        with closing(self.source):
            for step in self.source:
                self._batch = self._plan.definition.universe.witnesses(step.rows)
                if step.costs:
                    self._batch = list(zip(self._batch, step.costs, strict=True))
                self._unread = iter(self._batch)
                yield self._unread if self._plan.options.timeout is None else self._in_time()

    def close(self) -> None:
        self.dropped += self._unread
        self._batch.clear()
        self.source.close()

    def _in_time(self) -> Iterator[Witness]:
        """A slow reader must not outlast the time-out on one large batch."""
        for witness in self._unread:
            yield witness
            if length_hint(self._unread) and self._state.meter.out_of_time:
                self._state.stopped_by = "timeout"
                self.close()


def _with_witnesses(steps: Steps) -> Steps:
    with closing(steps):
        yield from (step for step in steps if step.count)


# A `chain` steps through a batch in C. A `__next__` of our own would double the cost of a witness.
class Run(chain[Witness]):
    """A lazy iterator of witnesses, each a tuple in universe order.

    From `best`, each comes in a pair with its cost, and from `pareto` with its two costs.

    A limit ends it quietly, so look at `complete` before you trust the list to be whole.
    As a context manager it frees its solvers on the way out.
    """

    _plan: Plan
    _state: RunState
    _reader: _Reader

    def __new__(cls, plan: Plan) -> "Run":
        state = RunState(plan)
        reader = _Reader(plan, state)
        run = cast(Run, cls.from_iterable(reader.batches()))
        run._plan, run._state, run._reader = plan, state, reader
        return run

    def __enter__(self) -> "Run":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """End the run, and free its solvers and workers."""
        self._reader.close()

    def to_frame(self) -> "pd.DataFrame":
        """The unread witnesses, a row each, in columns 0, 1, ... Short rows end in None.

        After `best`, a column `cost` follows, and after `pareto`, `first` and `second`.
        """
        try:
            import pandas as pd
        except ImportError:
            raise InputError("to_frame needs pandas; install it with pip install pandas") from None

        rows, costs = list(self), None
        if _has_costs(self):
            rows, costs = [row for row, _ in rows], [cost for _, cost in rows]
        sizes = self._plan.definition.possible_sizes
        width = max(map(len, rows), default=sizes[0] if sizes else 0)
        frame = pd.DataFrame(index=range(len(rows)), columns=range(width))
        for column in range(width):
            cells = pd.Series(
                [row[column] if column < len(row) else None for row in rows], dtype=object
            )
            # Any other type would turn None into NaN, and whole numbers into floats.
            one_type = len(set(map(type, cells))) == 1
            frame[column] = cells.infer_objects() if one_type else cells
        if isinstance(verb := self._plan.verb, Ranking) and verb.second:
            frame["first"], frame["second"] = ([pair[i] for pair in costs or ()] for i in (0, 1))
        elif costs is not None:
            frame["cost"] = costs
        return frame

    @property
    def complete(self) -> bool:
        """Whether the search reached its end, so that every witness has been yielded."""
        return self._state.complete

    @property
    def complete_up_to(self) -> int | None:
        """The largest size whose witnesses have all been yielded, if any."""
        return self._state.complete_up_to

    @property
    def found(self) -> int:
        """How many witnesses have been yielded."""
        return self._reader.found

    @property
    def oracle_calls(self) -> int:
        """How many calls it has made to an oracle or a test."""
        return self._state.meter.calls

    @property
    def seconds_in_test(self) -> float:
        """The time that its calls took, added up over all jobs."""
        return self._state.meter.seconds_in_calls

    @property
    def stopped_by(self) -> Limit | None:
        """The option that ended it early: "limit", "timeout" or "max_calls"."""
        return self._state.stopped_by

    @property
    def epsilon(self) -> float:
        """The chance that the result is wrong: 0 when nothing was left to chance."""
        return self._state.epsilon

    @property
    def assumes_monotone(self) -> bool:
        """Whether answers are inferred from a user's test, and so right only if it is monotone."""
        return self._plan.assumes_monotone

    @property
    def masking(self) -> Witness:
        """With `masking="auto"`: the elements that were found to turn a yes into a no."""
        return self._plan.definition.universe.witness(self._state.masking)

    @property
    def undecided(self) -> list[Witness]:
        """The candidates on which the oracle had no answer."""
        return self._plan.definition.universe.witnesses(list(self._state.undecided))

    @property
    def unproven(self) -> list[Any]:
        """If it ended early: the best that it met but hadn't proved to come next, the best first.

        After `best` these are pairs. After a list by size they are up to 100 witnesses, if it was
        stopped before it gave any.
        """
        if not self._reader.best:
            return self._plan.definition.universe.witnesses(self._state.met())
        met = self._reader.best.unproven()
        witnesses = self._plan.definition.universe.witnesses([row for row, _ in met])
        if not _has_costs(self):
            return [] if self.found else witnesses[:MOST_SHOWN]
        return [*self._reader.dropped, *zip(witnesses, (cost for _, cost in met), strict=True)]

    @property
    def reasons(self) -> dict[Witness, str]:
        """Each undecided set, and why it is."""
        return dict(zip(self.undecided, self._state.undecided.values(), strict=True))

    @property
    def strategy(self) -> str:
        """The name of the strategy that it searches with."""
        return self._plan.strategy.name

    @property
    def backend(self) -> str:
        """The name of the back end that `method` ran on."""
        if self._is_from_the_journal and self._plan.options.backend != self._plan.backend.name:
            return "journal"
        return self._state.method.backend if self._state.method else self._plan.backend.name

    @property
    def method(self) -> str:
        """The name of the method that gave the latest result, or "journal" if none had to run."""
        if self._is_from_the_journal:
            return "journal"
        return self._state.method.name if self._state.method else self.strategy

    @property
    def _is_from_the_journal(self) -> bool:
        has_result = bool(self._state.found or self.complete)
        return has_result and self._plan.options.journal is not None and not self.oracle_calls

    def __repr__(self) -> str:
        state = "complete" if self.complete else "incomplete"
        return f"<Run: {digits(self.found)} found in {self.oracle_calls} oracle calls, {state}>"


def stalled_on_size(run: Run) -> bool:
    """Did a limit stop it while the order by size had given nothing?"""
    request, is_stopped = run._plan.request, run.stopped_by in ("timeout", "max_calls")
    return is_stopped and not run.found and request.order == "size" and len(request.sizes) > 1


def steps_of(run: Run) -> Steps:
    """The witnesses of a run that hasn't begun, as rows of indices, with no tuples made."""
    return run._reader.source


def _has_costs(run: Run) -> bool:
    return isinstance(verb := run._plan.verb, Ranking) and not verb.is_listing


def without_costs(run: Run) -> Iterator[Witness]:
    return (witness for witness, _ in run) if _has_costs(run) else run


def count_of(run: Run) -> Count:
    """Take a run that hasn't begun to its end."""
    return TotalCollector(run._plan, run._state).count()


def tally_of(run: Run) -> dict[Any, int]:
    """Like `count_of`, by size, by shape or by the index of an element."""
    return TotalCollector(run._plan, run._state).tally()


def sample_of(run: Run) -> list[Row]:
    """Like `count_of`, for a sample. Its witnesses are of indices."""
    return TotalCollector(run._plan, run._state).sample()


def backbone_of(run: Run) -> list[Row] | None:
    """Like `count_of`: the indices that are in every witness, and those that are in none."""
    with closing(steps_of(run)) as steps:
        rows = [row for step in steps for row in step.tuples()]
    if run.stopped_by:
        raise Incomplete(f"{run.stopped_by} stopped the search before it had the backbone")
    if not run.complete:
        raise Incomplete("the oracle had no answer on some sets, which may change the backbone")
    if not rows:
        return None
    everything = set(range(len(run._plan.definition.universe)))
    return [
        (*sorted(each),) for each in (everything.intersection(*rows), everything.difference(*rows))
    ]
