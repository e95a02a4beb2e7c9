# SPDX-License-Identifier: GPL-3.0-or-later
"""The status as a table, and a terminal that keeps it below the log."""

from __future__ import annotations

import os
import select
from collections import deque
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any, TextIO

_MOST_LINES_HELD = 1000


def _table(rows: Sequence[Sequence[str]], words: int) -> list[str]:
    """Align the first ``words`` columns to the left, and the numbers after them to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(
            cell.ljust(width) if k < words else cell.rjust(width)
            for k, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        for row in rows
    ]


def _number(value: Any) -> str:
    if isinstance(value, list):
        return _number(value[0]) + ("" if value.count(value[0]) == len(value) else ",..")
    return value if isinstance(value, str) else f"{value:g}"


def _radio_row(name: str, radio: Mapping[str, Any], waiting_for: Iterable[str]) -> list[str]:
    state = "present" if radio["present"] else "connected" if radio["connected"] else "absent"
    levels = [radio[key] for key in ("tx_db", "rx_db", "noise_db", "snr_db")]
    return [
        name,
        "waited for" if name in waiting_for else state,
        *("-" if level is None else f"{level:.1f}" for level in levels),
        "-" if radio["clipped"] is None else f"{100 * radio['clipped']:.3g}%",
    ]


def _link_row(name: str, link: Mapping[str, Any]) -> list[str]:
    ends = f"{link['from']} {'<->' if link['both_ways'] else '->'} {link['to']}"
    keys = ("alpha", "mu", "kappa", "doppler", "gain_db", "latency")
    return [name, ends, *(_number(link[key]) for key in keys)]


def status_lines(status: Mapping[str, Any]) -> list[str]:
    """Return the status for a person to read."""
    speed, waiting_for, radios = status["speed"], status["waiting_for"], status["radios"]
    head = f"time {status['time']:.3f} s, "
    head += "no radio is running" if speed is None else f"{speed:.2f} times real time"
    head += f", waiting for {', '.join(waiting_for)}" * bool(waiting_for)
    rows = [["radio", "state", "sends dB", "hears dB", "noise dB", "SNR dB", "clipped"]]
    rows += [_radio_row(name, radio, waiting_for) for name, radio in radios.items()]
    lines = [head, "", *_table(rows, 2)]
    lines += [f"{name}: {radio['trouble']}" for name, radio in radios.items() if radio["trouble"]]
    rows = [["link", "radios", "alpha", "mu", "kappa", "doppler", "gain dB", "latency"]]
    rows += [_link_row(name, link) for name, link in status["links"].items()]
    return [*lines, "", *_table(rows, 2)]


class Display:
    """Writes the log to a stream, and keeps the status below it if that is a terminal.

    Lines wait while the stream takes nothing, so that a pipe which nobody reads, or a terminal
    that Ctrl-S has stopped, does not hold up the radios.
    """

    def __init__(self, stream: TextIO) -> None:
        self.live = stream.isatty() and os.environ.get("TERM") != "dumb"
        self._stream = stream
        self._log: deque[str] = deque(maxlen=_MOST_LINES_HELD)
        self._status: list[str] = []
        self._drawn = 0

    def log(self, message: str) -> None:
        """Add a line to the log."""
        self._log.append("gr-alphamu: " + "".join(c if c.isprintable() else " " for c in message))
        self.draw()

    def draw(self, status: Mapping[str, Any] | None = None) -> None:
        """Write the lines that wait, and the newest status."""
        with suppress(OSError):
            if self.live and status is not None:
                columns, rows = os.get_terminal_size(self._stream.fileno())
                # A line that wraps, or a table taller than the screen, could not be wiped.
                lines = ["", *status_lines(status)][: max((rows or 24) - 1, 1)]
                self._status = [line[: (columns or 80) - 1] for line in lines]
            if self._drawn and self._takes_more():
                self._write(f"\x1b[{self._drawn}F\x1b[J")
                self._drawn = 0
            while self._log and not self._drawn and self._takes_more():
                self._write(self._log.popleft() + "\n")
            if self._status and not self._drawn and self._takes_more():
                self._write("\n".join(self._status) + "\n")
                self._drawn = len(self._status)

    def _takes_more(self) -> bool:
        try:
            return bool(select.select([], [self._stream], [], 0)[1])
        except (OSError, ValueError):  # a stream in memory has no descriptor
            return True

    def _write(self, text: str) -> None:
        self._stream.write(text)
        self._stream.flush()
