# SPDX-License-Identifier: GPL-3.0-or-later
"""The Doppler shift of a channel with a line of sight.

If the scattered part has the correlation c, the power has (c^2 + 2 kappa c cos(s w lag)) over
1 + 2 kappa, where s is the line of sight's shift over the maximum. The second term is wider
than the first and swings below zero, so the curve tells of a line of sight more surely than
the distribution does. Both heights are left free.
"""

from __future__ import annotations

import dataclasses
import math
from typing import Any

import numpy as np
from scipy import optimize

from .. import theory
from ._doppler import MISFIT, Doppler, Estimate, bracket, whole_lags
from ._record import Array
from ._series import Series

#: A shorter record shows too little of the curve's shape.
_MIN_PERIODS = 30
_MIN_MOVING_PERIODS = 100
_REACH_PERIODS = 3
# A line of sight moves the estimate that ignores it by a factor between these.
_TRIAL_FACTORS = np.geomspace(0.7, 1.6, 60)
_TRIAL_SHIFTS = np.linspace(0.1, 1, 19)
# A moving line of sight is believed if it leaves under this share of a still one's misfit.
_BETTER = 0.4


def _terms(lags: Array, log_shift: float, los_doppler: float, spectrum: str) -> Array:
    """The two terms of the curve, and a constant for slow changes of level, as columns."""
    shift = math.exp(log_shift)
    scattered = theory.gaussian_acf(lags, shift, spectrum)
    beat = scattered * np.cos(2 * np.pi * los_doppler * shift * lags)
    return np.column_stack([scattered**2, beat, np.ones(len(lags))])


def _best_curve(lags: Array, measured: Array, rough: float, spectrum: str, moving: bool) -> Any:
    """Fit (ln shift, the three heights, and s if ``moving``), from the best point of a grid."""
    trials = []
    for log_shift in np.log(rough * _TRIAL_FACTORS):
        scattered = _terms(lags, log_shift, 0.0, spectrum)
        for s in _TRIAL_SHIFTS if moving else [0.0]:
            terms = scattered.copy()
            terms[:, 1] *= np.cos(2 * np.pi * s * math.exp(log_shift) * lags)
            heights, miss = optimize.nnls(terms, measured)
            trials.append((miss, [log_shift, *heights, s][: 4 + moving]))
    start = min(trials)[1]
    low, high = [start[0] - 0.2, -0.5, -0.5, -1, 0], [start[0] + 0.2, np.inf, np.inf, np.inf, 1]
    return optimize.least_squares(
        lambda x: _terms(lags, x[0], x[4] if moving else 0.0, spectrum) @ x[1:4] - measured,
        start,
        bounds=(low[: len(start)], high[: len(start)]),
    )


def with_line_of_sight(series: Series, plain: Doppler, kappa: float, spectrum: str) -> Doppler:
    """Correct ``plain``, which assumed no line of sight, for a model that has ``kappa``."""
    period = 1 / plain.shift
    periods = series.count / period
    share = 2 * kappa / (1 + 2 * kappa)
    if periods >= _MIN_PERIODS:
        lags = whole_lags(1, _REACH_PERIODS * period, 48)
        measured, errors = series.correlations(lags, period)
        best = _best_curve(lags, measured, plain.shift, spectrum, moving=False)
        if spectrum == "jakes" and periods >= _MIN_MOVING_PERIODS:
            other = _best_curve(lags, measured, plain.shift, spectrum, moving=True)
            best = other if other.cost < _BETTER * best.cost else best
        height = float(best.x[1] + best.x[2])
        chance = 1 / math.sqrt(periods)
        if height > 0 and best.x[2] / height > max(share, 0.5) / 2:
            estimate = Estimate(best.x[0], np.linalg.pinv(best.jac)[0] @ errors, height)
            los_doppler = float(best.x[4]) if len(best.x) > 4 else 0.0
            return dataclasses.replace(
                plain,
                **bracket(estimate, periods),
                curve=lambda at: _terms(at, best.x[0], los_doppler, spectrum) @ best.x[1:4],
                other_shape=bool(np.abs(best.fun).max() / height > MISFIT + 2 * chance),
                los_doppler=los_doppler,
            )
    # The shift at which the model's power changes as fast as the record's.
    factor = 1 / math.sqrt(1 - share / 2)
    return dataclasses.replace(plain, shift=plain.shift * factor, high=plain.high * factor)
