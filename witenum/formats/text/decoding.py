"""From bytes to text."""

import re

from witenum.formats.text.unpacking import BINARY, Unreadable

# Of those that the library finds to fit, the lowest is taken. Its own first choice goes by how much
# a text is like prose, and for a table of names such as IL-1β that isn't UTF-8.
_ENCODINGS = {
    **{"utf_8": 0, "utf_16": 0, "utf_32": 0, "cp1252": 1, "latin_1": 2},
    **{"utf_16_le": 3, "utf_16_be": 3},
}
# Tables are far messier than prose. This rules out only a text of which a third is unprintable.
_MOST_MESS = 2.6
WESTERN = {"cp1252": "Windows-1252", "latin_1": "Latin-1"}

# Text that was copied from Markdown with its fence.
_FENCED = re.compile(r"```\w* *(\n.*\n)```\s*", re.DOTALL)
_CONTROLS = re.compile("[\x01-\x08\x0e-\x19\x1c-\x1f]")
# Random bytes are a tenth control characters; text has next to none.
_MOST_CONTROLS = 0.03
_CHECKED = 2**20


def decode(data: bytes, encoding: str | None) -> tuple[str, str]:
    """The text and its encoding, which is found unless it is given."""
    if encoding is not None:
        try:
            return data.decode(encoding), encoding
        except UnicodeDecodeError as error:
            raise Unreadable(
                f"byte {error.start:,} isn't {encoding}; --encoding names another encoding"
            ) from None
        except (LookupError, TypeError, ValueError):
            raise Unreadable(
                f"unknown encoding {encoding!r}; --encoding takes a name such as utf-8 or cp1251"
            ) from None
    from charset_normalizer import from_bytes

    fitting = from_bytes(
        data, steps=1, threshold=_MOST_MESS, cp_isolation=[*_ENCODINGS], preemptive_behaviour=False
    )
    if not fitting:
        raise Unreadable(BINARY)
    match = min(fitting, key=lambda each: _ENCODINGS[each.encoding])
    return str(match), match.encoding


def tidied(text: str) -> str:
    """With every line ending as "\\n", the last one too."""
    start = text[:_CHECKED]
    if "\0" in text or len(_CONTROLS.findall(start)) > max(_MOST_CONTROLS * len(start), 1):
        raise Unreadable(BINARY)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    # Joined files have marks in the middle, and DOS ends a file with Ctrl-Z.
    text = text.removeprefix("\ufeff").replace("\n\ufeff", "\n").removesuffix("\x1a")
    if text.startswith("```") and (fenced := _FENCED.fullmatch(text)):
        text = fenced[1]
    if not text or text.isspace():
        raise Unreadable("the file is empty")
    return text if text.endswith("\n") else text + "\n"
