"""From a path to bytes, and from bytes to text, within the limits."""

import codecs
import io
import os
import re
import sys
from collections.abc import Callable
from contextlib import nullcontext
from importlib import import_module
from pathlib import Path
from typing import IO

MOST_BYTES = 2**31
# Real graphs and formulas unpack to under a hundred times their size. The ratio stops a file that
# would fill the memory long before `MOST_BYTES` does.
MOST_RATIO = 250
FREE_OF_RATIO = 2**26
_BYTES_PER_READ = 2**20

_PACKERS = {
    "gzip": (re.compile(rb"\x1f\x8b"), "gzip"),
    "bzip2": (re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P)"), "bz2"),
    "xz": (re.compile(rb"\xfd7zXZ\0"), "lzma"),
}
_FOREIGN = {
    rb"PK\x03\x04": "a zip archive or a workbook; unpack it, or save the sheet as CSV",
    rb"\xd0\xcf\x11\xe0": "a workbook; save the sheet as CSV",
    rb"\x28\xb5\x2f\xfd": "packed with zstd; unpack it, or use gzip, bzip2 or xz",
    rb"(?s).{257}ustar[ \0]": "a tar archive; unpack it",
    rb"%PDF-": "a PDF document; give the data as text",
    rb"version https://git-lfs": "a Git LFS pointer; fetch the file with 'git lfs pull'",
}
_BINARY = "this is a binary file, in none of the formats that can be read"
BINARY_DIMACS = re.compile(rb"(\d{1,9})\r?\n(?:c[^\n]*\n|\n)*p[ \t]+(?:edges?|col|clq)[ \t]")
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_XML_ENCODING = re.compile(
    rb"""\s*<\?xml[^>]*encoding *= *["'](?!utf|ucs|unicode|(?:us-)?ascii)([-\w]{1,40})["']""", re.I
)
# Text that was copied from Markdown with its fence.
_FENCED = re.compile(r"```\w* *(\n.*\n)```\s*", re.DOTALL)
_CONTROLS = re.compile("[\x01-\x08\x0e-\x19\x1c-\x1f]")
# Random bytes are a tenth control characters; text has next to none.
_MOST_CONTROLS = 0.03
# Windows reads the five bytes that its code page leaves out as Latin-1 does.
_WINDOWS_1252 = "".join(bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(256))


class Unreadable(Exception):
    """Says why, but not of which file."""


def load(path: str) -> tuple[bytes, str | None]:
    """The unpacked bytes of a file, or of standard input for "-", and what packed them."""
    if path == "-" and sys.stdin is None:
        raise Unreadable("can't be read: it is closed")
    try:
        with nullcontext(sys.stdin.buffer) if path == "-" else Path(path).open("rb") as file:
            if path != "-":
                _check_size(os.fstat(file.fileno()).st_size)
            data = _drained(file, _check_size)
    except (OSError, ValueError) as error:
        raise Unreadable(f"can't be read: {getattr(error, 'strerror', error)}") from None
    packer = _packer(data)
    return (_unpacked(data, packer) if packer else data), packer


def decode(data: bytes) -> tuple[str, str]:
    """The text, with every line ending as "\\n", and the name of its encoding."""
    encoding = _wide_encoding(data) or "utf-8"
    if (declared := declared_encoding(data)) and (data.isascii() or not _is_utf8(data)):
        encoding = declared
    try:
        # Programs write Windows-1252 and call it Latin-1.
        latin = codecs.lookup(encoding).name in ("iso8859-1", "cp1252")
        text = _as_windows(data) if latin else data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8" or data.startswith(codecs.BOM_UTF8):
            raise Unreadable(
                f"byte {error.start:,} isn't {encoding.upper()}, which the file starts in; "
                f"is it cut short or damaged?"
            ) from None
        text, encoding = _as_windows(data), "windows-1252"
    except (LookupError, UnicodeError):
        raise Unreadable(f"it declares the unknown encoding {encoding}; save it as UTF-8") from None
    start = text[:_BYTES_PER_READ]
    if "\0" in text or len(_CONTROLS.findall(start)) > max(_MOST_CONTROLS * len(start), 1):
        raise Unreadable(_BINARY)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    # Joined files have marks in the middle, and DOS ends a file with Ctrl-Z.
    text = text.removeprefix("\ufeff").replace("\n\ufeff", "\n").removesuffix("\x1a")
    if text.startswith("```") and (fenced := _FENCED.fullmatch(text)):
        text = fenced[1]
    if not text or text.isspace():
        raise Unreadable("the file is empty")
    return text if text.endswith("\n") else text + "\n", encoding


def declared_encoding(data: bytes) -> str | None:
    """What an XML file says that it is in, unless the bytes would show that."""
    match = _XML_ENCODING.match(data)
    return match[1].decode().upper() if match else None


def _is_utf8(data: bytes) -> bool:
    return data.decode(errors="ignore").encode() == data


def _as_windows(data: bytes) -> str:
    return codecs.charmap_decode(data, "strict", _WINDOWS_1252)[0]


def _drained(file: IO[bytes], check: Callable[[int], None]) -> bytes:
    data = io.BytesIO()
    while chunk := file.read(_BYTES_PER_READ):
        if not data.tell():
            _check_start(chunk)
        data.write(chunk)
        check(data.tell())
    return data.getvalue()


def _unpacked(packed: bytes, packer: str) -> bytes:
    from lzma import LZMAError
    from zlib import error as zlib_error

    def check(size: int) -> None:
        _check_size(size)
        if size > max(FREE_OF_RATIO, MOST_RATIO * stream.tell()):
            raise Unreadable(
                f"it unpacks to over {MOST_RATIO} times its size, which is past the limit; "
                f"if that is right, unpack it first"
            )

    stream = io.BytesIO(packed)
    try:
        with import_module(_PACKERS[packer][1]).open(stream) as file:
            data = _drained(file, check)
    except EOFError:
        raise Unreadable(f"the {packer} data is cut short; fetch the file again") from None
    except (OSError, LZMAError, zlib_error) as error:
        raise Unreadable(f"the {packer} data is damaged ({error})") from None
    if _packer(data):
        raise Unreadable("the file is packed twice; unpack it once")
    return data


def _packer(data: bytes) -> str | None:
    return next((name for name, (magic, _) in _PACKERS.items() if magic.match(data)), None)


def _check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise Unreadable(f"the file is past the limit of {MOST_BYTES // 2**30} GiB")


def _check_start(start: bytes) -> None:
    for magic, what in _FOREIGN.items():
        if not _packer(start) and re.match(magic, start):
            raise Unreadable(f"this is {what}")
    if b"\0" in start and not (
        _packer(start) or _wide_encoding(start) or BINARY_DIMACS.match(start)
    ):
        raise Unreadable(_BINARY)


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero halves of its ASCII characters.
    even, odd = data[0:512:2], data[1:512:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 2 * zeros.count(0) > len(zeros) and 20 * others.count(0) < len(others):
            return encoding
    return None
