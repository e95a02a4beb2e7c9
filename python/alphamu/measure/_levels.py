# SPDX-License-Identifier: GPL-3.0-or-later
"""Time below fixed levels, and crossings of them."""

from __future__ import annotations

import dataclasses
import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..parameters import check_range
from ..theory._arrays import Array, real
from ._accumulator import FEWEST_EVENTS, Accumulator, points
from ._batches import Estimate

#: Fades shorter than a sample go uncounted. Few do once the average fade is this many samples.
RESOLVED_SAMPLES = 10


class Levels(Accumulator):
    """Distribution, crossing rate and fade duration of the envelope at the given levels."""

    def __init__(
        self,
        levels: ArrayLike,
        samp_rate: float = 1.0,
        *,
        confidence: float = 0.95,
        memory: int = 0,
    ) -> None:
        self.levels = points("levels", levels, 0)
        self._samp_rate = check_range("samp_rate", samp_rate)
        self._sorted = np.unique(self.levels)
        self._order = np.searchsorted(self._sorted, self.levels)
        # The sums are: samples below each level, downward crossings of each, steps, samples.
        super().__init__(2 * len(self._sorted) + 2, 1, confidence, memory)

    def _sums(self, data: Array, start: int) -> Array:
        bands = len(self._sorted) + 1
        band = np.searchsorted(self._sorted, data, side="right")
        below = np.bincount(band[start:], minlength=bands).cumsum()
        falls = np.flatnonzero(band[1:] < band[:-1])
        entered, left = (np.bincount(band[at], minlength=bands) for at in (falls + 1, falls))
        crossings = (entered - left).cumsum()
        return np.concatenate([below[:-1], crossings[:-1], [len(data) - 1.0, below[-1]]])

    def _below(self, sums: Array) -> Array:
        return sums[self._order]

    def _crossings(self, sums: Array) -> Array:
        return sums[len(self._sorted) + self._order]

    def fades(self) -> NDArray[np.int64]:
        """Downward crossings of each level so far."""
        return self._crossings(self._batches.total()).astype(np.int64)

    def resolved(self) -> NDArray[np.bool_]:
        """Whether both the fades and the gaps between them average `RESOLVED_SAMPLES` or more.

        Elsewhere the crossing rate reads low and the fade duration long.
        """
        below = self._below(self._batches.total())
        return np.minimum(below, self.count - below) >= RESOLVED_SAMPLES * self.fades().clip(1)

    def _enough(self) -> NDArray[np.bool_]:
        return self.fades() >= FEWEST_EVENTS

    def cdf(self) -> Estimate:
        """Share of the samples below each level."""
        return self._estimate(lambda s: self._below(s) / s[-1], "logit", self._enough())

    def sf(self) -> Estimate:
        """Share of the samples at or above each level."""
        return self._estimate(lambda s: 1 - self._below(s) / s[-1], "logit", self._enough())

    def pdf(self) -> Estimate:
        """Mean density between neighbouring levels, from the lowest pair up."""
        n = len(self._sorted)
        if n < 2:
            raise ValueError("a density needs at least two different levels")
        crossings = self._batches.total()[n : 2 * n]
        inside = np.diff(self._batches.total()[:n])
        visits = np.minimum(np.maximum(crossings[1:], crossings[:-1]), inside)
        widths = np.diff(self._sorted)
        return self._estimate(
            lambda s: np.diff(s[:n]) / s[-1] / widths, "log", visits >= FEWEST_EVENTS
        )

    def ppf(self, x: ArrayLike) -> Estimate:
        """The level with the share ``x`` of the samples below it, interpolated between levels."""
        n, total = len(self._sorted), self._batches.total()
        share = real("x", x, total[0] / self.count, total[n - 1] / self.count)
        fades = np.interp(share, total[:n] / self.count, total[n : 2 * n])
        return self._estimate(
            lambda s: np.interp(share, s[:n] / s[-1], self._sorted), "log", fades >= FEWEST_EVENTS
        )

    def lcr(self) -> Estimate:
        """Downward crossings of each level per unit of time."""

        def rate(sums: Array) -> Array:
            return self._crossings(sums) * self._samp_rate / max(sums[-2], 1)

        estimate = self._estimate(rate, "log", self._enough() & self.resolved())
        # A level that was never crossed still has a bound: Poisson's, for a count of zero.
        bound = -math.log((1 - self._confidence) / 2) * self._samp_rate / self.count
        high = np.where(self.fades() == 0, bound, estimate.high)[()]
        return dataclasses.replace(estimate, high=high)

    def afd(self) -> Estimate:
        """Average length of a fade below each level. It is 0 where there was none."""

        def duration(sums: Array) -> Array:
            return self._below(sums) / self._crossings(sums).clip(1) / self._samp_rate

        return self._estimate(duration, "log", self._enough() & self.resolved())
