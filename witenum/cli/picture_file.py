"""`--draw`: a picture of the first witnesses that a command prints."""

import os
from argparse import Namespace

from witenum.cli.session import Session, output_path
from witenum.display import pictures
from witenum.problems.problem import definition_of
from witenum_oracles.protocols import Rows
from witenum_oracles.subsets import Subset, subset_of


class PictureFile:
    """Without the flag it does nothing. It comes first, so that a bad path costs no run."""

    def __init__(self, arguments: Namespace) -> None:
        self._path: str | None = arguments.draw
        self._first: list[Subset] = []
        if self._path is None:
            return
        pictures.format_of(self._path)
        pictures.require_matplotlib()
        path = output_path("draw", arguments)
        is_new = not os.path.lexists(path)
        path.open("ab").close()
        if is_new:
            path.unlink()

    def add(self, rows: Rows) -> None:
        if self._path is not None:
            room = pictures.MOST_COLUMNS - len(self._first)
            self._first += (subset_of(map(int, row)) for row in rows[:room])

    def save(self, session: Session, total: int | None) -> None:
        if self._path is not None:
            definition = definition_of(session.problem)
            figure = pictures.picture(definition, self._first, total, session.names)
            figure.savefig(self._path, format=pictures.format_of(self._path))
