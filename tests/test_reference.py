"""docs/reference.md is up to date, and leaves out nothing public."""

import inspect
import re

import pytest

import witenum
from tests.samples import ROOT
from tools import reference

PAGE = (ROOT / "docs" / "reference.md").read_text("utf-8")
PUBLIC = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in (witenum, witenum.problems, witenum.testing)
    for name in module.__all__
}


def test_it_is_up_to_date():
    assert reference.page() == PAGE, "run `make reference`"


@pytest.mark.parametrize("name", [name for name in PUBLIC if inspect.isfunction(PUBLIC[name])])
def test_a_function_is_shown_with_its_parameters_in_order(name):
    shown = re.search(rf"^{re.escape(name)}\((.*?)\) ->", PAGE, re.MULTILINE | re.DOTALL)[1]
    parameters = re.findall(r"\w+(?=:)|(?<=\*\*)\w+", shown)
    assert parameters == list(inspect.signature(PUBLIC[name]).parameters)


def test_every_class_is_shown_with_its_members():
    spec = witenum.Spec("ab", k=1)
    returned = [witenum.problems.from_cnf([[1]], k=1), spec.oracle(), spec["a"], spec.count(["a"])]
    headings = set(re.findall(r"^#+ (.*)", PAGE, re.MULTILINE))
    for cls in filter(inspect.isclass, PUBLIC.values()):
        assert cls.__name__ in headings
    for instance in [spec, witenum.witnesses(spec), *returned]:
        owners = [cls.__name__ for cls in type(instance).__mro__]
        for name in set(dir(instance)) - {"from_iterable"}:  # A Run inherits it from `chain`.
            if not name.startswith("_"):
                assert headings & {f"{owner}.{name}" for owner in owners}, f"{owners[0]}.{name}"
