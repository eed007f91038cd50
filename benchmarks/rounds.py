"""Parallel runs without a clock: every call takes one round, so the figures are repeatable."""

from concurrent.futures import Executor, Future
from statistics import mean
from unittest.mock import patch

import witenum
from witenum.engine.asking import Asking


class Immediate(Executor):
    """Results arrive in the order of asking, as they do when calls take equally long."""

    def submit(self, function, /, *arguments):
        future = Future()
        future.set_result(function(*arguments))
        return future


def in_rounds(problem, jobs, **options):
    """The witnesses, the calls, and the length of the longest chain of calls."""
    now, due = 0, []
    call, land = Asking._call, Asking._land

    def timed_call(asking, lane, flight):
        due.append(now + 1)
        call(asking, lane, flight)

    def timed_land(asking):
        nonlocal now
        now = due.pop(0)
        land(asking)

    with patch.multiple(Asking, _call=timed_call, _land=timed_land):
        run = witenum.witnesses(problem, jobs=jobs, executor=Immediate(), **options)
        return list(run), run.oracle_calls, now


def means(universe, test, up_to, jobs, seeds):
    """The calls and the rounds that a monotone test takes, on average over the seeds."""
    problem = witenum.problems.minimal(universe, test, up_to)
    runs = [in_rounds(problem, jobs, seed=seed) for seed in seeds]
    return mean(calls for _, calls, _ in runs), mean(rounds for _, _, rounds in runs)
