"""The larger jobs of the corpus, with their answers, for tests and benchmarks."""

import json
import os
from pathlib import Path


def jobs():
    """The entries of jobs.json by path, each with its location under "file"."""
    root = Path(os.environ["WITENUM_CORPUS"]).resolve()
    entries = json.loads((root / "jobs.json").read_text())
    return {entry["path"]: {**entry, "file": root / entry["path"]} for entry in entries}
