"""One run from the command line: its set-up, its closing line and its report."""

import json
import os
import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from time import monotonic
from typing import Any, cast

from witenum import Count, Run
from witenum.api import OptionKeywords, Verb, stalled_on_size, start
from witenum.cli.cluster import connect
from witenum.cli.loading import Loaded, Naming
from witenum.cli.messages import flag_wording
from witenum.cli.streams import say
from witenum.core.count import digits
from witenum.core.spelling import counted
from witenum.core.universe import Element, abridged
from witenum.errors import InputError
from witenum.problems.catalog import CATALOG
from witenum.problems.problem import Problem, definition_of

# Later answers get smaller shares of epsilon. The forecast is for this one, which is a typical one.
_TYPICAL_ANSWER = 100
_QUALIFIERS = {"estimate": "about", "rough": "roughly", "more-than": "more than"}
_INTERVALS = {
    "estimate": "{}",
    "rough": "probably {}, which isn't guaranteed",
    "at-least": "random draws put the number {}",
}
_REPORTED = (
    "complete",
    "complete_up_to",
    "found",
    "oracle_calls",
    "strategy",
    "method",
    "backend",
    "stopped_by",
    "assumes_monotone",
    "seconds_in_test",
)


@dataclass
class Session:
    arguments: Namespace
    problem: Problem
    run: Run
    naming: Naming
    count: Count | None = None
    # The number of witnesses in a sample, once it is printed.
    drawn: int | None = None
    # What a backbone holds, once it is printed.
    summary: str | None = None
    started: float = field(default_factory=monotonic)

    @property
    def names(self) -> Sequence[Element]:
        """The universe's elements, as they are printed."""
        return self.naming.elements(definition_of(self.problem).universe.elements)

    def opening_line(self) -> str | None:
        """What a flaky test's answers will cost."""
        rates = definition_of(self.problem).trust.rates
        risk = self.run.epsilon / (_TYPICAL_ANSWER * (_TYPICAL_ANSWER + 1))
        if rates.exact or not risk:
            return None
        runs = counted(rates.calls_per_answer(risk), "run")
        return f"note: the test is flaky, so an answer may cost about {runs}"

    def closing_line(self, *, interrupted: bool) -> str:
        """How many, whether that is all of them, and at what cost."""
        run, count = self.run, self.count
        found = min(run.found, 1) if self.arguments.command == "find" else run.found
        if self.summary:
            clauses = [self.summary, *(["if the test is monotone"] * run.assumes_monotone)]
        elif self.drawn is not None:
            among = f" from {digits(found, ',')}" if run.complete else ""
            clauses = [f"{self._amount(self.drawn)}, drawn at random{among}"]
            clauses += ["uniform if the test is monotone"] if run.assumes_monotone else []
        elif count is not None and count.kind in _QUALIFIERS:
            clauses = [f"{_QUALIFIERS[count.kind]} {self._amount(count.value)}"]
        else:
            amount = self._amount(found if count is None else count.value)
            clauses = [amount, self._outcome(interrupted)]
        if count is not None and count.kind != "exact" and count.high is not None:
            interval = f"from {digits(count.low, ',')} to {digits(count.high, ',')}"
            clauses.append(_INTERVALS[count.kind].format(interval))
        if unproven := self._unproven():
            met, first = digits(len(unproven), ","), unproven[0]
            which = f"best costs {first['cost']}" if "cost" in first else "smallest is"
            clauses.append(
                f"{met} met but not proven to come next, of which the {which}: "
                f"{abridged(first['witness'])}"
            )
        if stalled_on_size(run):
            clauses.append("--order any doesn't wait for the smallest")
        if self._epsilon and not (count is not None and count.kind == "rough"):
            clauses.append(f"the chance of error is at most {self._epsilon:g}")
        return f"{'; '.join(clauses)} ({self._cost()}, {self._method()})"

    def report(self) -> dict[str, Any]:
        report = {name: getattr(self.run, name) for name in _REPORTED}
        if self.arguments.command in ("best", "pareto") or self.run.unproven:
            report["unproven"] = self._unproven()
        return report | {
            "undecided": [self.naming.elements(candidate) for candidate in self.run.undecided],
            "reasons": list(self.run.reasons.values()),
            "epsilon": self._epsilon,
            "seconds": monotonic() - self.started,
        }

    def _unproven(self) -> list[dict[str, Any]]:
        named = self.naming.elements
        if self.arguments.command in ("best", "pareto"):
            return [{"cost": cost, "witness": named(each)} for each, cost in self.run.unproven]
        return [{"witness": named(each)} for each in self.run.unproven]

    def _amount(self, number: int) -> str:
        noun = CATALOG[self.arguments.problem].noun
        noun = "edge set" if vars(self.arguments).get("--edges") else noun
        return f"{digits(number, ',')} {noun}{'' if number == 1 else 's'}"

    @property
    def _epsilon(self) -> float:
        return self.run.epsilon if self.count is None else self.count.epsilon

    def _method(self) -> str:
        method, backend = self.run.method, self.run.backend
        return method if backend in method else f"{method} on {backend}"

    def _cost(self) -> str:
        seconds = monotonic() - self.started
        cost = f"{counted(self.run.oracle_calls, 'oracle call')}, {seconds:.2f} s"
        if not (self.run.seconds_in_test and self.arguments.problem == "command"):
            return cost
        # Its time adds up over all jobs.
        jobs = self.arguments.jobs or 1
        return f"{cost}, {min(self.run.seconds_in_test / seconds / jobs, 1):.0%} of it in the test"

    def _outcome(self, interrupted: bool) -> str:
        run, given = self.run, vars(self.arguments)
        if run.complete:
            if run.assumes_monotone:
                return "complete if the test is monotone"
            within = given.get("within")
            near = "" if within is None else f" within {100 * within:g}% of the best"
            if run.found and (given.get("apart") or given.get("max_uses")):
                return f"no other{near} fits with them"
            if run.found and near:
                return f"that is all{near}"
            return "that is all of them" if run.found else "there are none"
        if self.arguments.command == "find" and run.found:
            return "there may be more"
        reasons = ["interrupted"] if interrupted else []
        if run.stopped_by:
            reasons.append(f"stopped by --{run.stopped_by.replace('_', '-')}")
        if run.undecided:
            [(why, _)] = Counter(run.reasons.values()).most_common(1)
            reasons.append(f"{counted(len(run.undecided), 'set')} undecided ({why})")
        outcome = f"{' and '.join(reasons)}, so there may be more"
        if run.complete_up_to and run.complete_up_to not in (given.get("k"), given.get("up_to")):
            outcome += f" above size {run.complete_up_to}"
        return outcome


