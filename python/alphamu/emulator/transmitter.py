# SPDX-License-Identifier: GPL-3.0-or-later
"""The sending side of a radio."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from .backlog import Backlog
from .levels import Estimate, FirstSignal, Meter, energy_of

_SAMPLE_BYTES = np.dtype(np.complex64).itemsize


class Transmitter:
    """Keeps what a radio has sent on each antenna until every receiver has heard it."""

    def __init__(self, antennas: int, samp_rate: float) -> None:
        self.backlogs = [Backlog() for _ in range(antennas)]
        self.present = False
        #: The position up to which every antenna has sent.
        self.sent = 0
        #: The position up to which any antenna has sent.
        self.end = 0
        self.meter = Meter()
        #: The number of samples that were NaN or infinite, and count as zero.
        self.spoiled = 0
        #: Each of these is told of every estimate of the first signal's power.
        self.listeners: list[Callable[[Estimate], None]] = []
        self._first_signal = FirstSignal(samp_rate)

    def join(self, position: int) -> None:
        """Put the next sample of every antenna at ``position``, which is not before `end`."""
        for backlog in self.backlogs:
            backlog.end = position
        self.sent = self.end = position
        self.present = True

    def take(self, antenna: int, message: Any) -> None:
        """Add a message's samples. Raise `ValueError` if it is not a whole number of them."""
        if len(message) % _SAMPLE_BYTES:
            raise ValueError(
                f"a reply of {len(message)} bytes is not whole samples, which are complex float32 "
                f"and take {_SAMPLE_BYTES} bytes each"
            )
        samples = np.frombuffer(message, np.complex64)
        if not samples.flags.aligned:
            samples = samples.copy()
        energy = energy_of(samples)
        if not energy < math.inf:
            finite = np.isfinite(samples)
            self.spoiled += len(samples) - int(np.count_nonzero(finite))
            samples = np.where(finite, samples, np.complex64(0))
            energy = energy_of(samples)
        self.meter.add(energy, len(samples))
        backlog = self.backlogs[antenna]
        if energy or samples.any():
            backlog.append(samples)
        else:
            backlog.end += len(samples)
        self.end = max(self.end, backlog.end)
        self.sent = min([each.end for each in self.backlogs])
        if self.listeners:
            for estimate in self._first_signal.follow(self.backlogs, self.sent):
                for listener in self.listeners:
                    listener(estimate)

    def drop_before(self, position: int) -> None:
        """Forget what was sent before ``position``, unless it has yet to be measured."""
        if self.listeners:
            position = int(min(position, self._first_signal.position))
        for backlog in self.backlogs:
            backlog.drop_before(position)
