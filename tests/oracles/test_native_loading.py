"""When Numba is loaded, and where its machine code is kept."""

import os
import random
import shutil
import subprocess
import sys

import numpy as np
import pytest

from tests.samples import KARATE, ROOT
from witenum_oracles.native import clique_kernel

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
@pytest.mark.slow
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


@pytest.mark.slow
def test_the_cache_notices_an_edit_outside_the_kernels_folders(tmp_path, copy):
    (copy.parent / "randomized" / "added.py").write_text(
        "from witenum_oracles.elsewhere import STEP, twice\ndef kernel(x): return twice(x) + STEP\n"
    )
    code = """
from witenum_oracles.native import jit
from witenum_oracles.randomized import added
print(jit.compiled(added.kernel)(10))
"""
    for step, factor in [(1, 2), (3, 2), (3, 4)]:
        source = f"STEP = {step}\ndef twice(x): return {factor} * x\n"
        (copy.parent / "elsewhere.py").write_text(source)
        assert run(code, cwd=tmp_path, env=environment()) == [str(10 * factor + step)]
    assert len(list(tmp_path.rglob("*.nbc"))) == 1


@pytest.mark.slow
def test_a_cache_that_cannot_be_written_costs_a_recompile(tmp_path):
    there = {"env": environment(NUMBA_CACHE_DIR=str(tmp_path))}
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))"
    assert run(limit + COMPILE, **there) == ["3", "0"]
    assert not list(filter(os.path.isfile, tmp_path.rglob("*")))
    assert run(COMPILE, **there) == ["3", "0"]
    assert run(COMPILE, **there) == ["3", "1"]


@pytest.fixture
def compile_anew(tmp_path, monkeypatch):
    """As a new process would: gives the kernel's result, and whether the cache had its code."""
    from witenum_oracles.native import jit

    monkeypatch.setattr(jit.numba.config, "CACHE_DIR", str(tmp_path))

    def call(kind=np.int64):
        edges = jit.compiled(clique_kernel._count_edges)
        result = edges(np.array([[7]]), 0, 1, np.array([[6], [4], [0]], kind))
        return result, bool(edges.stats.cache_hits)

    return call


@pytest.mark.slow
def test_a_damaged_cache_costs_one_recompile(tmp_path, compile_anew):
    rng = random.Random(1)

    def flipped(content):
        at = rng.randrange(len(content))
        return content[:at] + bytes([content[at] ^ 1 << rng.randrange(8)]) + content[at + 1 :]

    assert compile_anew() == (3, False)
    for damage in [lambda _: b"", lambda c: c[: len(c) // 2], lambda c: c + b"\0", *[flipped] * 4]:
        [file] = filter(os.path.isfile, tmp_path.rglob("*"))
        file.write_bytes(damage(file.read_bytes()))
        assert [compile_anew(), compile_anew()] == [(3, False), (3, True)]


@pytest.mark.slow
def test_code_for_other_arguments_is_never_run(tmp_path, compile_anew):
    assert [compile_anew(np.int64), compile_anew(np.int32)] == [(3, False)] * 2
    one, other = tmp_path.rglob("*.nbc")
    contents = one.read_bytes(), other.read_bytes()
    other.write_bytes(contents[0])
    one.write_bytes(contents[1])
    assert [compile_anew(np.int64), compile_anew(np.int32)] == [(3, False)] * 2


def test_without_the_compiler_a_kernel_is_only_slow():
    count = "witenum.count(witenum.problems.clique(nx.complete_graph(45), k=4), backend='native')"
    command = [sys.executable, "-c", f"import witenum, networkx as nx; print({count})"]
    environment = {**os.environ, "NUMBA_DISABLE_JIT": "1"}
    assert subprocess.check_output(command, env=environment, text=True) == "148995\n"
