import json
import os
import signal
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from tests.oracles.kernels import run_kernels
from tests.workloads.corpus import jobs as corpus_jobs
from witenum.cli import main
from witenum_oracles.native.kernel import _PLAIN_WORK

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "corpus" in item.fixturenames:
            item.add_marker(pytest.mark.slow)


@pytest.fixture(autouse=True)
def _kernels_as_in_a_new_process(monkeypatch):
    """A kernel is compiled once it has done some work, and that of other tests must not count."""
    run_kernels(monkeypatch, _PLAIN_WORK)


@pytest.fixture(scope="session")
def corpus():
    """The manifest's entries by path, each with its location under "file"."""
    if "WITENUM_CORPUS" not in os.environ:
        pytest.skip("WITENUM_CORPUS is unset")
    root = Path(os.environ["WITENUM_CORPUS"]).resolve()
    entries = json.loads((root / "manifest.json").read_text())["files"]
    return {entry["path"]: {**entry, "file": root / entry["path"]} for entry in entries}


@pytest.fixture(scope="session")
def jobs(corpus):
    return corpus_jobs()


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capfd):
    """Run the command in this process."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return Outcome(status, *capfd.readouterr())

    return run


@pytest.fixture
def write(tmp_path):
    def write_file(content, name="input"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write_file


@pytest.fixture(autouse=True, scope="session")
def _default_signals():
    """A background job inherits these as ignored, and tests send them."""
    for number, handler in (
        (signal.SIGINT, signal.default_int_handler),
        (signal.SIGHUP, signal.SIG_DFL),
    ):
        if signal.getsignal(number) is signal.SIG_IGN:
            signal.signal(number, handler)
