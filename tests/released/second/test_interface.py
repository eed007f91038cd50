import doctest

import pytest

import witenum
from tests.released.interface import flags, parameters
from tests.released.second import FOLDER, interface, snapshot

RELEASED = snapshot()


def test_names():
    assert set(RELEASED["names"]["witenum"]) <= set(witenum.__all__)
    assert set(RELEASED["names"]["Run"]) <= set(interface.run_attributes())


@pytest.mark.parametrize("name", RELEASED["parameters"])
def test_parameters_keep_their_places_and_new_ones_are_optional_keywords(name):
    then, now = RELEASED["parameters"][name], parameters(interface.callables()[name])
    by_place = [[each[:2] for each in some if "POSITIONAL" in each[1]] for some in (then, now)]
    assert by_place[0] == by_place[1]
    defaults = {(name, kind): default for name, kind, default in now}
    assert all(defaults[name, kind] == default or not default for name, kind, default in then)
    assert all(default is not None for _, _, default in (each for each in now if each not in then))


@pytest.mark.parametrize("page", RELEASED["flags"])
def test_flags(page):
    assert set(RELEASED["flags"][page]) <= set(flags(*page.split()))


def test_the_examples_of_the_manual():
    result = doctest.testfile(str(FOLDER / "manual.txt"), False, optionflags=doctest.ELLIPSIS)
    assert result.attempted > 50
    assert not result.failed
