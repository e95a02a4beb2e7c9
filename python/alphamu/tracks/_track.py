# SPDX-License-Identifier: GPL-3.0-or-later
"""The class `Track`, and its way to and from the table that the C++ channels hold."""

from __future__ import annotations

import os
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import alphamu_python
from ._cir import columns_of_cir
from ._columns import NAMES, Array, Columns, check_size, numbers


class Track:
    """A table of how a channel's gain, delay, frequency and phase change in time.

    ``time`` is in seconds of the channel's own clock, and never decreases. A time that is given
    twice makes a step. Before the first row and after the last the values hold, unless ``repeat``
    is true, in which case the table starts again when it reaches its last row.

    Each of the other columns adds to the channel's own value. ``gain_db`` is in decibels and may
    be ``-inf``, ``delay`` is in seconds, ``freq_offset`` in hertz and ``phase`` in radians. A
    column has the shape (rows,) if it applies to the whole channel, or (rows, paths). ``gain_db``
    and ``phase`` may also have the shape (rows, n_rx, n_tx, paths).

    Between two rows the amplitude, the delay and the frequency follow straight lines, and the
    phase turns the shorter way. A moving delay brings no Doppler shift of the carrier with it, so
    give that as ``freq_offset``. A track cannot be changed once it has been made.
    """

    __slots__ = ("_arrays", "_table")

    def __init__(
        self,
        time: ArrayLike,
        *,
        gain_db: ArrayLike | None = None,
        delay: ArrayLike | None = None,
        freq_offset: ArrayLike | None = None,
        phase: ArrayLike | None = None,
        repeat: bool = False,
    ) -> None:
        if not isinstance(repeat, (int, np.integer, np.bool_)) or repeat not in (True, False):
            raise TypeError(f"repeat must be True or False, got {repeat!r:.60}")
        given = zip(NAMES[1:], (gain_db, delay, freq_offset, phase), strict=True)
        arrays = {"time": numbers("time", time)}
        arrays |= {name: numbers(name, value) for name, value in given if value is not None}
        check_size(sum(array.size for array in arrays.values()))
        plain = {name: np.ascontiguousarray(array, np.float64) for name, array in arrays.items()}
        self._table = alphamu_python._TrackTable(*map(plain.get, NAMES), bool(repeat))
        self._arrays: Columns | None = None

    def columns(self) -> Columns:
        """Return the keyword arguments that make this track. A missing column is None."""
        if self._arrays is None:
            columns = self._table.columns()
            for name in NAMES:
                if columns[name] is not None:
                    columns[name].flags.writeable = False
            self._arrays = columns
        # Each caller gets views, so that none can reshape or unlock the arrays of another.
        return {k: v.view() if isinstance(v, np.ndarray) else v for k, v in self._arrays.items()}

    def _column(self, name: str) -> Array | None:
        column: Array | None = self.columns()[name]
        return column

    @property
    def time(self) -> Array:
        """The time of each row, in seconds."""
        time: Array = self.columns()["time"]
        return time

    @property
    def gain_db(self) -> Array | None:
        """The gains in decibels, or None if the track has no such column."""
        return self._column("gain_db")

    @property
    def delay(self) -> Array | None:
        """The delays in seconds, or None if the track has no such column."""
        return self._column("delay")

    @property
    def freq_offset(self) -> Array | None:
        """The frequency offsets in hertz, or None if the track has no such column."""
        return self._column("freq_offset")

    @property
    def phase(self) -> Array | None:
        """The phases in radians, or None if the track has no such column."""
        return self._column("phase")

    @property
    def repeat(self) -> bool:
        """Whether the table starts again when it reaches its last row."""
        return bool(self.columns()["repeat"])

    @classmethod
    def from_cir(cls, time: ArrayLike, a: ArrayLike, tau: ArrayLike) -> Track:
        """Return the track that replays a series of channel impulse responses.

        ``a`` holds the complex gains at each ``time``, shaped (rows, paths) or (rows, n_rx, n_tx,
        paths). ``tau`` holds the delays in seconds, shaped (paths,) or (rows, paths). A negative
        delay marks a path that is absent, as in Sionna RT. Such a path fades in or out at the
        delay that it has when it is present.

        A path must keep its place in the arrays from row to row, and the rows must be so close
        together that no path turns by half a cycle between two of them.
        """
        return cls(**columns_of_cir(time, a, tau))

    @classmethod
    def read(cls, file: str | os.PathLike[str]) -> Track:
        """Read a track from a CSV table, or from a NumPy ``.npz`` archive."""
        from ._files import reading

        with reading(file) as columns:
            return cls(**columns)

    def write(self, file: str | os.PathLike[str]) -> None:
        """Write the track as a NumPy archive if the name ends in ``.npz``, and otherwise as CSV.

        The file appears whole or not at all, and `read` gives the same track back.
        """
        from ._files import write

        write(file, self.columns())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Track):
            return NotImplemented
        if self._table is other._table:
            return True
        theirs = other.columns()
        return all(np.array_equal(value, theirs[name]) for name, value in self.columns().items())

    def __hash__(self) -> int:
        return hash((len(self.time), self.time[0], self.time[-1], self.repeat))

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuilt, (self.columns(),)

    def __copy__(self) -> Track:
        return self

    def __deepcopy__(self, memo: object) -> Track:
        return self

    def __repr__(self) -> str:
        columns, time = self.columns(), self.time
        parts = [f"{len(time)} row{'s' * (len(time) > 1)} from {time[0]:g} to {time[-1]:g} s"]
        for name in NAMES[1:]:
            if columns[name] is not None:
                shape = "x".join(map(str, columns[name].shape[1:]))
                parts.append(f"{name}[{shape}]" if shape else name)
        return f"<Track: {', '.join(parts + ['repeating'] * self.repeat)}>"


def _rebuilt(columns: Columns) -> Track:
    """Return the track with these columns. Pickles name this function."""
    return Track(**columns)


def _table_of(value: object) -> Any:
    """Return the C++ table, or None, for what a user gave as ``track=``."""
    if value is None:
        return None
    if isinstance(value, (str, os.PathLike)):
        value = Track.read(value)
    if not isinstance(value, Track):
        raise TypeError(f"track must be a Track, the name of its file or None, got {value!r:.60}")
    return value._table


def _track_of(table: Any) -> Track | None:
    """Return the `Track` that shares a C++ table, or None for none."""
    if table is None:
        return None
    track = Track.__new__(Track)
    track._table, track._arrays = table, None
    return track
