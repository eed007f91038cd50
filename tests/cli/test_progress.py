import io
import os
import pty
import re
import subprocess
import sys
from contextlib import suppress
from time import monotonic, sleep
from types import SimpleNamespace

import pytest
from rich.console import Console

from witenum.display.progress import Frames, display

pytestmark = pytest.mark.slow

# It prints a result in two pieces, and waits for a frame after each step.
SCRIPT = """
import sys, time
from types import SimpleNamespace as Bag
from witenum.display.progress import display
before = sys.stdout
with display(Bag(found=1234, meter=Bag(calls=7), size=3, share=0.5, complete_up_to=2)):
    time.sleep(0.5)
    print("[red]a", end="")
    time.sleep(0.3)
    sys.stdout.buffer.write(b"\\tb\\n")
    time.sleep(0.3)
assert sys.stdout is before
print("done", file=sys.stderr)
"""


def on_a_terminal(command, **variables):
    """All that the command sends to a terminal."""
    ours, theirs = pty.openpty()
    environment = {k: v for k, v in os.environ.items() if k != "NO_COLOR"}
    environment |= {"TERM": "xterm", "COLUMNS": "100", **variables}
    sent = b""
    with subprocess.Popen(command, stdout=theirs, stderr=theirs, env=environment):
        os.close(theirs)
        with suppress(OSError):
            while chunk := os.read(ours, 65536):
                sent += chunk
    os.close(ours)
    return sent.decode()


def screen(sent):
    """The lines that are left to see."""
    lines = []
    for line in re.sub("\x1b[^m]*m", "", sent).split("\n"):
        shown = ""
        for stroke in line.split("\r"):
            shown = stroke + shown[len(stroke) :]
        lines.append(shown.rstrip())
    return lines


@pytest.mark.parametrize("variables", [{}, {"NO_COLOR": "1"}])
def test_the_line_gives_way_to_results(variables):
    sent = on_a_terminal([sys.executable, "-c", SCRIPT], **variables)
    assert "1,234 found" in sent
    assert ("\x1b" in sent) == (not variables)
    assert screen(sent) == ["[red]a\tb", "done", ""]


def test_a_pipe_gets_nothing():
    environment = os.environ | {"FORCE_COLOR": "1"}
    done = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, env=environment)
    assert (done.stdout, done.stderr) == (b"[red]a\tb\n", b"done\n")


def test_a_notebook_gets_the_line_on_its_own_kind_of_stream(monkeypatch):
    sent = []
    shell = type("ZMQInteractiveShell", (), {})
    monkeypatch.setattr("builtins.get_ipython", shell, raising=False)
    monkeypatch.setattr("sys.stderr", SimpleNamespace(write=sent.append, flush=lambda: None))
    meter = SimpleNamespace(calls=9)
    with display(SimpleNamespace(found=2, meter=meter, size=3, share=0.5, complete_up_to=None)):
        while not sent:
            sleep(0.05)
    assert "2 found" in sent[0]
    assert screen("".join(sent)) == [""]


def test_the_time_left_comes_from_the_pace_of_this_size():
    meter = SimpleNamespace(calls=9)
    search = SimpleNamespace(found=2, meter=meter, size=3, share=None, complete_up_to=None)
    frames, now = Frames(search, Console(file=io.StringIO(), width=100)), monotonic()
    assert frames.render(now)[0] == "0:00:00  2 found, 9 calls, size 3"
    search.share = 0.5
    assert frames.render(now + 10)[0].endswith(" 50%")
    search.share = 0.6
    assert frames.render(now + 20)[0].endswith(" 60%, about 0:00:40 left")
    search.size, search.share, search.complete_up_to = 4, 0.7, 3
    assert frames.render(now + 30)[0].endswith(" 70%, complete up to 3")
