"""What the comments of a DIMACS formula say: the variables' names, and the projection."""

import re

from witenum.formats.formulas.literals import literal
from witenum.formats.text.source import Source, is_integer

_PROJECTION_PREFIXES = (["c", "ind"], ["c", "p", "show"])
_LITERAL_WEIGHT = re.compile(r"c (?:p weight -?[0-9]+|weights [0-9.]+) [-0-9.]")


class Comments:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._projected: list[tuple[int, list[str]]] = []
        self._names: dict[int, str] = {}
        self._has_weights = False

    def take(self, line: int, words: list[str]) -> None:
        for prefix in _PROJECTION_PREFIXES:
            rest = words[len(prefix) :]
            if words[: len(prefix)] == prefix and rest and is_integer(rest[0]):
                self._projected.append((line, rest))
        if not self._has_weights and _LITERAL_WEIGHT.match(" ".join(words[:5])):
            self._has_weights = True
            self._source.warn(line, "the literals' weights are ignored, so every model counts as 1")
        # Feature models mark a helper variable with a dollar sign.
        if len(words) > 2 and words[0] == "c" and re.fullmatch(r"[0-9]{1,9}\$?", words[1]):
            number = int(words[1].rstrip("$"))
            # Prose can start with a number too, so a name of one word comes first.
            if len(words) == 3 or number not in self._names:
                self._names[number] = " ".join(words[2:])

    def names(self, variables: int) -> dict[int, str]:
        return {number: name for number, name in self._names.items() if 0 < number <= variables}

    def projection(self, variables: int) -> tuple[int, ...] | None:
        """The union of all the projection lines, if there are any."""
        named = {
            abs(literal(self._source, line, word, variables))
            for line, words in self._projected
            for word in words
        }
        return tuple(sorted(named - {0})) if self._projected else None
