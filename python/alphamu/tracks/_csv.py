# SPDX-License-Identifier: GPL-3.0-or-later
"""A track as a table of text.

A column is named ``delay`` for the whole channel, ``delay_2`` for path 2, and ``phase_0_1_2`` for
receive antenna 0, transmit antenna 1 and path 2. A column ``repeat`` of ones makes the track
repeat. Unlike a comment, that survives a spreadsheet or a data frame.
"""

from __future__ import annotations

import itertools
import math
import re
from pathlib import Path
from typing import BinaryIO

import numpy as np

from .._formats.table import read_columns
from .._formats.text import MAX_BYTES, plain
from ._columns import NAMES, Array, Columns, unknown_column

_HEADING = re.compile(r"(time|repeat)|(gain_db|delay|freq_offset|phase)((?:_[0-9]{1,6})*)")
_SECONDS = {"s": 1.0, "sec": 1.0, "seconds": 1.0, "ms": 1e3, "us": 1e6, "μs": 1e6, "ns": 1e9}
_DEGREES = dict.fromkeys(("deg", "degrees", "°"), 180 / math.pi)
# How many of each unit make one of the track's own.
_UNITS: dict[str, dict[str, float]] = {
    "time": _SECONDS,
    "delay": _SECONDS,
    "gain_db": {"dB": 1.0},
    "freq_offset": {"Hz": 1.0, "kHz": 1e-3},
    "phase": {"rad": 1.0, "radians": 1.0, **_DEGREES},
}
_VALUES_AT_ONCE = 2**16


def _heading(name: str, index: tuple[int, ...]) -> str:
    return "_".join([name, *map(str, index)])


def _in_own_unit(name: str, heading: str, values: Array, unit: str) -> Array:
    if not unit or name not in _UNITS:
        return values
    for known, count in _UNITS[name].items():
        if plain(known) == plain(unit):
            return values / count
    raise ValueError(
        f"column {heading!r} is in {unit[:40]!r}, but its unit must be one of "
        f"{', '.join(_UNITS[name])}"
    )


def _joined(name: str, parts: dict[tuple[int, ...], Array]) -> Array:
    """Return one array from the table's columns for each path or link."""
    kinds = {len(index): _heading(name, index) for index in parts}
    if len(kinds) > 1:
        first, second, *_ = kinds.values()
        raise ValueError(
            f"the columns {first!r} and {second!r} do not go together; give {name} either for the "
            "whole channel, or for each path, or for each path of each link"
        )
    shape = [max(axis) + 1 for axis in zip(*parts, strict=True)]
    ordered = []
    for index in itertools.product(*map(range, shape)):
        if index not in parts:
            raise ValueError(
                f"the column {_heading(name, index)!r} is missing; paths and antennas are "
                "numbered from 0, without gaps"
            )
        ordered.append(parts[index])
    return np.stack(ordered, axis=-1).reshape(-1, *shape)


def read_csv(path: Path) -> tuple[Columns, np.ndarray]:
    """Return the arguments of `Track`, and each row's line. Errors do not name the file."""
    table = read_columns(path, ["time"])
    parts: dict[str, dict[tuple[int, ...], Array]] = {}
    for heading, values in table.columns.items():
        found = _HEADING.fullmatch(heading.replace(" ", "_"))
        index = tuple(map(int, (found[3] or "").split("_")[1:])) if found else ()
        if not found or len(index) not in (0, 1, 3):
            raise unknown_column(heading)
        name = found[1] or found[2]
        if index in parts.setdefault(name, {}):
            raise ValueError(f"two columns are named {_heading(name, index)!r}")
        parts[name][index] = _in_own_unit(name, heading, values, table.units[heading])
    if "time" not in parts:
        raise ValueError("a track needs a column named 'time'")
    columns: Columns = {name: _joined(name, each) for name, each in parts.items()}
    repeat = columns.get("repeat", np.zeros(1))
    for row in np.flatnonzero((repeat != repeat[0]) | ~np.isin(repeat, (0, 1)))[:1]:
        raise ValueError(
            f"column 'repeat' must hold 1 in every row or 0 in every row, but line "
            f"{table.lines[row]} has {repeat[row]:g}"
        )
    return columns | {"repeat": bool(repeat[0])}, table.lines


def write_csv(file: BinaryIO, columns: Columns) -> None:
    """Write each number with as many digits as it takes to read it back exactly."""
    present = {name: columns[name] for name in NAMES if columns[name] is not None}
    headings = [_heading(name, i) for name, v in present.items() for i in np.ndindex(v.shape[1:])]
    row = ",".join(["%r"] * len(headings) + ["1"] * columns["repeat"]) + "\n"
    size = file.write((",".join(headings + ["repeat"] * columns["repeat"]) + "\n").encode())
    step = 1 + _VALUES_AT_ONCE // len(headings)
    for first in range(0, len(columns["time"]), step):
        pieces = [values[first : first + step] for values in present.values()]
        block = np.hstack([piece.reshape(len(piece), -1) for piece in pieces])
        size += file.write((row * len(block) % tuple(block.ravel().tolist())).encode())
        if size > MAX_BYTES:
            raise ValueError(
                f"as text this track would take over {MAX_BYTES >> 20} MiB, which is more than "
                "can be read back; give the file a name that ends in .npz"
            )
