"""When Numba is loaded, and where its machine code is kept."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.samples import KARATE, ROOT

# One small helper stands for a kernel, since those take seconds to compile.
COMPILE = """
import numpy as np
from witenum_oracles.native import clique_kernel, jit
edges = jit.compiled(clique_kernel._count_edges)
print(edges(np.array([[7]]), 0, 1, np.array([[6], [4], [0]])), sum(edges.stats.cache_hits.values()))
"""


def run(code, **keywords):
    return subprocess.check_output(
        [sys.executable, "-B", "-c", code], text=True, **keywords
    ).split()


@pytest.fixture
def copy(tmp_path):
    """The kernels' folder in a copy of the package, which Python finds from `tmp_path`."""
    package = tmp_path / "witenum_oracles"
    shutil.copytree(
        ROOT / "oracles" / package.name, package, ignore=shutil.ignore_patterns("*che__")
    )
    return package / "native"


def environment(**changes):
    return {**{k: v for k, v in os.environ.items() if k != "NUMBA_CACHE_DIR"}, **changes}


@pytest.mark.parametrize(("k", "count"), [(3, "45"), (5, "2")])
def test_a_small_input_loads_no_numba(k, count):
    code = f"""
import sys, witenum
run = witenum.witnesses(witenum.problems.clique(witenum.read_graph({str(KARATE)!r}), {k}))
print(len(list(run)), run.backend, "numba" in sys.modules)
"""
    assert run(code) == [count, "native", "False"]


@pytest.mark.slow
def test_the_cache_notices_an_edit_to_another_file(tmp_path, copy):
    there = {"cwd": tmp_path, "env": environment()}
    assert run(COMPILE, **there) == ["3", "0"]
    assert run(COMPILE, **there) == ["3", "1"]
    jit = copy / "jit.py"
    jit.write_text(jit.read_text().replace("builder.ctpop(words[0])", "words[0]"))
    assert run(COMPILE, **there) == ["10", "0"]


@pytest.mark.slow
def test_nowhere_to_keep_the_machine_code(tmp_path, copy):
    # A file in a folder's place stops the superuser too, which permissions would not.
    blocked = copy / "__pycache__"
    blocked.touch()
    homeless = environment(HOME=str(blocked), XDG_CACHE_HOME=str(blocked))
    assert run(COMPILE, cwd=tmp_path, env=homeless) == ["3", "0"]
    assert not list(tmp_path.rglob("*.nbc"))
