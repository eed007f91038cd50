import os
import subprocess
import sys

import pytest

import witenum


@pytest.mark.parametrize(
    ("universe", "selection", "message"),
    [
        ([1, 2, 1], {"k": 1}, "1 is in the universe more than once"),
        ([[1]], {"k": 1}, "hashable"),
        (5, {"k": 1}, "collection"),
        ("ab", {}, "give a size"),
        ("ab", {"k": 1, "up_to": 1}, "not both"),
        ("ab", {"k": -1}, "k must be 0 or more"),
        ("ab", {"k": 1.0}, "whole number"),
        ("ab", {"up_to": True}, "whole number"),
        ("ab", {"k": 1, "containing": ["c"]}, "not in the universe"),
    ],
)
def test_bad_input(universe, selection, message):
    with pytest.raises(ValueError, match=message) as caught:
        witenum.Spec(universe, **selection)
    assert isinstance(caught.value, witenum.InputError)


@pytest.mark.slow
def test_a_set_has_one_order_in_every_process():
    code = """
import witenum
universe = {"b", "a", "c", 10, 9, None, ("x", 1), frozenset("pq"), frozenset("pr"), frozenset("qr")}
run = witenum.witnesses(witenum.problems.from_oracle(universe, 2, lambda x: len(x) > 1))
print([[sorted(e) if isinstance(e, frozenset) else e for e in w] for w in run])
"""
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", code], env={**os.environ, "PYTHONHASHSEED": s}
        )
        for s in "123"
    }
    assert len(outputs) == 1
