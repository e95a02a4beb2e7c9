# SPDX-License-Identifier: GPL-3.0-or-later
"""The Doppler shift, from how fast the envelope loses its correlation.

Each sample is mapped by its rank to a Gamma variable, whose correlation coefficient is the
square of the Gaussian processes'. That curve is fitted over its main lobe with a
free height, so that white noise and rounding, which only lower it, cause no bias. The sharp
edge of the Jakes spectrum also makes the curve ripple, and where the record shows that
ripple, its period gives the shift about three times as precisely.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special

from .. import theory
from ._dependence import LONG_MEMORY, cosines_for, variance_of_sum
from ._intervals import CONFIDENCE
from ._levels import Levels
from ._record import Array
from ._series import Series

_MIN_PERIODS = 10
_MIN_SAMPLES_PER_PERIOD = 6
_MIN_HEIGHT = 0.25
_LOBE_LAGS = 8
# The last lag fitted, over the lag at which the correlation has halved.
_LOBE_REACH = 1.4
# The ripple is fitted out to this many periods, if it has this share of its full height.
_RIPPLE_REACH = 4
_MIN_RIPPLE = 0.55
_MIN_RIPPLE_PERIODS = 80
# On simulated noiseless Jakes fading the relative error is this over sqrt(periods). A record
# whose own scatter suggests less has been lucky in its scatter, not in its error.
_LEAST_ERROR = 0.22
# Correlations that differ by this much, and not by chance, have another shape.
MISFIT = 0.02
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
    #: The fitted correlation, at any lags.
    curve: Callable[[Array], Array]
    other_shape: bool
    slow_variation: bool
    #: The size of the line of sight's shift over ``shift``, if the correlation shows one.
    los_doppler: float | None = None


class Estimate(NamedTuple):
    """ln of the shift, each stretch's share of its error, and the fitted curve's height."""

    log_shift: float
    errors: Array
    height: float


def _curve(lags: Any, log_shift: Any, spectrum: str) -> Array:
    return theory.gaussian_acf(lags, np.exp(log_shift), spectrum) ** 2


def whole_lags(first: float, last: float, count: int) -> NDArray[Any]:
    """Return up to ``count`` evenly spread lags."""
    return np.unique(np.linspace(first, last, count).round().astype(int))


def _halving_lag(series: Series) -> float:
    first = series.rough_correlation(1)
    if first < max(_MIN_HEIGHT, 4 / math.sqrt(series.size)):
        raise TooFast("neighbouring samples are all but uncorrelated, so sample faster")
    lag, correlation = 1, first
    while (further := max(lag + 1, int(lag * 1.3))) < series.size / 8:
        lower = series.rough_correlation(further)
        if lower < first / 2:
            return lag + (further - lag) * (correlation - first / 2) / (correlation - lower)
        lag, correlation = further, lower
    raise Unresolved(_TOO_SHORT)


def _from_main_lobe(series: Series, spectrum: str) -> tuple[Estimate, float]:
    """Return the estimate, and the curve's greatest miss as a share of its height."""
    halving = _halving_lag(series)
    # For every spectrum the correlation halves near 0.13 over the RMS Doppler spread.
    guess = math.log(0.13 / halving / float(theory.rms_doppler(1.0, spectrum)))
    lags = whole_lags(1, max(_LOBE_REACH * halving, 2), _LOBE_LAGS)
    measured, errors = series.correlations(lags, math.exp(-guess))
    best = optimize.least_squares(
        lambda x: x[1] * _curve(lags, x[0], spectrum) - measured,
        [guess, np.clip(measured[0], 0.1, 1)],
        bounds=([guess - 1, 0.01], [guess + 1, 4]),
    )
    log_shift, height = map(float, best.x)
    estimate = Estimate(log_shift, np.linalg.pinv(best.jac)[0] @ errors, height)
    return estimate, float(np.abs(best.fun).max()) / height


