# SPDX-License-Identifier: GPL-3.0-or-later
"""The samples that one antenna has sent and that some receiver may still need."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence

import numpy as np

#: Pieces shorter than this are joined, so that tiny messages cost no more memory than large ones.
_SHORT = 1024


class Backlog:
    """Samples by their position on the timeline. Silence takes no room."""

    def __init__(self) -> None:
        #: The position of the next sample. Raising it leaves silence.
        self.end = 0
        self._pieces: list[np.ndarray] = []
        self._stops: list[int] = []
        # Several receivers often want the same stretch, which is then joined only once.
        self._joined: dict[tuple[int, int], np.ndarray] = {}

    def append(self, samples: np.ndarray) -> None:
        """Add samples at the end. They are kept without a copy, so they must not change."""
        follows = self._stops and self._stops[-1] == self.end
        self.end += len(samples)
        if follows and len(samples) < _SHORT and len(self._pieces[-1]) < _SHORT:
            self._pieces[-1] = np.concatenate((self._pieces[-1], samples))
            self._stops[-1] = self.end
        else:
            self._pieces.append(samples)
            self._stops.append(self.end)

    def read(self, start: int, stop: int) -> np.ndarray | None:
        """Return the samples from ``start`` up to ``stop``, or None if all of them are silence."""
        if (start, stop) in self._joined:
            return self._joined[start, stop]
        parts, reached = [], start
        for k in range(bisect_right(self._stops, start), len(self._stops)):
            piece = self._pieces[k]
            first = self._stops[k] - len(piece)
            if first >= stop:
                break
            if first > reached:
                parts.append(np.zeros(first - reached, np.complex64))
            parts.append(piece[max(start - first, 0) : stop - first])
            reached = self._stops[k]
        if not parts:
            return None
        if reached < stop:
            parts.append(np.zeros(stop - reached, np.complex64))
        if len(parts) == 1:
            return parts[0]
        self._joined = {(start, stop): np.concatenate(parts)}
        return self._joined[start, stop]

    def silent_until(self, position: int) -> int:
        """Return where the silence at ``position`` ends, which is there if it is no silence."""
        k = bisect_right(self._stops, position)
        first = self._stops[k] - len(self._pieces[k]) if k < len(self._stops) else self.end
        return max(first, position)

    def drop_before(self, position: int) -> None:
        """Forget the pieces that end at or before ``position``."""
        if self._stops and self._stops[0] <= position:
            count = bisect_right(self._stops, position)
            del self._pieces[:count], self._stops[:count]

    def held(self) -> int:
        """Return the number of samples in memory."""
        return sum(map(len, self._pieces))


def read_all(backlogs: Sequence[Backlog], start: int, stop: int) -> np.ndarray | None:
    """Return samples shaped (antennas, n), or None if all of them are silence."""
    rows = [backlog.read(start, stop) for backlog in backlogs]
    if len(rows) == 1:
        return None if rows[0] is None else rows[0][np.newaxis]
    if all(row is None for row in rows):
        return None
    samples = np.empty((len(rows), stop - start), np.complex64)
    for antenna, row in enumerate(rows):
        samples[antenna] = 0 if row is None else row
    return samples
