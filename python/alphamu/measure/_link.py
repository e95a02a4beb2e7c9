# SPDX-License-Identifier: GPL-3.0-or-later
"""What a link would see through the measured fading."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..theory._arrays import Array
from ._accumulator import FEWEST_EVENTS, Accumulator, points
from ._batches import Estimate


class Link(Accumulator):
    """Bit error rate of coherent BPSK or QPSK, with the noise averaged in closed form.

    ``snr_db`` is Eb/N0 where the envelope is 1. For the outage probability, use `Levels`.
    """

    def __init__(self, snr_db: ArrayLike, *, confidence: float = 0.95, memory: int = 0) -> None:
        self.snr_db = points("snr_db", snr_db, -300, 300)
        super().__init__(2 * self.snr_db.size + 1, 0, confidence, memory)

    def _sums(self, data: Array, start: int) -> Array:
        errors = (special.erfc(data * 10 ** (db / 20)) / 2 for db in self.snr_db.ravel())
        return np.append([(e.sum(), e @ e) for e in errors], len(data))

    def ber(self) -> Estimate:
        """The mean of Q(sqrt(2 snr R^2)) for each SNR."""
        shape = self.snr_db.shape
        total = self._batches.total()
        # Kish's effective count: the mean must not rest on a handful of samples.
        enough = (total[:-1:2] ** 2 >= FEWEST_EVENTS * total[1::2]).reshape(shape)
        return self._estimate(lambda s: s[:-1:2].reshape(shape) / s[-1], "log", enough)
