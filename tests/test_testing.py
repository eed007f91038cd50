import random
from dataclasses import replace

import networkx as nx
import pytest

import witenum
from witenum import problems
from witenum.problems.problem import FixedProblem, definition_of
from witenum.testing import check
from witenum_oracles.constraints.backends import solver_backends
from witenum_oracles.constraints.model import Model

PATH = nx.path_graph(4)


class Clauses:
    def __init__(self, *clauses):
        self._clauses = clauses

    def model(self, size, checkpoint):
        return Model(4, clauses=list(self._clauses))


def cover_encoded_as(*clauses):
    definition = definition_of(problems.vertex_cover(PATH, k=2))
    return FixedProblem(replace(definition, backends=solver_backends(Clauses(*clauses))))


def test_catches_an_encoding_that_is_wrong_on_purpose():
    check(cover_encoded_as([1, 2], [2, 3], [3, 4]))
    with pytest.raises(AssertionError, match=r"direct on the sat back end lists \(0, 3\), which"):
        check(cover_encoded_as([1, 2], [3, 4]))
    with pytest.raises(AssertionError, match=r"misses \(0, 2\), which the plain check accepts"):
        check(cover_encoded_as([2], [3, 4]))


def test_catches_a_fault_in_the_last_back_end():
    right = definition_of(problems.vertex_cover(PATH, k=2))
    wrong = solver_backends(Clauses([1, 2]))[-1]
    with pytest.raises(AssertionError, match="ilp back end lists"):
        check(FixedProblem(replace(right, backends=(*right.backends[:-1], wrong))))


def hides(x):
    return {1, 2} <= x or {2, 4} <= x


def test_passes_what_is_right():
    rng = random.Random(1)
    check(problems.dominating_set(nx.path_graph(5), minimal=True, containing=[1]))
    check(problems.path(PATH, k=3))
    check(problems.from_oracle(range(6), 2, hides))
    check(problems.minimal(range(6), lambda x: hides(x) or 5 in x))
    check(problems.minimal(range(5), lambda x: hides(x) and rng.random() < 0.7, false_negative=0.3))


def test_catches_a_black_box_that_breaks_its_promise():
    with pytest.raises(AssertionError, match=r"misses \(1, 2\)"):
        check(problems.from_oracle(range(40), 2, lambda x: x == {1, 2}))


def test_refuses_a_large_problem():
    with pytest.raises(witenum.InputError, match="more than 100,000"):
        check(witenum.Spec(range(10_000), minimal=True))


def test_against_catches_a_test_that_is_consistent_and_wrong():
    def is_witness(x):
        return x in ({1, 2}, {2, 4})

    ignoring_4 = problems.from_oracle(range(6), 2, lambda x: hides(x - {4}))
    check(ignoring_4)
    with pytest.raises(AssertionError, match=r"misses \(2, 4\)"):
        check(ignoring_4, against=is_witness)
    check(problems.from_oracle(range(6), 2, hides), against=is_witness)
    check(
        problems.vertex_cover(PATH, minimal=True),
        against=lambda x: all(x & {*e} for e in PATH.edges),
    )
