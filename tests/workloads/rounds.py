"""Parallel runs without a clock: every call takes one round, so the figures are repeatable."""

from concurrent.futures import Executor, Future
from statistics import mean

import witenum


class Immediate(Executor):
    """Results arrive in the order of asking, as they do when calls take equally long."""

    rounds = 0

    def submit(self, function, /, *arguments):
        future = _Due(self, self.rounds + 1)
        future.set_result(function(*arguments))
        return future


class _Due(Future):
    def __init__(self, executor, round):
        super().__init__()
        self._executor, self._round = executor, round

    def result(self, timeout=None):
        self._executor.rounds = self._round
        return super().result(timeout)


def in_rounds(problem, jobs, **options):
    """The witnesses, the calls, and the length of the longest chain of calls."""
    executor = Immediate()
    run = witenum.witnesses(problem, jobs=jobs, executor=executor, **options)
    return list(run), run.oracle_calls, executor.rounds


def means(universe, test, up_to, jobs, seeds):
    """The calls and the rounds that a monotone test takes, on average over the seeds."""
    problem = witenum.problems.minimal(universe, test, up_to)
    runs = [in_rounds(problem, jobs, seed=seed) for seed in seeds]
    return mean(calls for _, calls, _ in runs), mean(rounds for _, _, rounds in runs)
