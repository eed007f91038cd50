import subprocess
import sys
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[1] / "examples"


def output_of(example):
    command = [sys.executable, EXAMPLES / example]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


@pytest.mark.slow
def test_the_two_tests_that_break_a_third():
    *found, _ = output_of("polluting_tests/find_polluters.py").splitlines()
    assert found == ["shop_checks.py::test_coupon and shop_checks.py::test_rounding_down"]


def test_the_rules_that_clash_with_and_without_hints():
    plain, hinted = (
        part.splitlines() for part in output_of("infeasible_lp.py").strip().split("\n\n")
    )
    expected = [
        "A makes at most 50; A-V must carry 30; A-W must carry 25",
        "B-X carries at most 35; B-X must carry 40",
        "Z needs 30; Z can store 20",
    ]
    assert plain[:-1] == hinted[:-1] == expected
    assert int(hinted[-1].split()[1]) <= int(plain[-1].split()[1])
