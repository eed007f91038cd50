"""Every `>>>` example, in the manual and in docstrings, runs and prints what it shows."""

import doctest
import importlib
import pkgutil
import re

import pytest

import witenum
from tests.samples import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", [p for p in PAGES if ">>>" in p.read_text()], ids=lambda p: p.name)
def test_page(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    text = re.sub(r"^```.*$", "", page.read_text(), flags=re.MULTILINE)
    examples = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    assert not doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples).failed


def test_docstrings():
    names = [module.name for module in pkgutil.walk_packages(witenum.__path__, "witenum.")]
    results = [doctest.testmod(importlib.import_module(name)) for name in names]
    assert sum(result.attempted for result in results)
    assert not sum(result.failed for result in results)


def test_the_commands_in_the_readme(cli, monkeypatch):
    monkeypatch.chdir(ROOT)
    examples = re.findall(r"^\$ witenum (.*)\n([^`$]*)", PAGES[0].read_text(), flags=re.MULTILINE)
    assert examples
    for command, output in examples:
        assert cli(*command.split()) == (0, output, "")


def test_links_lead_to_files():
    for page in PAGES:
        for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"
