from collections import Counter
from itertools import islice

import pytest

from witenum_oracles.protocols import GaveUp, Step
from witenum_oracles.turns import ALONE, EQUAL, MAJOR, MINOR, Turns


def working(steps=10**9, *, work=10, credit=0, result=None):
    for _ in range(steps):
        yield Step(work, credit=credit)
    if result is None:
        raise GaveUp
    return result


def taken(turns, steps):
    return "".join(key for key, _ in islice(turns, steps))


def test_work_goes_by_the_shares_whatever_the_length_of_a_step():
    turns = Turns()
    turns.add("a", working(work=1), MINOR)
    turns.add("b", working(work=30), EQUAL)
    turns.add("c", working(work=7), MAJOR)
    work = Counter()
    for key, step in islice(turns, 5_000):
        work[key] += step.work
    assert [work["b"] / work["a"], work["c"] / work["b"]] == pytest.approx([4, 4], rel=0.02)


def test_the_first_to_end_wins_and_the_others_are_closed():
    turns, slow = Turns(), working(9, result="late")
    turns.add("a", slow)
    turns.add("b", working(1))
    turns.add("c", working(3, result="early"))
    assert (taken(turns, 99), turns.winner, turns.result) == ("abcacaca", "c", "early")
    turns.close()
    assert next(slow, None) is None


def test_all_may_give_up():
    turns = Turns()
    turns.add("a", working(2))
    with pytest.raises(GaveUp):
        list(turns)


@pytest.mark.parametrize(("set_up", "order"), [(25, "aaababa"), (-25, "bbbabab")])
def test_a_set_up_is_charged_in_advance_and_a_negative_one_is_a_head_start(set_up, order):
    turns = Turns()
    turns.add("a", working())
    turns.add("b", working(), set_up=set_up)
    assert taken(turns, 7) == order


def test_those_behind_one_that_is_alone_wait_and_do_not_catch_up():
    turns = Turns()
    turns.add("a", working())
    turns.add("b", working(3), ALONE)
    turns.add("c", working())
    assert taken(turns, 13) == "abababacacaca"


def test_credit_lengthens_a_turn_up_to_the_longest():
    def steps():
        yield Step(10, credit=10**6)
        yield from working()

    turns = Turns(longest_turn=35)
    turns.add("a", steps())
    turns.add("b", working())
    assert taken(turns, 7) == "aaaaaba"
