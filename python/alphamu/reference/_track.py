# SPDX-License-Identifier: GPL-3.0-or-later
"""The gain, the phase and the frequency offset that a track adds to a flat channel."""

from __future__ import annotations

import numpy as np

from ..tracks import Track
from ._grid import Array


def check_track(track: Track, samp_rate: float) -> None:
    """Refuse a track that a flat channel with one link cannot follow."""
    if track.delay is not None:
        raise ValueError("the track's delay column needs a delay line, but this channel is flat")
    for name, column in track.columns().items():
        if isinstance(column, np.ndarray) and column.size != len(column):
            raise ValueError(
                f"the track's {name} has the shape {column.shape}, but the channel has one link "
                "with one path"
            )
    if track.freq_offset is not None and np.abs(track.freq_offset).max() > samp_rate / 2:
        raise ValueError(
            f"the track's freq_offset must stay within half the samp_rate of {samp_rate:.12g}"
        )


class Follower:
    """A track as a complex factor that depends only on the time."""

    def __init__(self, track: Track) -> None:
        def column(values: Array | None) -> Array:
            return np.zeros_like(track.time) if values is None else values.ravel()

        self._time, self._repeat = track.time, track.repeat
        self._amplitude = 10 ** (column(track.gain_db) / 20)
        self._phase = np.unwrap(column(track.phase))
        self._hertz = column(track.freq_offset)
        areas = np.diff(self._time) * (self._hertz[1:] + self._hertz[:-1]) / 2
        self._turns = np.concatenate([[0], np.cumsum(areas)])
        self._turns_at_0 = self._values(np.zeros(1))[2][0]

    def _values(self, t: Array) -> tuple[Array, Array, Array]:
        """Return the amplitude, the phase, and the offset's turns since the first row."""
        time, laps = self._time, np.zeros_like(t)
        # A row that is meant for a sample's very time counts, whichever way either was rounded.
        grace = 4 * np.spacing(t)
        if self._repeat:
            laps = np.floor((t + grace - time[0]) / (time[-1] - time[0]))
            t = t - laps * (time[-1] - time[0])
        after = np.searchsorted(time, t + grace, side="right")
        a, b = np.maximum(after - 1, 0), np.minimum(after, len(time) - 1)
        share = np.divide(t - time[a], time[b] - time[a], out=np.zeros_like(t), where=a < b)
        amplitude, phase, hertz = (
            values[a] + np.clip(share, 0, 1) * (values[b] - values[a])
            for values in (self._amplitude, self._phase, self._hertz)
        )
        since_row = (t - time[a]) * (self._hertz[a] + hertz) / 2
        return amplitude, phase, laps * self._turns[-1] + self._turns[a] + since_row

    def factor(self, t: Array) -> Array:
        """Return the factor on the gains at the times ``t``, in seconds."""
        amplitude, phase, turns = self._values(t)
        factor: Array = amplitude * np.exp(1j * (phase + 2 * np.pi * (turns - self._turns_at_0)))
        return factor
