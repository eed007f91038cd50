"""Fault trees from Open-PSA files, against evaluating every set of events."""

import json
import math
import random
from fractions import Fraction
from itertools import combinations

import pytest

import witenum
from tests.samples import ROOT
from witenum import InputError, problems

COOLING = ROOT / "instances" / "cooling.xml"
EVENTS = ["pump 1", "valve-b", "2nd", "é", "e", "f"]
OR_AB = '<or><basic-event name="a"/><basic-event name="b"/></or>'


def as_file(*definitions):
    body = "\n".join(definitions)
    return f'<opsa-mef>\n<define-fault-tree name="t">\n{body}\n</define-fault-tree></opsa-mef>\n'


def gate(name, formula):
    return f'<define-gate name="{name}">{formula}</define-gate>'


def event(name, content=""):
    return f'<define-basic-event name="{name}">{content}</define-basic-event>'


def random_tree(rng):
    """Its definitions, and whether a set of events causes the gate g3."""
    on = rng.random() < 0.5
    constant = f'<constant value="{str(on).lower()}"/>'
    definitions = [f'<define-house-event name="h">{constant}</define-house-event>']
    leaves = [('<house-event name="h"/>', lambda _: on), (constant, lambda _: on)]
    for name in EVENTS * 3:
        tag = rng.choice(["event", "basic-event"])
        leaves.append((f'<{tag} name="{name}"/>', lambda failed, name=name: name in failed))

    def formula(depth):
        if not depth:
            return rng.choice(leaves)
        tag = rng.choice(["and", "and", "or", "or", "atleast", "atleast", "xor", "not"])
        inputs = [formula(rng.randrange(depth)) for _ in range(1 if tag == "not" else 3)]
        counts = {"and": [3], "or": [1, 2, 3], "atleast": [2, 3], "xor": [1, 3], "not": [0]}[tag]
        inside, least = "".join(text for text, _ in inputs), ' min="2"' * (tag == "atleast")
        text = f"<{tag}{least}>{inside}</{tag}>"
        return text, lambda failed: sum(occurs(failed) for _, occurs in inputs) in counts

    for number in range(4):
        text, occurs = formula(2)
        definitions.append(gate(f"g{number}", f"<label>a <b>gate</b></label>{text}"))
        leaves += [(f'<gate name="g{number}"/>', occurs)] * 4
    return definitions, occurs


@pytest.mark.parametrize("seed", range(60))
def test_against_every_set_of_events(write, seed):
    rng = random.Random(seed)
    definitions, causes = random_tree(rng)
    chance = {name: rng.choice(["0.1", "1e-2", "0.2", "0.05", "0.5", "1", "0"]) for name in EVENTS}
    definitions += [event(name, f'<float value="{value}"/>') for name, value in chance.items()]
    rng.shuffle(definitions)
    cuts = [set(c) for size in range(7) for c in combinations(EVENTS, size) if causes(c)]
    expected = {
        frozenset(cut): math.prod(Fraction(chance[name]) for name in cut)
        for cut in cuts
        if not any(other < cut for other in cuts)
    }
    tree = problems.fault_tree(write(as_file(*definitions)), "g3")
    assert witenum.count(tree) == len(expected)
    for within in (None, "0", "0.5", "0.9", "1"):
        least = max(expected.values(), default=0) * (1 - Fraction(within or 1))
        ranked = list(witenum.best(tree, within=within and float(within)))
        near = {cut: float(product) for cut, product in expected.items() if product >= least}
        assert {frozenset(cut): cost for cut, cost in ranked} == near
        assert [cost for _, cost in ranked] == sorted(near.values(), reverse=True)


def test_a_deep_tree(write):
    links = (gate(f"g{n}", f'<and><gate name="g{n + 1}"/>{OR_AB}</and>') for n in range(1500))
    path = write(as_file(*links, gate("g1500", OR_AB)))
    assert sorted(witenum.witnesses(problems.fault_tree(path))) == [("a",), ("b",)]


def test_without_probabilities_only_best_is_refused(write):
    path = write(as_file(gate("g", OR_AB), event("a", '<int value="1"/>'), event("b")))
    tree = problems.fault_tree(path)
    assert list(witenum.best(tree, minimize={"a": 2, "b": 1})) == [(("b",), 1), (("a",), 2)]
    with pytest.raises(InputError, match=r"no probability for \{'b'\}"):
        witenum.best(tree)


def test_an_event_that_may_be_misspelled(write):
    with pytest.warns(UserWarning, match=":3: 'b' isn't defined"):
        problems.fault_tree(write(as_file(gate("g", OR_AB), event("a"))))


@pytest.mark.parametrize(
    ("definitions", "message"),
    [
        ([gate("g", OR_AB), event("a", "<exponential/>")], ":4: <exponential> in <define-basic"),
        ([gate("g", OR_AB), '<define-CCF-group name="c"/>'], "<define-CCF-group>"),
        ([gate("g", OR_AB.replace("or>", "nand>"))], "<nand>"),
        (['<define-gate name="g" role="private"/>'], "private"),
        ([gate("g", '<gate name="h"/>')], "no gate is defined as 'h'"),
        ([gate("g", '<basic-event name="t.a"/>')], "no basic-event is defined as 't.a'"),
        ([gate("g", OR_AB), gate("a", '<event name="b"/>')], "no basic-event is defined as 'a'"),
        ([gate("g", '<gate name="h"/>'), gate("h", '<not><gate name="g"/></not>')], "cycle: . > "),
        ([gate("g", OR_AB)] * 2, "'g' is defined twice"),
        ([gate("g", OR_AB * 2)], "'g' needs one formula, and has 2"),
        ([gate("g", "<and/>")], "<and> can't have 0 inputs"),
        ([gate("g", OR_AB.replace("or>", "not>"))], "<not> can't have 2 inputs"),
        ([gate("g", OR_AB.replace("or>", "atleast>"))], "lacks its 'min'"),
        ([gate("g", '<constant value="yes"/>')], "true or false, not 'yes'"),
        *(([event("a", f'<float value="{x}"/>')], "from 0 to 1") for x in ("2", "0,1", "nan")),
        ([event("a")], "defines no gate"),
        ([gate("g", OR_AB), gate("h", OR_AB)], r"any of \{'g', 'h'\}; choose one with top="),
    ],
)
def test_refusals(write, definitions, message):
    with pytest.raises(InputError, match=message):
        problems.fault_tree(write(as_file(*definitions)))


def test_command_line(cli):
    assert cli("best", "fault-tree", COOLING, "--limit", 1).out == "0.00026\tpump_a\tpump_b\n"
    assert cli("list", "fault-tree", COOLING, "--top", "no_mains").out == "grid\tdiesel\n"
    assert cli("count", "fault-tree", COOLING, "--containing", "operator").out == "3\n"
    assert json.loads(cli("info", COOLING, "--json").out)["basic_events"] == 12
    assert "did you mean 'no_mains'" in cli("list", "fault-tree", COOLING, "--top", "no_main").err
    assert "is a fault tree (open-psa), but a formula" in cli("count", "model", COOLING).err
    plant = ROOT / "instances" / "plant.lp"
    assert "a fault tree is needed" in cli("count", "fault-tree", plant).err


def test_the_counts_of_published_trees(cli, jobs):
    trees = [job for path, job in jobs.items() if path.startswith("fault-trees/")]
    assert len(trees) == 8
    for job in trees:
        counted = cli("count", "fault-tree", job["file"])
        assert (counted.status, int(counted.out)) == (0, sum(job["cut_sets_by_size"].values()))
