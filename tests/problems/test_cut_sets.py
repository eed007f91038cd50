"""A Spec's minimal witnesses through whole runs, in which a decision diagram takes part."""

import math
import multiprocessing
import random
import subprocess
import sys
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import witenum
from tests.oracles.test_diagrams import at_least, minimal_sets, random_circuit
from witenum.problems.spec import cut_sets as spec_cut_sets
from witenum_oracles.diagrams import functions, oracle


@pytest.mark.slow
@settings(max_examples=30)
@given(seed=st.integers(0, 2**32), n=st.integers(4, 9))
def test_every_verb_whichever_method_ends_first(seed, n):
    rng = random.Random(seed)
    held, excluded = rng.choice([[], [], [0]]), rng.choice([[], [], [1]])
    size = rng.choice([{}, {}, {"up_to": rng.randint(0, 5)}, {"k": rng.randint(0, 4)}])
    sizes = [size["k"]] if "k" in size else range(size.get("up_to", n) + 1)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(spec_cut_sets, "MAJOR", rng.choice([0.1, 1, 100]))
        patch.setattr(spec_cut_sets, "USUAL_WORK", rng.choice([0, 100_000]))
        patch.setattr(oracle, "_CAPACITIES", rng.choice([(2**10,), (2**10,), (20,)]))
        spec, holds = random_circuit(rng, n, containing=held, excluding=excluded, **size)
        expected = [
            each
            for each in minimal_sets(n, holds)
            if len(each) in sizes and {*held} <= {*each} and not {*excluded} & {*each}
        ]
        found = list(witenum.witnesses(spec))
        assert (Counter(found), found) == (Counter(expected), sorted(found, key=len))
        assert Counter(witenum.witnesses(spec, order="any")) == Counter(expected)
        assert witenum.count(spec) == len(expected)
        assert witenum.count_by(spec, "size") == Counter(map(len, expected))


def two_halves(**size):
    """Ten elements of the first 40, or twenty of the other 60."""
    spec = witenum.Spec(range(100), minimal=True, **size)
    spec.require((spec.count(range(40)) >= 10) | (spec.count(range(40, 100)) >= 20))
    return spec


def test_counts_of_more_than_can_be_listed(tmp_path):
    counts = {10: math.comb(40, 10), 20: math.comb(60, 20)}
    assert witenum.count(two_halves(), journal=tmp_path / "journal") == sum(counts.values())
    assert witenum.count_by(two_halves(), "size") == counts
    assert witenum.count_by(two_halves(up_to=19), "size") == {10: counts[10]}


@pytest.mark.slow
def test_counts_by_size_from_workers():
    assert list(witenum.count_by(two_halves(), "size", jobs=2)) == [10, 20]


def test_a_journal_resumes_in_either_order(tmp_path):
    options = {"journal": tmp_path / "journal"}
    first = witenum.witnesses(at_least(3, 12), order="any", limit=50, **options)
    assert (len(list(first)), first.backend) == (50, "diagram")
    found = list(witenum.witnesses(at_least(3, 12), **options))
    assert len(set(found)) == len(found) == math.comb(12, 3)


def test_a_time_out_stops_a_list_without_end():
    run = witenum.witnesses(at_least(40, 80), order="any", timeout=0.1)
    assert {len(each) for each in run} <= {40}
    assert run.stopped_by == "timeout"


def test_find_does_not_wait_for_a_large_diagram(monkeypatch):
    capacities, new_manager = [], functions._new_manager
    monkeypatch.setattr(
        functions, "_new_manager", lambda nodes: capacities.append(nodes) or new_manager(nodes)
    )
    rng, spec = random.Random(0), witenum.Spec(range(150), minimal=True)
    clauses = [rng.sample(range(150), 3) for _ in range(400)]
    spec.require([spec.any(map(spec.__getitem__, clause)) for clause in clauses])
    found = set(witenum.find(spec, order="any"))
    assert all(found.intersection(clause) for clause in clauses)
    assert 0 < max(capacities) < oracle._CAPACITIES[-1]


def _count_in_a_child():
    sys.exit(witenum.count(at_least(40, 80)) != math.comb(80, 40))


@pytest.mark.skipif(sys.platform != "linux", reason="it forks")
@pytest.mark.filterwarnings("ignore:.*use of fork")
def test_a_fork_beside_a_diagram():
    alive = functions.Functions(3, 100)
    child = multiprocessing.get_context("fork").Process(target=_count_in_a_child, daemon=True)
    child.start()
    child.join(60)
    assert child.exitcode == 0
    assert alive.true.valid()


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="it limits the address space")
def test_too_little_memory_does_not_end_the_process():
    code = """if True:
        import resource
        from witenum_oracles.diagrams.functions import Functions
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + 2**26, -1))
        try:
            Functions(10, 2**22)
        except MemoryError:
            print("refused")
    """
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout == "refused\n"


@pytest.mark.parametrize("name", ["das9201", "das9601", "edf9201", "isp9605"])
def test_published_fault_trees(jobs, name):
    job = jobs[f"fault-trees/{name}.xml"]
    expected = {int(size): count for size, count in job["cut_sets_by_size"].items()}
    spec = witenum.problems.fault_tree(job["file"])
    assert Counter(map(len, set(witenum.witnesses(spec)))) == expected
    assert witenum.count_by(spec, "size") == expected
