# SPDX-License-Identifier: GPL-3.0-or-later
"""The correlation in time of a series that may have gaps."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from ._dependence import block_sums
from ._record import Array

# No more pairs than this are needed for a rough value, or from slowly changing samples.
_ENOUGH_PAIRS = 2**17


class Series:
    """Values at the places where ``used`` is true, scaled to zero mean and unit variance."""

    def __init__(self, values: Array, used: NDArray[np.bool_]) -> None:
        #: The length with the gaps, and without.
        self.size, self.count = len(used), len(values)
        self._values = np.zeros(self.size, np.float32)
        self._values[used] = (values - values.mean()) / values.std()
        self._used = used
        self._has_gaps = not used.all()

    def _halved_squares(self, lag: int, starts: slice) -> Array:
        """(x[t + lag] - x[t])^2 / 2, whose mean is 1 - correlation. Gaps get that mean."""
        ends = slice(lag, starts.stop + lag, starts.step)
        squares = np.square(self._values[ends] - self._values[starts], dtype=np.float64) / 2
        if self._has_gaps:
            both = self._used[ends] & self._used[starts]
            squares[~both] = squares[both].mean() if both.any() else 1.0
        return squares

    def rough_correlation(self, lag: int) -> float:
        """The correlation coefficient at one lag, from a part of the pairs."""
        starts = slice(0, self.size - lag, 1 + self.size // _ENOUGH_PAIRS)
        return 1 - float(self._halved_squares(lag, starts).mean())

    def correlations(self, lags: NDArray[np.int_], period: float) -> tuple[Array, Array]:
        """Return the correlation at each lag, and each stretch's share of its sampling error.

        ``period`` is the time, in samples, over which the series changes.
        """
        step = 1 + min(self.size // _ENOUGH_PAIRS, int(period / 32))
        starts = slice(0, self.size - lags[-1], step)
        sums = np.array([block_sums(self._halved_squares(lag, starts)) for lag in lags])
        # A stretch of more than average power also raises the variance that scales the rest.
        power = np.where(self._used[starts], np.square(self._values[starts], dtype=np.float64), 1)
        loss = sums.sum(axis=1) / len(power)
        return 1 - loss, (np.outer(loss, block_sums(power)) - sums) / len(power)