@contextmanager
def session_of(arguments: Namespace, verb: Verb, loaded: Loaded) -> Iterator[Session]:
    """Set up the run; afterwards, say how it went, also if Ctrl-C ended it."""
    problem, naming = loaded
    with ExitStack() as resources:
        resources.enter_context(flag_wording(CATALOG[arguments.problem]))
        run = start(problem, verb, _options(arguments, resources))
        session = Session(arguments, problem, run, naming)
        if arguments.report:
            # Opened first, so that a bad path doesn't cost the run.
            file = resources.enter_context(output_path("report", arguments).open("w"))
            resources.callback(lambda: print(json.dumps(session.report()), file=file))

        def remark(line: str | None) -> None:
            if line and not arguments.quiet:
                say(line)

        remark(session.opening_line())
        try:
            yield session
        except KeyboardInterrupt:
            remark(session.closing_line(interrupted=True))
            raise
        remark(session.closing_line(interrupted=False))


def _options(arguments: Namespace, resources: ExitStack) -> OptionKeywords:
    given = {name: getattr(arguments, name, None) for name in OptionKeywords.__annotations__}
    wanted = not arguments.quiet if arguments.progress is None else arguments.progress
    given["progress"] = wanted and sys.stderr.isatty()
    if arguments.scheduler:
        given["executor"] = resources.enter_context(connect(arguments.scheduler))
    return cast(OptionKeywords, {name: value for name, value in given.items() if value is not None})


def output_path(flag: str, arguments: Namespace) -> Path:
    path = getattr(arguments, flag)
    given = vars(arguments)
    others = [given.get(name) for name in ("file", "journal", "nodes", "report") if name != flag]
    others += [given[each.name] for each in CATALOG[arguments.problem].flags if each.reads]
    for other in *others, *given.get("minimize", ()), *given.get("maximize", ()):
        if other and os.path.realpath(other) == os.path.realpath(path):
            raise InputError(f"--{flag} would overwrite {other}; give it a file of its own")
    return Path(path)
