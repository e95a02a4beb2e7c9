# SPDX-License-Identifier: GPL-3.0-or-later
"""The Doppler shift, from how fast the envelope loses its correlation.

Each sample is mapped by its rank to a Gamma variable, whose correlation coefficient is the
square of the Gaussian processes' (eq. 8). That curve is fitted over its main lobe with a
free height, so that white noise and rounding, which only lower it, cause no bias.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special

from .. import theory
from ._dependence import block_sums, cosines_for, variance_of_sum
from ._intervals import CONFIDENCE
from ._levels import Levels
from ._record import Array

_MIN_PERIODS = 10
_MIN_SAMPLES_PER_PERIOD = 6
_MIN_HEIGHT = 0.25
_LAGS = 8
# The last lag fitted, over the lag at which the correlation has halved.
_REACH = 1.4
# Correlations that differ by this much, and not by chance, have another shape.
_MISFIT = 0.02
_TOO_SHORT = (
    f"the record spans under {_MIN_PERIODS} Doppler periods, or slow changes of level swamp the "
    "fading (--detrend removes those)"
)


class Unresolved(Exception):
    """The record does not show the Doppler shift. The message says why."""


class TooFast(Unresolved):
    """The samples are too far apart in time."""


@dataclass(frozen=True)
class Doppler:
    """An estimate in cycles per sample, with the curve that it was fitted to."""

    shift: float
    low: float
    high: float
    height: float
    #: Lags in samples, out to two Doppler periods, and the correlation measured at each.
    lags: Array
    correlation: Array
    other_shape: bool
    slow_variation: bool


class _Series:
    """A series of unit variance, with gaps."""

    def __init__(self, values: Array, used: NDArray[np.bool_]) -> None:
        self.size = len(used)
        self.values = np.zeros(self.size, np.float32)
        self.values[used] = (values - values.mean()) / values.std()
        self._used = None if used.all() else used

    def correlation(self, lag: int) -> float:
        """The correlation coefficient, from no more pairs than tell anything new."""
        return 1 - self.halved_squares(lag, max(1 + lag // 8, self.size >> 17)).mean()

    def halved_squares(self, lag: int, stride: int = 1) -> Array:
        """(x[t + lag] - x[t])^2 / 2, whose mean is 1 - correlation. Gaps get that mean."""
        later, earlier = slice(lag, None, stride), slice(None, self.size - lag, stride)
        squares = np.square(self.values[later] - self.values[earlier], dtype=np.float64) / 2
        if self._used is not None:
            both = self._used[later] & self._used[earlier]
            squares[~both] = squares[both].mean() if both.any() else 1.0
        return squares


def _halving_lag(series: _Series) -> float:
    first = series.correlation(1)
    if first < max(_MIN_HEIGHT, 4 / math.sqrt(series.size)):
        raise TooFast("neighbouring samples are all but uncorrelated: sample faster")
    lag, correlation = 1, first
    while (further := max(lag + 1, int(lag * 1.3))) < series.size / 8:
        lower = series.correlation(further)
        if lower < first / 2:
            return lag + (further - lag) * (correlation - first / 2) / (correlation - lower)
        lag, correlation = further, lower
    raise Unresolved(_TOO_SHORT)


def estimate_doppler(levels: Levels, used: NDArray[np.bool_], mu: float, spectrum: str) -> Doppler:
    """Return the maximum Doppler shift, or raise `Unresolved`."""
    # Below mu = 1/2 the generators' reference process is that of mu = 1/2.
    series = _Series(special.gammaincinv(max(mu, 0.5), levels.ranks())[levels.index], used)
    halving = _halving_lag(series)
    last = max(round(_REACH * halving), 2)
    lags = np.unique(np.linspace(1, last, _LAGS).round().astype(int))
    pairs = series.size - last
    blocks = np.array([block_sums(series.halved_squares(lag)[:pairs]) for lag in lags])
    measured = blocks.sum(axis=1) / pairs

    def curve(log_shift: float, at: Array = lags) -> Array:
        return theory.gaussian_acf(at, math.exp(log_shift), spectrum) ** 2

    guess = math.log(0.13 / halving / float(theory.rms_doppler(1.0, spectrum)))
    best = optimize.least_squares(
        lambda x: 1 - x[1] * curve(x[0]) - measured,
        [guess, 1 - measured[0]],
        bounds=([guess - 1, 0], [guess + 1, 4]),
    )
    shift, height = math.exp(best.x[0]), float(best.x[1])
    if shift * _MIN_SAMPLES_PER_PERIOD > 1:
        raise TooFast(
            f"a Doppler period has under {_MIN_SAMPLES_PER_PERIOD} samples: sample faster"
        )
    periods = shift * levels.size
    if periods < _MIN_PERIODS:
        raise Unresolved(_TOO_SHORT)

    # What each stretch of the record adds to the error of `measured`, and so of the shift.
    lengths = block_sums(np.ones(pairs))
    power = block_sums(np.square(series.values[:pairs], dtype=np.float64))
    errors = blocks - np.outer(measured, lengths + (power - block_sums(used[:pairs] * 1.0)))
    influence = np.linalg.pinv(best.jac)[0] @ errors / pairs
    cosines = min(cosines_for(periods), len(influence) - 1)
    sigma = math.sqrt(variance_of_sum(influence, cosines))
    factor = math.exp(min(special.stdtrit(cosines, (1 + CONFIDENCE) / 2) * sigma, 10.0))

    shown = np.unique(np.linspace(1, 2 / shift, 48).round().astype(int))
    far = np.linspace(2 / shift, 4 / shift, 9).astype(int)
    lingering = np.mean([series.correlation(lag) for lag in far])
    chance = 1 / math.sqrt(periods)
    return Doppler(
        shift,
        shift / factor,
        shift * factor,
        height,
        shown.astype(float),
        np.array([series.correlation(lag) for lag in shown]),
        other_shape=bool(np.abs(best.fun).max() > height * (_MISFIT + 0.3 * chance)),
        slow_variation=bool(lingering > 0.06 + 2 * chance),
    )
