# SPDX-License-Identifier: GPL-3.0-or-later
"""Autocorrelation at chosen lags."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..parameters import check_range
from ..theory._arrays import Array
from ._accumulator import Accumulator, in_samples
from ._batches import Estimate


class Autocorrelation(Accumulator):
    """Autocorrelation of a real signal, or of the envelope of a complex one.

    ``lags`` are in the unit of 1/``samp_rate``. The attribute `lags` holds them rounded to
    whole samples. For the correlation of a complex gain, pass its real part.
    """

    _signed = True

    def __init__(
        self, lags: ArrayLike, samp_rate: float = 1.0, *, confidence: float = 0.95, memory: int = 0
    ) -> None:
        samp_rate = check_range("samp_rate", samp_rate)
        shifts = in_samples("lags", lags, samp_rate)
        self.lags = shifts / samp_rate
        self._shifts = np.append(shifts, 0)
        # For each lag, and last for lag 0: pairs, and the sums of x, of y and of xy.
        super().__init__(4 * len(self._shifts), int(shifts.max()), confidence, memory)

    def _sums(self, data: Array, start: int) -> Array:
        running = np.append(0.0, data.cumsum())
        end = len(data)
        sums = np.zeros((4, len(self._shifts)))
        for column, shift in enumerate(self._shifts):
            first = max(start, shift)
            if first < end:
                sums[:, column] = (
                    end - first,
                    running[end] - running[first],
                    running[end - shift] - running[first - shift],
                    data[first:] @ data[first - shift : end - shift],
                )
        return sums.ravel()

    def acf(self) -> Estimate:
        """The mean of x(t) x(t + lag)."""

        def mean_product(sums: Array) -> Array:
            pairs, _, _, products = sums.reshape(4, -1)
            return np.reshape((products / pairs)[:-1], self.lags.shape)

        return self._estimate(mean_product)

    def coefficient(self) -> Estimate:
        """The autocovariance over the variance. It is 1 for a constant signal."""

        def normalised(sums: Array) -> Array:
            _, x, y, xy = sums.reshape(4, -1) / sums[: len(self._shifts)]
            covariance = xy - x * y
            if covariance[-1] <= 1e-12 * xy[-1]:
                return np.ones(self.lags.shape)
            return np.reshape(covariance[:-1] / covariance[-1], self.lags.shape)

        return self._estimate(normalised)
