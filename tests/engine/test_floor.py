"""The plain script's method gets its share. Calls are repeatable, so they stand for time."""

import json
import math
import random

import pytest

import witenum
from tests.workloads import formulas
from witenum import Spec, problems

# Its models are easy to find, and the smallest is hard to prove.
LOOSE = formulas.random_clauses(random.Random(1), 200, 600)


def is_model(true, clauses):
    return all(any((abs(each) in true) == (each > 0) for each in clause) for clause in clauses)


def number(witness, first):
    return sum(1 << bit for bit in range(9) if first + bit in witness)


def test_two_models_pay_for_no_proofs_about_sizes():
    run = witenum.witnesses(problems.from_cnf(formulas.factoring(401 * 509, 9), up_to=math.inf))
    assert {(number(each, 1), number(each, 10)) for each in run} == {(401, 509), (509, 401)}
    assert (run.method, run.complete) == ("solver pass", True)
    assert run.oracle_calls < 200


@pytest.mark.slow
def test_the_loop_waits_while_a_kernel_lists_faster():
    run = witenum.witnesses(problems.hitting_set([range(40)], k=4))
    assert sum(1 for _ in run) == math.comb(40, 4)
    assert run.oracle_calls <= math.comb(40, 4) / 4096 + 2


def test_a_run_that_is_stopped_before_the_smallest_shows_what_it_met():
    problem = problems.from_cnf(LOOSE, up_to=math.inf)
    run = witenum.witnesses(problem, max_calls=40)
    assert list(run) == []
    assert 0 < len(run.unproven) <= 100
    assert all(is_model(each, LOOSE) for each in run.unproven)
    assert run.unproven == sorted(run.unproven, key=len)
    with pytest.raises(witenum.Incomplete, match='order="any"'):
        witenum.find(problem, max_calls=5)
    assert is_model(witenum.find(problem, max_calls=5, order="any"), LOOSE)


def test_what_it_met_is_shown_only_if_it_is_sure_to_be_a_witness():
    spec = Spec.of(problems.from_cnf(LOOSE, minimal=True))
    spec.require(spec[1], spec[2], spec[3])
    run = witenum.witnesses(spec, max_calls=15)
    assert list(run) == []
    assert run.unproven == []


def test_the_closing_line_suggests_any_order(cli, write, tmp_path):
    file = write("p cnf 200 600\n" + "".join(f"{a} {b} {c} 0\n" for a, b, c in LOOSE))
    command = "list", "model", file, "--any-size", "--max-calls", 40
    status, out, err = cli(*command, "--report", tmp_path / "report")
    assert (status, out) == (3, "")
    assert "of which the smallest is" in err
    assert "--order any" in err
    assert is_model(json.loads((tmp_path / "report").read_text())["unproven"][0]["witness"], LOOSE)
    assert "--order any" not in cli(*command, "--order", "any").err
