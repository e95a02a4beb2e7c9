# SPDX-License-Identifier: GPL-3.0-or-later
"""Decoding text files as editors, spreadsheets and loggers save them."""

from __future__ import annotations

import codecs
import json
import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from .headers import kind_of

MAX_BYTES = 2**28
#: Metadata may hold a track of the greatest size.
MAX_JSON_BYTES = 2**29

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_INVISIBLE = re.compile("\x1b\\[[0-9;]*m|[\x00\x1a\u200b\u200e\u200f\ufeff]")
_CODE_FENCE = re.compile(r"^```\w*[ \t]*$", re.MULTILINE)
# Python's surrogateescape keeps a byte that is not UTF-8 as U+DC00 plus the byte.
_WESTERN = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(0x80, 0x100)}


class NotText(ValueError):
    """The file may hold binary data."""


class InDoubt(ValueError):
    """The text has two readings. The arguments are the problem, and the flags that settle it."""

    def __str__(self) -> str:
        return "; give ".join(self.args)


@contextmanager
def blaming(path: str | Path) -> Iterator[None]:
    """Put the file's name before the message of a `ValueError`."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from error


def _marked_encoding(data: bytes) -> str | None:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 3 and min(even, odd) < len(head) / 50:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _is_binary(head: bytes) -> bool:
    """Look for control codes, or for the bytes around 128 that unsigned samples consist of."""
    if len(_BINARY.findall(head.decode("latin-1"))) > 2 + len(head) / 16:
        return True
    undecoded = head.decode("utf-8", "replace").count("\ufffd")
    return undecoded > len(head) / 4 and sum(map(head.count, b"0123456789")) < len(head) / 25


def read_text(path: str | Path, encoding: str | None = None, limit: int | None = None) -> str:
    """Return a file's text with newlines as line ends. Errors do not name the file.

    Without ``encoding``, UTF-8, UTF-16 and UTF-32 are recognised, and other bytes are read as
    Windows-1252, in which digits and separators are those of every other code page.
    """
    limit = limit or MAX_BYTES
    too_large = ValueError(f"the file is over {limit >> 20} MiB, the limit for text")
    with open(path, "rb") as file:
        data = file.read(4096)
        if kind := kind_of(data):
            raise ValueError(f"the file is {kind}")
        encoding = encoding or _marked_encoding(data)
        if not encoding and _is_binary(data):
            raise NotText("the file is not text")
        if (size := Path(path).stat().st_size) > limit:
            raise too_large
        while len(data) <= limit and (more := file.read(max(size, len(data), 2**20))):
            data += more
    if len(data) > limit:
        raise too_large
    try:
        text = data.decode(encoding or "utf-8-sig")
    except LookupError:
        raise ValueError(f"{encoding!r} is not a known text encoding") from None
    except UnicodeError:
        if encoding:
            raise NotText(f"the file is truncated, or is not {encoding} text") from None
        text = data.decode("utf-8", "surrogateescape").translate(_WESTERN)
    # A search for one character is many times faster than one for several.
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if not text.isascii() or any(code in text for code in "\x00\x1a\x1b"):
        text = _INVISIBLE.sub("", text)
    if "`" in text:
        text = _CODE_FENCE.sub("", text)
    if not text or text.isspace():
        raise ValueError("the file is empty")
    return text


def read_json(path: str | Path) -> Any:
    """Return the content of a JSON file. Errors do not name the file."""
    try:
        return json.loads(read_text(path, limit=MAX_JSON_BYTES))
    except json.JSONDecodeError as error:
        raise ValueError(
            f"the file is truncated or is not JSON: {error.msg} at line {error.lineno}, "
            f"column {error.colno}"
        ) from None
    except RecursionError:
        raise ValueError("the file's JSON is nested too deeply") from None


def listing(items: Sequence[str]) -> str:
    """Quote the first few names, for a message."""
    shown = ", ".join(repr(item.strip()[:40]) for item in items[:12])
    return shown + (", ..." if len(items) > 12 else "")


def plain(text: str) -> str:
    """Return the form in which names and values are compared: no case, no extra spaces."""
    if not text.isascii():
        # Under an ASCII locale, command-line words arrive as escaped UTF-8 bytes.
        text = text.encode("utf-8", "surrogateescape").decode("utf-8", "replace")
        text = unicodedata.normalize("NFKC", text)
    return " ".join(text.casefold().split())
