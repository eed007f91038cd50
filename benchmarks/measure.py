"""Timing, memory and tables, for every benchmark."""

import gc
import multiprocessing
import signal
import subprocess
import sys
import time
from typing import NamedTuple

# Work that ends sooner than this is run again, and the best time counts.
_QUICK_SECONDS = 0.5
_QUICK_REPEATS = 4


class Listed(NamedTuple):
    seconds: float
    count: int
    # Equal for the same sets, in whatever order.
    digest: int


class Headline(NamedTuple):
    """A row of the leading table: one job, beside the best program that was made for it."""

    job: str
    specialist: str
    our_seconds: float
    their_seconds: float


class Timed:
    """A black box's test, and the CPU `seconds` that its calls have taken."""

    def __init__(self, test):
        self._test = test
        self.seconds = 0.0

    def __call__(self, question):
        start = time.process_time()
        answer = self._test(question)
        self.seconds += time.process_time() - start
        return answer


def best_of(repeats, work):
    """The least CPU seconds that `work` took, and its result."""
    best = float("inf")
    for _ in range(repeats):
        result = None
        gc.collect()
        start = time.process_time()
        result = work()
        best = min(best, time.process_time() - start)
    return best, result


def listed_within(cap, work):
    """Run `work`, which lists sets of integers, in a child; None if it takes `cap` seconds."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_list_and_report, args=(cap, work, sender))
    child.start()
    sender.close()
    try:
        return receiver.recv()
    except EOFError:
        child.join()
        if child.exitcode != -signal.SIGALRM:
            raise RuntimeError(f"the child ended with status {child.exitcode}") from None
        return None
    finally:
        child.join()


def _list_and_report(cap, work, sender):
    gc.freeze()  # The parent's objects are no part of the work.
    # The signal ends the process even inside a solver. A CPU timer would coarsen the CPU clock.
    signal.setitimer(signal.ITIMER_REAL, cap)
    seconds, sets = best_of(1, work)
    signal.setitimer(signal.ITIMER_REAL, 0)
    count, digest = len(sets), sum(hash(tuple(sorted(each))) for each in sets)
    del sets
    if seconds < _QUICK_SECONDS:
        seconds = min(seconds, best_of(_QUICK_REPEATS, work)[0])
    sender.send(Listed(seconds, count, digest))


def in_fresh_process(code):
    """What `code` prints, and the peak resident memory of its process in MB. Needs Linux."""
    # ru_maxrss would start from the parent's peak; VmHWM starts afresh.
    peak = "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    done = subprocess.run(
        [sys.executable, "-c", f"{code}\n{peak}"], check=True, capture_output=True, text=True
    )
    *lines, kilobytes = done.stdout.splitlines()
    return "\n".join(lines), int(kilobytes) / 1024


def print_table(header, rows):
    print("| " + " | ".join(header) + " |")
    print("|" + "---|" * len(header))
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()
