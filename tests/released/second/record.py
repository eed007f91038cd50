"""Writes the frozen files. It was run once, with the release installed, and is not run again."""

import json
import os
import shutil
import tempfile
import warnings
import zipfile
from contextlib import suppress
from pathlib import Path

import witenum
from tests.released.commands import outcome
from tests.released.interface import command_problems, flags, parameters
from tests.released.journaled import spelled
from tests.released.second import FOLDER, commands, inputs, interface, journaled


def free(path):
    """The options with which a copy of this journal gives only what it holds."""
    return {"journal": shutil.copy(path, "copy"), "max_calls": 0}


def record_lists():
    facts = {}
    for name, (make, options) in journaled.lists().items():
        whole = witenum.witnesses(make(), journal=f"list.{name}.finished", **options)
        every = spelled(whole)
        limit = len(every) * 2 // 3
        list(witenum.witnesses(make(), journal=f"list.{name}.unfinished", limit=limit, **options))
        witenum.count(make(), journal=f"list.{name}.counted", **options)
        witenum.count(make(), journal=f"list.{name}.half-counted", limit=limit, **options)
        assert whole.complete
        assert limit
        stored = witenum.witnesses(make(), **free(f"list.{name}.unfinished"), **options)
        facts[name] = {"all": every, "stored": spelled(stored)}
        counted = witenum.count(make(), **free(f"list.{name}.counted"), **options)
        facts[name]["count is stored"] = counted.kind == "exact"
    return facts


def record_rankings():
    facts = {}
    for name, make in journaled.rankings().items():
        problem, cost = make()
        every = list(witenum.best(problem, journal=f"best.{name}.finished", **cost))
        limit = len(every) // 2
        list(witenum.best(problem, journal=f"best.{name}.unfinished", limit=limit, **cost))
        facts[name] = {"all": spelled(w for w, _ in every), "costs": [cost for _, cost in every]}
        for state in ("finished", "unfinished"):
            stored = witenum.best(problem, **free(f"best.{name}.{state}"), **cost)
            facts[name][state] = [len(list(stored)), stored.complete]
    return facts


def record_totals():
    facts = {}
    for name, call in journaled.totals().items():
        facts[name] = repr(call(journal=f"total.{name}.finished"))
        with suppress(witenum.Incomplete):
            call(journal=f"total.{name}.unfinished", limit=9)
    return facts


def main():
    warnings.simplefilter("ignore")
    inputs.write_all(Path())
    pages = [(verb, name) for verb in interface.VERBS for name in command_problems()]
    snapshot = {
        "names": {"witenum": witenum.__all__, "Run": interface.run_attributes()},
        "parameters": {n: parameters(f) for n, f in interface.callables().items()},
        "flags": {" ".join(page): flags(*page) for page in [("info",), *pages]},
        "files": {name: inputs.as_read(Path(name)) for name in inputs.names()},
        "commands": {command: outcome(command) for command in commands.COMMANDS},
        "lists": record_lists(),
        "rankings": record_rankings(),
        "totals": record_totals(),
    }
    with zipfile.ZipFile(FOLDER / "journals.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for kind in ("list", "best", "total"):
            for path in sorted(Path().glob(f"{kind}.*ed")):
                archive.write(path)
    # An entry a line, so that the file can be searched.
    text = ",\n".join(
        f'"{part}": {{\n'
        + ",\n".join(f"  {json.dumps(k)}: {json.dumps(v)}" for k, v in entries.items())
        + "\n}"
        for part, entries in snapshot.items()
    )
    (FOLDER / "snapshot.json").write_text(f"{{\n{text}\n}}\n")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        main()
