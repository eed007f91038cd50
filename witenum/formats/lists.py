"""A set a line, and an element a line."""

from witenum.formats.source import Source


def read_sets(source: Source) -> list[tuple[str, ...]]:
    return [tuple(words) for _, words in source.words() if not words[0].startswith("#")]


def read_elements(source: Source) -> list[str]:
    lines: dict[str, int] = {}
    for number, line in enumerate(source.text.split("\n"), 1):
        if (name := line.strip()) and lines.setdefault(name, number) != number:
            raise source.error(
                number, f"{name[:40]!r} is on line {lines[name]} too; list it only once"
            )
    return list(lines)
