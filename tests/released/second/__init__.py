"""What commit acc4265 added, and what it stored. Every later commit passes these tests unchanged.

They use only the public interface. `record.py` took `snapshot.json` and `journals.zip` from that
commit, and `manual.txt` has the examples of its manual.
"""

import json
from pathlib import Path

FOLDER = Path(__file__).parent


def snapshot():
    return json.loads((FOLDER / "snapshot.json").read_text(encoding="utf-8"))
