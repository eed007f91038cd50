"""Writes the frozen files. It was run once, with the release installed, and is not run again."""

import json
import os
import tempfile
import warnings
import zipfile
from pathlib import Path

import witenum
from tests.released import FOLDER, commands, inputs, interface, journaled


def record_journals():
    facts = {}
    with zipfile.ZipFile(FOLDER / "journals.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, (make, options) in journaled.runs().items():
            whole = witenum.witnesses(make(), journal=f"{name}.finished", **options)
            every = journaled.spelled(whole)
            limit = len(every) * 2 // 3
            part = witenum.witnesses(make(), journal=f"{name}.unfinished", limit=limit, **options)
            facts[name] = {"all": every, "stored": journaled.spelled(part)}
            witenum.count(make(), journal=f"{name}.counted", **options)
            witenum.count(make(), journal=f"{name}.half-counted", limit=limit, **options)
            assert whole.complete
            assert 0 < len(facts[name]["stored"]) < len(every)
            for state in ("finished", "unfinished", "counted", "half-counted"):
                archive.write(f"{name}.{state}")
    return facts


def main():
    warnings.simplefilter("ignore")
    inputs.write_all(Path())
    pages = [(verb, name) for verb in interface.VERBS for name in interface.command_problems()]
    snapshot = {
        "names": witenum.__all__,
        "parameters": {n: interface.parameters(f) for n, f in interface.callables().items()},
        "flags": {" ".join(page): interface.flags(*page) for page in [("info",), *pages]},
        "files": {name: inputs.as_read(Path(name)) for name in inputs.GRAPHS | inputs.FORMULAS},
        "commands": {command: commands.outcome(command) for command in commands.COMMANDS},
        "journals": record_journals(),
    }
    # An entry a line, so that the file can be searched.
    text = ",\n".join(
        f'"{part}": {{\n'
        + ",\n".join(f"  {json.dumps(k)}: {json.dumps(v)}" for k, v in entries.items())
        + "\n}"
        if isinstance(entries, dict)
        else f'"{part}": {json.dumps(entries)}'
        for part, entries in snapshot.items()
    )
    (FOLDER / "snapshot.json").write_text(f"{{\n{text}\n}}\n")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        main()
