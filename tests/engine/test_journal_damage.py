"""A damaged journal gives the right list, or an `InputError`."""

import random
import shutil
import sqlite3
import zipfile
from collections import Counter
from contextlib import closing
from itertools import product

import networkx as nx
import pytest

import witenum
from tests.released import FOLDER
from tests.released.journaled import runs, spelled
from witenum import problems
from witenum.engine.journal.file import FORMAT_VERSION

GRAPH = nx.gnp_random_graph(40, 0.49, seed=1)
TRIANGLES = Counter(tuple(sorted(c)) for c in nx.enumerate_all_cliques(GRAPH) if len(c) == 3)
PAIRS = [(1, 5), (2, 9), (5, 12), (7, 8), (13, 19)]
CLIQUES = problems.clique(GRAPH, 3)
BOX = problems.minimal(range(20), lambda x: any(x.issuperset(pair) for pair in PAIRS), 2)


def listed(problem, **options):
    return Counter(witenum.witnesses(problem, **options))


def counted(problem, **options):
    return witenum.count(problem, **options).value


# The verb, the problem, the options of the run that writes the journal, and the right answer.
JOURNALS = {
    "finished list": (listed, CLIQUES, {}, TRIANGLES),
    "unfinished list": (listed, CLIQUES, {"backend": "sat", "limit": 700}, TRIANGLES),
    "finished count": (counted, CLIQUES, {}, TRIANGLES.total()),
    "finished black box": (listed, BOX, {}, Counter(PAIRS)),
    "unfinished black box": (listed, BOX, {"limit": 3}, Counter(PAIRS)),
}


def cut(path, rng):
    data = path.read_bytes()
    path.write_bytes(
        data[: rng.choice([rng.randrange(len(data)), rng.randrange(0, len(data), 4096)])]
    )


def flip(path, rng):
    """Mostly where there is something: most of a small file is empty."""
    data = bytearray(path.read_bytes())
    used = [place for place, byte in enumerate(data) if byte]
    place = rng.choice([rng.choice(used), rng.choice(used) - 1, rng.randrange(120)])
    data[place] ^= 1 << rng.randrange(8)
    path.write_bytes(data)


def lose_a_row(path, rng):
    with closing(sqlite3.connect(path)) as database, database:
        tables = [name for (name,) in database.execute("SELECT tbl_name FROM sqlite_master")]
        rows = {
            table: database.execute(f"SELECT rowid FROM {table}").fetchall() for table in tables
        }
        table = rng.choice([table for table in rows if rows[table]])
        database.execute(f"DELETE FROM {table} WHERE rowid = ?", rng.choice(rows[table]))


DAMAGES = [cut, flip, flip, flip, lose_a_row]


@pytest.mark.parametrize("name", JOURNALS)
@pytest.mark.parametrize(
    "seeds", [range(10), pytest.param(range(10, 200), marks=pytest.mark.slow)], ids=str
)
def test_a_thousand_damages(tmp_path, name, seeds):
    verb, problem, options, right = JOURNALS[name]
    verb(problem, journal=tmp_path / "whole", **options)
    refused = 0
    for seed in seeds:
        path = shutil.copy(tmp_path / "whole", tmp_path / str(seed))
        DAMAGES[seed % len(DAMAGES)](path, random.Random(seed))
        before = path.read_bytes()
        try:
            assert verb(problem, journal=path) == right, seed
        except witenum.InputError:
            refused += 1
            assert path.read_bytes() == before
    assert refused > len(seeds) / 2


@pytest.mark.parametrize("damage", [cut, flip])
def test_damage_to_the_log_that_a_kill_leaves(tmp_path, damage):
    with witenum.witnesses(BOX, journal=tmp_path / "open") as run:
        next(run)
        files = {end: (tmp_path / f"open{end}").read_bytes() for end in ("", "-wal")}
    for seed in range(10):
        for end, data in files.items():
            (tmp_path / f"{seed}{end}").write_bytes(data)
        damage(tmp_path / f"{seed}-wal", random.Random(seed))
        assert listed(BOX, journal=tmp_path / str(seed)) == Counter(PAIRS)


@pytest.fixture
def format_1(tmp_path):
    def copy(name, to="journal"):
        with zipfile.ZipFile(FOLDER / "journals.zip") as archive:
            (tmp_path / to).write_bytes(archive.read(name))
        return tmp_path / to

    return copy


def test_format_1_is_migrated_once(format_1):
    path, problem = format_1("clique.finished"), runs()["clique"][0]()
    lists = [spelled(witenum.witnesses(problem, journal=path, max_calls=0)) for _ in "ab"]
    assert lists[0] == lists[1] == spelled(witenum.witnesses(problem))
    with closing(sqlite3.connect(path)) as database:
        assert database.execute("PRAGMA user_version").fetchall() == [(FORMAT_VERSION,)]


@pytest.mark.parametrize("name", ["clique", "from_oracle", "minimal", "dominating_set"])
def test_format_1_notices_cuts_and_lost_rows_and_no_flip_gives_a_traceback(format_1, name):
    problem = runs()[name][0]()
    right = spelled(witenum.witnesses(problem))
    for seed in range(20):
        path, damage = format_1(f"{name}.finished", str(seed)), DAMAGES[seed % len(DAMAGES)]
        damage(path, random.Random(seed))
        try:
            found = spelled(witenum.witnesses(problem, journal=path))
        except witenum.InputError:
            continue
        may_miss = damage is flip and name != "clique"
        assert len(found) == len(right) if may_miss else found == right, seed


def test_format_1_notices_any_flip_in_a_finished_list_of_cliques(format_1):
    problem = runs()["clique"][0]()
    with closing(sqlite3.connect(format_1("clique.finished"))) as database:
        [(rows,)] = database.execute("SELECT rows FROM witnesses")
    for place, bit in product(range(0, len(rows), 4), (1, 2, 4)):
        path = format_1("clique.finished")
        data = bytearray(path.read_bytes())
        data[data.index(rows) + place] ^= bit
        path.write_bytes(data)
        with pytest.raises(witenum.InputError, match="damaged"):
            witenum.find(problem, journal=path)
