# SPDX-License-Identifier: GPL-3.0-or-later
"""What commands say on standard error: one-line messages, and a progress line."""

from __future__ import annotations

import shutil
import sys
import time
from collections.abc import Iterable, Iterator, Sized
from contextlib import suppress
from typing import TypeVar

_REDRAW_SECONDS = 0.1
_BAR_WIDTH = 24
_Chunk = TypeVar("_Chunk", bound=Sized)


def tell(message: str) -> None:
    """Print a message as one line, whatever a file's name or content has put in it."""
    line = "".join(c if c.isprintable() else " " for c in message)
    with suppress(OSError):
        # On a terminal, first erase any progress line.
        erase = "\x1b[K" if sys.stderr is not None and sys.stderr.isatty() else ""
        print(f"{erase}gr-alphamu: {line}", file=sys.stderr)


class Progress:
    """Shows how much of ``total`` is done, on standard error and only if that is a terminal.

    With a ``total`` of None nothing is shown, as another program shares the terminal.
    Use it as a context manager: the line is wiped on the way out.
    """

    def __init__(self, label: str, total: float | None) -> None:
        self._label = label
        self._total = total or 0.0
        self._done = 0.0
        self._visible = total is not None and sys.stderr is not None and sys.stderr.isatty()
        self._start = time.monotonic()
        self._drawn_at = self._start
        self._width = 0

    def __enter__(self) -> Progress:
        self._draw()
        return self

    def __exit__(self, *_exception: object) -> None:
        self._show("")

    def advance(self, amount: float = 1) -> None:
        """Count ``amount`` more as done."""
        self._done += amount
        if time.monotonic() - self._drawn_at >= _REDRAW_SECONDS:
            self._draw()

    def _draw(self) -> None:
        self._drawn_at = time.monotonic()
        share = min(self._done / self._total, 1.0) if self._total > 0 else 1.0
        line = f"{self._label} [{'#' * int(share * _BAR_WIDTH):-<{_BAR_WIDTH}}] {share:4.0%}"
        if 0 < share < 1:
            minutes, seconds = divmod(round((self._drawn_at - self._start) * (1 / share - 1)), 60)
            line += f"  {minutes}:{seconds:02} left"
        self._show(line)

    def _show(self, line: str) -> None:
        if not self._visible:
            return
        line = line[: shutil.get_terminal_size().columns - 1]
        with suppress(OSError):
            sys.stderr.write(f"\r{line:{self._width}}\r")
            sys.stderr.flush()
        self._width = len(line)


def shown(chunks: Iterable[_Chunk], label: str, total: int | None) -> Iterator[_Chunk]:
    """Hand the chunks on, with a progress line that counts their lengths."""
    with Progress(label, total) as progress:
        for chunk in chunks:
            yield chunk
            progress.advance(len(chunk))
