"""Ganak for an exact total, and ApproxMC for an estimate (Soos, Meel and others).

Neither can be interrupted or tells its work. So each runs in a process of its own, beside the other
methods, and its steps only wait for it. An exact total is the same whoever finds it first. An
estimate isn't, so the others get a fixed amount of work, and then wait for ApproxMC.
"""

import marshal
import math
import subprocess
import sys
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from random import Random
from tempfile import TemporaryFile
from time import monotonic, sleep

from witenum_oracles.black_box.children import end_group
from witenum_oracles.black_box.watchdog import Watchdog
from witenum_oracles.counting import missing_package
from witenum_oracles.counting.clause_counter import ClauseCounter, Encode, encoded
from witenum_oracles.counting.counter import ANY_SIZE, counter_method, has_all_sizes
from witenum_oracles.methods import Method, Request, Serves, Totals
from witenum_oracles.protocols import Checkpoint, GaveUp, Step
from witenum_oracles.subsets import members
from witenum_oracles.turns import EQUAL, MINOR
from witenum_oracles.work import as_steps

# About the least that Ganak takes: to start, for each element, and for each cell of a totalizer.
_WORK_TO_START, _WORK_PER_ELEMENT, _WORK_PER_COUNTER = 10_000, 25, 200
# ApproxMC lists at least this / error ** 2 models in each of its rounds. Each takes at least this
# work times the root of the number of elements, since many of those often follow from others.
_MODELS_PER_ROUND, _WORK_PER_MODEL = 20, 12
# Some formulas are beyond ApproxMC, so the others don't wait for ever.
_MOST_SECONDS_ALONE = 60
_WORK_PER_POLL = 2_000
# In seconds. A longer turn is a head start, which earns the process nothing.
_LONGEST_REST = 0.03


def clause_counters(
    encode: Encode, *, beside_a_kernel: bool, empty: bool = True
) -> tuple[Method, ...]:
    """The rows for a problem that can be stated as clauses. `ClauseCounter` has the arguments."""
    own = partial(ClauseCounter, encode, empty=empty)
    row = partial(Method, backend="counter", serves=Serves.TOTALS, always_under_auto=True)
    start = partial(_steps, encode, empty)
    # It goes first only to tell its set-up, so that it needn't wait for a long head start.
    ganak = row("Ganak", start=start, head_start=_at_once, can=_is_exact)
    return (
        counter_method("components", own, beside_a_kernel=beside_a_kernel),
        replace(ganak, pays=_needs_no_sizes),
        replace(ganak, share=MINOR),
        row("ApproxMC", start=start, set_up=_WORK_TO_START, can=_is_estimate),
    )


def _at_once(request: Request) -> int:
    return 1


def _needs_no_sizes(request: Request) -> bool:
    return has_all_sizes(request, 1)


def _is_exact(request: Request) -> bool:
    return request.error == 0


def _is_estimate(request: Request) -> bool:
    return bool(request.error)


def _steps(
    encode: Encode, empty: bool, request: Request, checkpoint: Checkpoint
) -> Generator[Step, None, Totals]:
    sizes, accuracy = range(max(request.sizes.start, not empty), request.sizes.stop), {}
    set_up, share = _WORK_TO_START + _WORK_PER_ELEMENT * request.elements, EQUAL
    if not _needs_no_sizes(request):
        share = MINOR
        set_up += _WORK_PER_COUNTER * request.elements * request.sizes[-1]
    if error := request.error:
        # Its error is a factor, and the one further model that it counts takes a little of that.
        seed = Random(f"witenum hashes {request.seed}").getrandbits(31)
        accuracy = {"epsilon": 0.98 * error, "delta": request.risk, "seed": seed}
        listed = _MODELS_PER_ROUND * -math.log(request.risk) / max(error**2, 1e-99)
        set_up += int(_WORK_PER_MODEL * math.sqrt(request.elements) * listed)
    yield Step(set_up)
    if not (sizes and request.elements) or missing_package("ApproxMC" if error else "Ganak"):
        raise GaveUp
    if not (cnf := (yield from as_steps(encoded(encode, checkpoint)))):
        raise GaveUp
    clauses = [[int(each) for each in clause] for clause in cnf.clauses]
    clauses += [[each + 1] for each in members(request.holding)]
    clauses += [[-each - 1] for each in members(request.excluded)]
    surplus = cnf.surplus(request, sizes)
    elements = list(range(1, cnf.elements + 1))
    defined = [each + 1 for each in members(cnf.defined)]
    bounds = (sizes[0], sizes[-1]) if surplus is None else None
    task = list(map(str, sys.path)), clauses, cnf.variables, elements, defined, bounds, accuracy
    with _started(marshal.dumps(task)) as result:
        alone_until = monotonic() + (_MOST_SECONDS_ALONE if error else 0)
        while (models := result()) is None:
            sleep(_WORK_PER_POLL / 1e6)
            checkpoint()
            if (paused := monotonic()) > alone_until:
                yield Step(_WORK_PER_POLL)
                # The others then rest, since the process may have no core of its own.
                alone_until = monotonic() + min(share * (monotonic() - paused), _LONGEST_REST)
    total, size = models - (surplus or 0), sizes[0] if len(sizes) == 1 else ANY_SIZE
    return Totals({size: total} if total else {}, is_estimate=bool(error))


@contextmanager
def _started(task: bytes) -> Iterator[Callable[[], int | None]]:
    """Gives a function for the count, or None while there is none. A failure is `GaveUp`.

    A `WorkerProcess` would take longer to start than many counts do.
    """
    program = Path(__file__).with_name("library_process.py")
    with TemporaryFile() as given, TemporaryFile() as said, closing(Watchdog()) as watchdog:
        given.write(task)
        given.seek(0)
        command = [sys.executable, "-I", "-S", str(program)]
        process = subprocess.Popen(
            command, stdin=given, stdout=subprocess.DEVNULL, stderr=said, start_new_session=True
        )

        def result() -> int | None:
            if process.poll() is None:
                return None
            if process.returncode:
                raise GaveUp
            said.seek(0)
            return int(said.read().split()[-1], 16)

        try:
            watchdog.watch(process.pid)
            yield result
        finally:
            if process.returncode is None:
                end_group(process)
            watchdog.watch()
