"""From a path to bytes, within the limits."""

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
BINARY = (
    "this is a binary file, in none of the formats that can be read; "
    "if it is text, it is damaged, or --encoding must name its encoding"
)
BINARY_DIMACS = re.compile(rb"(\d{1,9})\r?\n(?:c[^\n]*\n|\n)*p[ \t]+(?:edges?|col|clq)[ \t]")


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
    # No text has so many in a row, in any encoding.
    if b"\0" * 8 in start and not (_packer(start) or BINARY_DIMACS.match(start)):
        raise Unreadable(BINARY)
