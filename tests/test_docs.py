"""Every example, in the manual and in docstrings, runs and prints what it shows.

CONTRIBUTING.md says how each kind of code block is checked.
"""

import doctest
import importlib
import os
import pkgutil
import re
import shlex
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

import witenum
from tests.samples import ROOT

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
REFERENCE = ROOT / "docs" / "reference.md"
# These start programs, search at length, or repeat the examples of the docstrings.
SLOW_PAGES = {"black-boxes.md", "long-runs.md", "reference.md", "tutorial.md"}
SETUP = re.compile(r'(make|pip install|python3 -m venv|source|eval "\$\(register-python)')


def blocks(page):
    """The language and the text of each code block."""
    found = re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)
    return [("pycon" if text.startswith(">>>") else language, text) for language, text in found]


def in_a_shell(command, given=""):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    env = {**os.environ, "PATH": path, "LC_ALL": "C.UTF-8"}
    done = subprocess.run(command, shell=True, env=env, input=given, capture_output=True, text=True)
    return done.stdout + done.stderr


def output_of(command, cli):
    """`witenum` runs in this process, which saves starting Python for each command."""
    first, _, rest = command.replace("\\\n", "").partition(" | ")
    if not first.startswith("witenum "):
        return in_a_shell(command)
    _, out, err = cli(*shlex.split(first)[1:])
    return (in_a_shell(rest, out) if rest else out) + err


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(page, id=page.name, marks=[pytest.mark.slow] * (page.name in SLOW_PAGES))
        for page in PAGES
        if page.name != "recipes.md"  # tests/test_examples.py runs its programs.
        if any(language in ("pycon", "console") for language, _ in blocks(page))
    ],
)
def test_examples_print_what_they_show(page, cli, tmp_path, monkeypatch):
    if page.name != "tutorial.md":  # It starts in an empty folder.
        for folder in ("examples", "instances"):
            shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    names, faults = {"__name__": "__main__"}, []
    for language, text in blocks(page):
        if language == "pycon":
            session = doctest.DocTestParser().get_doctest(text, names, page.name, None, None)
            runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
            runner.run(session, out=faults.append, clear_globs=False)
            names = session.globs
        elif language == "console":
            for step in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
                command, shown = re.split(r"(?<!\\)\n", step, maxsplit=1)
                printed = output_of(command, cli)
                if not doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS):
                    faults.append(f"$ {command}\nExpected:\n{shown}Got:\n{printed}")
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("page", [p for p in PAGES if p != REFERENCE], ids=lambda p: p.name)
def test_other_blocks_are_excerpts_or_setup(page):
    programs = "".join(file.read_text() for file in (ROOT / "examples").rglob("*.py"))
    for language, text in blocks(page):
        if language == "python":
            assert any(textwrap.indent(text, " " * depth) in programs for depth in (0, 4)), text
        elif language == "sh":
            assert all(map(SETUP.match, text.splitlines())), text
        elif language == "console":
            assert text.startswith("$ "), text
        else:
            assert language in ("pycon", "text", "mermaid"), text


def test_docstrings(monkeypatch):
    monkeypatch.chdir(ROOT)
    names = [module.name for module in pkgutil.walk_packages(witenum.__path__, "witenum.")]
    results = [doctest.testmod(importlib.import_module(name)) for name in names]
    assert sum(result.attempted for result in results)
    assert not sum(result.failed for result in results)


def test_links_lead_to_files():
    for page in PAGES:
        for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"


def test_the_readme_and_the_site_list_every_page():
    readme, site = (ROOT / "README.md").read_text("utf-8"), (ROOT / "zensical.toml").read_text()
    for name in (page.relative_to(ROOT).as_posix() for page in PAGES[1:]):
        assert f"]({name}) |" in readme
        assert f'"{name}"' in site