def _from_ripple(series: Series, rough: Estimate, margin: float) -> Estimate | None:
    """Match the side lobes of J0^2 within ``margin`` of ``rough``, if the record has them."""
    period = math.exp(-rough.log_shift)
    lags = whole_lags(0.375 * period, _RIPPLE_REACH * period, 8 * _RIPPLE_REACH - 2)
    measured, errors = series.correlations(lags, period)
    # Whatever changes smoothly with the lag is left to a free background.
    background = np.column_stack([np.vander(lags / period, 4), period / lags])
    smooth = np.linalg.qr(background)[0]
    trials = rough.log_shift + np.linspace(-margin, margin, 2001)
    ripples = _curve(lags[:, np.newaxis], trials, "jakes")
    ripples -= smooth @ (smooth.T @ ripples)
    norms = np.linalg.norm(ripples, axis=0)
    match = measured @ ripples / norms
    top = int(match.argmax())
    height = match[top] / norms[top]
    if top in (0, len(trials) - 1) or height < _MIN_RIPPLE * rough.height:
        return None
    # An error in the correlations moves the peak by the slope it adds, over the curvature.
    step = trials[1] - trials[0]
    slope = (ripples[:, top + 1] / norms[top + 1] - ripples[:, top - 1] / norms[top - 1]) / (
        2 * step
    )
    curvature = -np.diff(match[top - 1 : top + 2], 2)[0] / step**2
    return Estimate(float(trials[top]), slope @ errors / curvature, rough.height)


def bracket(estimate: Estimate, periods: float) -> dict[str, Any]:
    """Return the fields of `Doppler` that give the shift, its interval and the height."""
    cosines = min(cosines_for(periods), len(estimate.errors) - 1)
    sigma = LONG_MEMORY * math.sqrt(variance_of_sum(estimate.errors, cosines))
    sigma = max(sigma, _LEAST_ERROR / math.sqrt(periods))
    factor = math.exp(min(special.stdtrit(cosines, (1 + CONFIDENCE) / 2) * sigma, 10.0))
    shift = math.exp(estimate.log_shift)
    return {
        "shift": shift,
        "low": shift / factor,
        "high": shift * factor,
        "height": estimate.height,
    }


def ranked_series(levels: Levels, used: NDArray[np.bool_], mu: float) -> Series:
    """Map each sample by its rank to a Gamma(mu) variable."""
    # Below mu = 1/2 the generators' reference process is that of mu = 1/2.
    return Series(special.gammaincinv(max(mu, 0.5), levels.ranks())[levels.index], used)


def estimate_doppler(series: Series, spectrum: str) -> Doppler:
    """Return the maximum Doppler shift with no line of sight, or raise `Unresolved`."""
    estimate, miss = _from_main_lobe(series, spectrum)
    period = math.exp(-estimate.log_shift)
    if period < _MIN_SAMPLES_PER_PERIOD:
        raise TooFast(f"a period has under {_MIN_SAMPLES_PER_PERIOD} samples, so sample faster")
    periods = series.count / period
    if periods < _MIN_PERIODS:
        raise Unresolved(_TOO_SHORT)
    chance = 1 / math.sqrt(periods)
    if spectrum == "jakes" and periods >= _MIN_RIPPLE_PERIODS:
        estimate = _from_ripple(series, estimate, 0.02 + 2.2 * chance) or estimate

    shown = whole_lags(1, 2 * period, 48)
    lingering = np.mean(list(map(series.rough_correlation, whole_lags(2 * period, 4 * period, 9))))
    return Doppler(
        **bracket(estimate, periods),
        lags=shown.astype(float),
        correlation=np.array(list(map(series.rough_correlation, shown))),
        curve=lambda lags: estimate.height * _curve(lags, estimate.log_shift, spectrum),
        other_shape=miss > MISFIT + 0.3 * chance,
        slow_variation=bool(lingering > 0.06 + 2 * chance),
    )
