# SPDX-License-Identifier: GPL-3.0-or-later
"""Measuring signals: levels for the status, and the power that ``snr_db`` goes by."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from .backlog import Backlog, read_all

_BLOCK_SECONDS = 1e-3
_BLOCKS = 100
#: Earlier estimates after these numbers of blocks let the noise start with the signal.
_ESTIMATES = (1, 10, _BLOCKS)
#: A block is a millisecond up to this length, which is reached at 1 GS/s.
_LONGEST_BLOCK = 2**20


def energy_of(samples: np.ndarray) -> float:
    """Return the sum of the squared magnitudes. It is finite if all the samples are."""
    parts = samples.reshape(-1).view(np.float32)
    energy = float(parts.dot(parts))
    return energy if energy < math.inf else float(np.square(parts, dtype=np.float64).sum())


def count_clipped(samples: np.ndarray) -> int:
    """Return how many I and Q values lie outside -1 to 1."""
    parts = samples.view(np.float32)
    return int(np.count_nonzero(parts > 1) + np.count_nonzero(parts < -1))


class Meter:
    """The mean power of a signal while it is on, over the time between two calls of `refresh`."""

    def __init__(self) -> None:
        #: The power in dB against 1, or None if there was only silence.
        self.level_db: float | None = None
        self._energy = 0.0
        self._count = 0
        self._fed = False

    def add(self, energy: float, count: int) -> None:
        """Take in ``count`` samples that have this energy."""
        self._fed = True
        if 0 < energy < math.inf:
            self._energy += energy
            self._count += count

    def refresh(self) -> None:
        """Set `level_db`, unless no sample has come since the last call."""
        if self._fed:
            self.level_db = 10 * math.log10(self._energy / self._count) if self._count else None
        self._energy, self._count, self._fed = 0.0, 0, False


@dataclass(frozen=True)
class Estimate:
    """A transmitter's power, as it is known from the sample ``at`` on."""

    at: int
    #: The mean of x_i conj(x_j) over its antennas i and j.
    covariance: np.ndarray
    final: bool


class FirstSignal:
    """Measures a transmitter's first 100 ms of signal, without the silence between its bursts.

    It takes blocks of a millisecond, each from the next sample that is not zero. So the result,
    and the sample at which it is known, do not depend on the sizes of the messages.
    """

    def __init__(self, samp_rate: float) -> None:
        self._length = min(max(round(samp_rate * _BLOCK_SECONDS), 1), _LONGEST_BLOCK)
        self._sum: np.ndarray | float = 0.0
        self._blocks = 0
        #: The first sample that it has yet to look at, or infinity when it has finished.
        self.position: float = 0

    def follow(self, backlogs: Sequence[Backlog], end: int) -> Iterator[Estimate]:
        """Go on up to the sample ``end``, and yield each new estimate."""
        while self.position < end:
            start = int(self.position)
            stop = min(start + self._length, end)
            block = read_all(backlogs, start, stop)
            if block is None:
                self.position = min(backlog.silent_until(stop) for backlog in backlogs)
            elif not block[:, 0].any():
                on = block.any(axis=0)
                self.position = start + int(on.argmax()) if on.any() else stop
            elif stop - start < self._length:
                return
            else:
                wide = block.astype(np.complex128)
                self._sum = self._sum + np.einsum("in,jn->ij", wide, wide.conj())
                self._blocks += 1
                final = self._blocks == _BLOCKS
                self.position = math.inf if final else stop
                if self._blocks in _ESTIMATES:
                    mean = np.asarray(self._sum) / (self._blocks * self._length)
                    yield Estimate(stop, mean, final)
