"""Timing, memory and tables, for every benchmark."""

import gc
import subprocess
import sys
import time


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
