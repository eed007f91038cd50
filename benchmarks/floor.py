"""How far behind the plain script witenum can be: seeded jobs over all verbs, answers compared.

`python -m benchmarks.floor SEED [TEXT ...]` takes another seed, and only the jobs whose family or
name holds one of the texts.
"""

import gc
import multiprocessing
import pkgutil
import statistics
import sys
import time
from contextlib import suppress
from importlib import import_module

import psutil

from benchmarks import floor_jobs
from benchmarks.measure import print_table

# Nothing was tuned on this seed.
SEED = 2029
MOST_SECONDS = 30
# Added to both sides, since nobody notices less.
SLACK_SECONDS = 0.05
# A quicker job is run twice and the better counts, so that neither side pays for its imports.
_QUICK_SECONDS = 5


def cpu_seconds():
    """Of this process, and of those that it started."""
    process = psutil.Process()
    seconds = time.process_time() + sum(process.cpu_times()[2:4])
    for child in process.children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            seconds += sum(child.cpu_times()[:4])
    return seconds


def _run_and_report(work, sender):
    gc.freeze()
    times = []
    while len(times) < 2 and sum(times) <= _QUICK_SECONDS:
        start = cpu_seconds()
        answer = work()
        times.append(cpu_seconds() - start)
    sender.send((min(times), answer))


def timed(work):
    """The CPU seconds and the answer of `work`, in a child. Past the cap, the answer is None."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_run_and_report, args=(work, sender))
    child.start()
    sender.close()
    process = psutil.Process(child.pid)
    try:
        while not receiver.poll(0.2):
            family = [process, *process.children(recursive=True)]
            with suppress(psutil.NoSuchProcess):
                if sum(sum(each.cpu_times()[:4]) for each in family) > MOST_SECONDS:
                    for each in family:
                        each.kill()
                    return MOST_SECONDS, None
        return receiver.recv()
    finally:
        child.join()


def rows(seed, texts, ratios):
    for family in pkgutil.iter_modules(floor_jobs.__path__):
        for job in import_module(f"{floor_jobs.__name__}.{family.name}").jobs(seed):
            if texts and not any(text in job.name or text == family.name for text in texts):
                continue
            (ours, our_answer), (theirs, their_answer) = timed(job.ours), timed(job.theirs)
            if max(ours, theirs) < MOST_SECONDS:
                assert job.agree(our_answer, their_answer), f"{job.name}: the answers differ"
            ratios.append((ours + SLACK_SECONDS) / (theirs + SLACK_SECONDS))
            times = (f"{t:.3f}" if t < MOST_SECONDS else f"over {t:.0f}" for t in (ours, theirs))
            yield job.name, job.peer, *times, f"{ratios[-1]:.2f}"


def main(seed=SEED, *texts):
    ratios = []
    print_table(["Job", "Peer", "witenum, s", "Peer, s", "Ratio"], rows(int(seed), texts, ratios))
    print(
        f"{len(ratios)} jobs: geometric mean {statistics.geometric_mean(ratios):.2f}, "
        f"{sum(ratio <= 2 for ratio in ratios)} within 2 times, the worst {max(ratios):.1f}\n"
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
