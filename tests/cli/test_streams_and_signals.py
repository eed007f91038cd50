"""Trouble with the standard streams, and signals at awkward moments."""

import os
import signal
import subprocess
import sys

import pytest

pytestmark = pytest.mark.slow

WITENUM = [sys.executable, "-m", "witenum"]


@pytest.fixture
def with_a_note(write):
    """The loop gets a note before any result."""
    return [*WITENUM, "list", "clique", write("a,b\nb,b\n"), "-k"]


@pytest.mark.parametrize(("flags", "status", "out"), [(["2"], 0, b"a\tb\n"), (["-1"], 2, b"")])
@pytest.mark.parametrize("trouble", ["broken", "closed", "full"])
def test_standard_error_changes_neither_results_nor_status(
    with_a_note, trouble, flags, status, out
):
    reader, writer = os.pipe()
    os.close(reader)
    full = os.open("/dev/full", os.O_WRONLY)
    how = {"broken": {"stderr": writer}, "full": {"stderr": full}}
    how["closed"] = {"preexec_fn": lambda: os.close(2)}
    done = subprocess.run([*with_a_note, *flags], stdout=subprocess.PIPE, **how[trouble])
    os.close(writer)
    os.close(full)
    assert (done.returncode, done.stdout) == (status, out)


def test_a_closed_standard_output_is_one_line(with_a_note):
    done = subprocess.run(
        [*with_a_note, "2"], stderr=subprocess.PIPE, preexec_fn=lambda: os.close(1)
    )
    assert (done.returncode, done.stderr) == (2, b"the output can't be written: it is closed\n")


# It gets a signal while a module is imported. A compiled module then raises an `ImportError`, and a
# finalizer drops the exception.
INTERRUPTED = """
import signal, sys, time
number, module, how, *words = sys.argv[1:]
signal.signal(signal.SIGINT, signal.default_int_handler)

class Finalized:
    def __del__(self):
        signal.raise_signal(int(number))

class Finder:
    def find_spec(self, name, *_):
        if name == module and how == "dropped":
            Finalized()
            while True:
                time.sleep(0.01)
        elif name == module:
            try:
                signal.raise_signal(int(number))
            except KeyboardInterrupt as interrupt:
                if how == "plain":
                    raise
                raise ImportError("initialization failed") from interrupt

sys.meta_path.insert(0, Finder())
from witenum.cli import main
sys.exit(main(words))
"""


@pytest.mark.parametrize(
    ("number", "module", "how"),
    [
        (signal.SIGINT, "witenum.problems", "plain"),
        (signal.SIGINT, "witenum.formats", "plain"),
        (signal.SIGINT, "numpy", "compiled"),
        (signal.SIGINT, "witenum.api", "dropped"),
        (signal.SIGTERM, "ortools", "compiled"),
    ],
)
def test_a_signal_during_an_import(with_a_note, number, module, how):
    words = [*with_a_note[len(WITENUM) :], "2", "--backend", "cpsat", "--quiet"]
    command = [sys.executable, "-c", INTERRUPTED, str(int(number)), module, how, *words]
    done = subprocess.run(command, capture_output=True)
    assert (done.returncode, done.stderr) == (128 + number, b"")


@pytest.mark.parametrize("flags", [[], ["--explain"]])
def test_names_that_print_alike_get_a_warning(cli, write, flags):
    words = ["list", "path", write('source,target\n"a\tb",a\\tb\n'), "-k", 2, "--quiet", *flags]
    status, out, err = cli(*words)
    assert (status, out, err.count("--json tells them apart")) == (0, "a\\tb\ta\\tb\n", 1)
    assert "--json" not in cli(*words, "--json").err
