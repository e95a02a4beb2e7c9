# SPDX-License-Identifier: GPL-3.0-or-later
"""How much less a record of correlated samples tells than independent ones would.

The variance of a record's mean is set by its spectrum near zero frequency. That is estimated
from the record's lowest cosine components, each of which adds one degree of freedom.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import fft, special

from ._levels import Levels
from ._record import Array

#: Under the Jakes spectrum the correlation of the power falls only as 1/lag, so the mean level
#: and speed drift over any length of record. The scatter within a record then understates
#: their errors by about this factor. The shape of the distribution does not drift so.
LONG_MEMORY = 1.2

_BLOCKS = 1024
_TRIAL_COSINES = 16


def block_sums(series: Array) -> Array:
    """Sum a series over at most `_BLOCKS` stretches of nearly equal length."""
    blocks = min(_BLOCKS, len(series))
    return np.add.reduceat(series, np.arange(blocks) * len(series) // blocks)


def variance_of_sum(series: Array, cosines: int) -> float:
    """Estimate the variance of the sum of a stationary series."""
    sums = block_sums(series - series.mean())
    return float(np.mean(fft.dct(sums, norm="ortho")[1 : cosines + 1] ** 2) * len(sums))


def _inflation(series: Array, cosines: int) -> float:
    plain = float(series.var()) * len(series)
    return variance_of_sum(series, cosines) / plain if plain > 0 else 1.0


def _neighbour_correlation(series: Array) -> float:
    centred = series - series.mean()
    energy = float(centred @ centred)
    return float(centred[1:] @ centred[:-1]) / energy if energy > 0 else 0.0


@dataclass(frozen=True)
class Dependence:
    """The correlation in time of one record."""

    index: NDArray[np.intp]
    #: Degrees of freedom of the estimates, or None if the samples show no correlation.
    cosines: int | None

    def inflation(self, per_cell: Array) -> float:
        """How many samples count as one independent sample, for the mean of this function."""
        if self.cosines is None:
            return 1.0
        series = per_cell[self.index]
        # A few cosines can all be small by chance; the nearest neighbours then set a floor.
        return max(_inflation(series, self.cosines), 1 + 2 * _neighbour_correlation(series), 1.0)

    def quantile(self, confidence: float) -> float:
        """Half the width of a two-sided interval, in standard errors."""
        share = (1 + confidence) / 2
        if self.cosines is None:
            return float(special.ndtri(share))
        return float(special.stdtrit(self.cosines, share))


def cosines_for(independent_samples: float) -> int:
    """More cosines steady the estimate, but must stay slower than the fading itself."""
    return int(np.clip(0.4 * independent_samples ** (2 / 3), 4, 64))


def measure_dependence(levels: Levels) -> Dependence:
    """Test the samples for independence, and otherwise choose the degrees of freedom."""
    ranks = levels.ranks()[levels.index]
    neighbours = _neighbour_correlation(ranks)
    inflation = _inflation(ranks, _TRIAL_COSINES)
    by_chance = special.chdtri(_TRIAL_COSINES, 0.005) / _TRIAL_COSINES
    if abs(neighbours) < 2.8 / np.sqrt(levels.size) and inflation < by_chance:
        return Dependence(levels.index, None)
    return Dependence(levels.index, cosines_for(levels.size / max(inflation, 1.0)))
