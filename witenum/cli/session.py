"""One search from the command line: its set-up, its closing line and its report."""

import json
import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from time import monotonic
from typing import Any, cast

from witenum.api import plan
from witenum.cli.loading import Naming, problem_of
from witenum.cli.messages import flag_wording, say
from witenum.engine.amplification import calls_an_answer
from witenum.engine.options import OptionKeywords
from witenum.engine.outcomes import Count
from witenum.engine.search import Search
from witenum.errors import InputError
from witenum.formats.spelling import counted, did_you_mean
from witenum.inputs import Kind
from witenum.problem import Problem, definition_of
from witenum.problems.catalog import CATALOG, Entry

# Later answers get smaller shares of epsilon. The forecast is for this one, which is a typical one.
_TYPICAL_ANSWER = 100


@dataclass
class Session:
    command: str
    entry: Entry
    search: Search
    naming: Naming
    count: Count | None = None
    started: float = field(default_factory=monotonic)

    @property
    def _asks_a_program(self) -> bool:
        return self.entry.reads is Kind.ELEMENTS

    def opening_line(self) -> str | None:
        """What a flaky test's answers will cost."""
        search = self.search
        sizes = search.definition.possible_sizes
        if not (self._asks_a_program and sizes) or (rates := search.backend.rates(sizes[-1])).exact:
            return None
        risk = search.options.epsilon / (_TYPICAL_ANSWER * (_TYPICAL_ANSWER + 1))
        runs = counted(calls_an_answer(rates, risk), "run")
        return f"note: the test is flaky, so an answer may cost about {runs}"

    def closing_line(self, *, interrupted: bool) -> str:
        """How many, whether that is all of them, and at what cost."""
        search, count = self.search, self.count
        found = min(search.found, 1) if self.command == "find" else search.found
        amount = counted(count.value if count else found, self.entry.noun)
        if count and count.kind in ("estimate", "more-than"):
            clauses = [f"{'about' if count.kind == 'estimate' else 'more than'} {amount}"]
        else:
            clauses = [amount, self._outcome(interrupted)]
        if epsilon := count.epsilon if count else search.epsilon:
            clauses.append(f"the chance of error is at most {epsilon:g}")
        return (
            f"{'; '.join(clauses)} ({counted(search.meter.calls, 'oracle call')}, "
            f"{monotonic() - self.started:.2f} s, {search.strategy.name} on {search.backend.name})"
        )

    def report(self) -> dict[str, Any]:
        search = self.search
        undecided = search.definition.universe.witnesses(search.undecided)
        return {
            "complete": search.complete,
            "complete_up_to": search.complete_up_to,
            "found": search.found,
            "oracle_calls": search.meter.calls,
            "undecided": [self.naming.elements(candidate) for candidate in undecided],
            "strategy": search.strategy.name,
            "backend": search.backend.name,
            "seconds": monotonic() - self.started,
        }

    def _outcome(self, interrupted: bool) -> str:
        search = self.search
        if search.complete:
            if self._asks_a_program and search.monotone and search.definition.cautions.monotone:
                return "complete if the test is monotone"
            return "that is all of them" if search.found else "there are none"
        if self.command == "find" and search.found:
            return "there may be more"
        reasons = ["interrupted"] if interrupted else []
        if search.stopped_by:
            reasons.append(f"stopped by --{search.stopped_by.value.replace('_', '-')}")
        if search.undecided:
            reasons.append(f"{counted(len(search.undecided), 'set')} undecided")
        outcome = f"{' and '.join(reasons)}, so there may be more"
        if search.complete_up_to and search.complete_up_to < search.definition.selection.sizes[-1]:
            outcome += f" above size {search.complete_up_to}"
        return outcome


@contextmanager
def session_of(arguments: Namespace) -> Iterator[Session]:
    """Set up the search; afterwards, say how it went, also if Ctrl-C ended it."""
    entry = CATALOG[arguments.problem]
    problem, naming = problem_of(entry, arguments)
    with ExitStack() as resources:
        resources.enter_context(flag_wording(entry))
        search = plan(problem, _options(problem, arguments, resources))
        session = Session(arguments.command, entry, search, naming)
        if arguments.report:
            # Opened first, so that a bad path doesn't cost the run.
            file = resources.enter_context(_report_path(arguments).open("w"))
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


def _options(problem: Problem, arguments: Namespace, resources: ExitStack) -> OptionKeywords:
    given = {name: getattr(arguments, name, None) for name in OptionKeywords.__annotations__}
    backends = [backend.name for backend in definition_of(problem).backends]
    if arguments.backend not in (None, "auto", *backends):
        hint = did_you_mean(arguments.backend, backends)
        raise InputError(
            f"this problem has no back end {arguments.backend!r}{hint}; "
            f"choose from auto, {', '.join(backends)}"
        )
    wanted = not arguments.quiet if arguments.progress is None else arguments.progress
    given["progress"] = wanted and sys.stderr.isatty()
    if arguments.scheduler:
        from witenum.engine.cluster import connect

        given["executor"], slots = resources.enter_context(connect(arguments.scheduler))
        given["jobs"] = slots if arguments.jobs is None else arguments.jobs
    return cast(OptionKeywords, {name: value for name, value in given.items() if value is not None})


def _report_path(arguments: Namespace) -> Path:
    for other in (arguments.file, arguments.journal, getattr(arguments, "nodes", None)):
        if other and os.path.realpath(other) == os.path.realpath(arguments.report):
            raise InputError(f"--report would overwrite {other}; give it a file of its own")
    return Path(arguments.report)
