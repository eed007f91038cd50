"""The package, installed outside the checkout, beside a user's own `oracles.py`."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.samples import KARATE, ROOT

PROGRAM = """
import oracles, witenum, witenum_oracles
print(witenum.find(witenum.problems.from_oracle(range(9), 1, oracles.test)))
print(witenum.__file__, witenum_oracles.__file__, sep="\\n")
"""


def run(*command, **keywords):
    return subprocess.check_output(list(map(str, command)), text=True, **keywords)


def pip(verb, *arguments):
    run(sys.executable, "-m", "pip", verb, "-q", "--no-deps", "--no-build-isolation", *arguments)


def as_wheel(folder):
    pip("wheel", "--wheel-dir", folder, ROOT)
    return next(folder.glob("*.whl"))


def as_git_url(folder):
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".*", "__pycache__"))
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for step in (["init", "-q"], ["add", "."], [*identity, "commit", "-qm", "Snapshot"]):
        run("git", *step, cwd=folder)
    return f"git+{folder.as_uri()}"


@pytest.mark.parametrize("package", [as_wheel, as_git_url])
@pytest.mark.slow
def test_runs_the_main_job(tmp_path, package):
    site = tmp_path / "site"
    pip("install", "--target", site, package(tmp_path / "source"))
    (tmp_path / "oracles.py").write_text("def test(x):\n    return 4 in x\n")
    there = {"cwd": tmp_path, "env": {**os.environ, "PYTHONPATH": str(site)}}

    witness, *files = run(sys.executable, "-c", PROGRAM, **there).splitlines()
    assert witness == "(4,)"
    assert all(file.startswith(str(site)) for file in files)
    assert run(site / "bin" / "witenum", "count", "clique", KARATE, "-k", 3, **there) == "45\n"
    assert (site / "witenum" / "py.typed").exists()
