"""Walking through an XML file's elements, within the limits."""

from collections.abc import Callable
from typing import Any

from witenum.errors import InputError
from witenum.formats.text.source import MOST_NESTING, Source


class XmlWalk:
    def __init__(self, source: Source) -> None:
        from xml.parsers import expat

        # The tags that are open, without their namespaces, each with its attributes.
        self.open: list[tuple[str, dict[str, str]]] = []
        self._source = source
        self._text: list[str] = []
        self._parser = expat.ParserCreate()

    def run(self, start: Callable[[str, dict[str, str]], None], end: Callable[[], None]) -> None:
        """Both are called while their element is the last that is open."""
        from xml.parsers import expat

        def opened(name: str, attributes: dict[str, str]) -> None:
            # Sampling programs put XML of their own inside <data>.
            foreign = bool(self.open) and self.open[-1][0] in ("data", "")
            tag = "" if foreign else name.rpartition(":")[2]
            self.open.append((tag, attributes))
            self._text.clear()
            if len(self.open) > MOST_NESTING:
                raise self.error(f"elements are nested past the limit of {MOST_NESTING}")
            start(tag, attributes)

        def closed(_: str) -> None:
            end()
            self.open.pop()
            self._text.clear()

        self._parser.StartElementHandler = opened
        self._parser.EndElementHandler = closed
        self._parser.CharacterDataHandler = self._text.append
        self._parser.EntityDeclHandler = self._refuse_entity
        text = self._source.text.lstrip()
        try:
            self._parser.Parse(text, True)
        except expat.ExpatError as error:
            hint = "; is the file cut short?" if error.lineno >= text.count("\n") else ""
            raise self.error(f"bad XML: {expat.ErrorString(error.code)}{hint}") from None

    @property
    def text(self) -> str:
        """That of the element that ends."""
        return "".join(self._text)

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber

    def required(self, name: str) -> str:
        tag, attributes = self.open[-1]
        if name not in attributes:
            raise self.error(f"<{tag}> lacks its {name!r}")
        return attributes[name]

    def error(self, message: str) -> InputError:
        return self._source.error(self.line, message)

    def _refuse_entity(self, *_: Any) -> None:
        raise self.error("entities can grow without bound, so they can't be declared")
