# SPDX-License-Identifier: GPL-3.0-or-later
"""Confidence intervals from the profile likelihood, widened for correlated samples.

An interval holds the values at which the likelihood, maximised over the other parameters,
is within t^2 c / 2 of its peak: t is Student's quantile, and c the number of samples that
count as one for that parameter's estimate. Unlike estimate +- t sigma, this follows the long
ridge on which a greater mu makes up for a smaller alpha.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy import optimize

from ._dependence import LONG_MEMORY, Dependence
from ._likelihood import LOCATION, Likelihood
from ._record import Array

CONFIDENCE = 0.95


@dataclass(frozen=True)
class Uncertainty:
    """The least and greatest plausible point, and c for each coordinate."""

    low: Array
    high: Array
    inflation: Array


def _limit(likelihood: Likelihood, peak: Array, axis: int, stride: Array, drop: float) -> float:
    """Follow the ridge from ``peak``, roughly along ``stride``, until it falls by ``drop``."""
    height = likelihood.model(peak).log_likelihood(likelihood.levels)
    end = likelihood.bounds[axis, int(stride[axis] > 0)]
    farthest = (end - peak[axis]) / stride[axis]
    seen = {0.0: (peak, -1.0)}

    def excess(distance: float) -> float:
        if distance not in seen:
            nearest = min(seen, key=lambda known: abs(known - distance))
            start = seen[nearest][0] + (distance - nearest) * stride
            point, value = likelihood.climb(start, {axis: peak[axis] + distance * stride[axis]})
            miss = math.sqrt(max(height - value, 0.0) / drop) - 1
            seen[distance] = point, 0.0 if abs(miss) < 0.005 else miss
        return seen[distance][1]

    inside, outside = 0.0, min(1.0, farthest)
    while excess(outside) < 0:
        if outside >= farthest:
            return float(end)
        inside, outside = outside, min(farthest, 1.02 * outside / max(1 + excess(outside), 0.5))
    return float(peak[axis] + optimize.brentq(excess, inside, outside, xtol=1e-3) * stride[axis])


def uncertainty(likelihood: Likelihood, peak: Array, dependence: Dependence) -> Uncertainty:
    """Return the intervals around the maximum ``peak``."""
    scores = likelihood.scores(peak)
    information = (scores * likelihood.levels.count) @ scores.T
    covariance = np.linalg.inv(information + 1e-12 * np.trace(information) * np.eye(3))
    inflation = np.array([dependence.inflation(influence) for influence in covariance @ scores])
    if dependence.cosines is not None:
        inflation[LOCATION] *= LONG_MEMORY**2
    limits = np.empty((2, 3))
    for axis in range(3):
        drop = dependence.quantile(CONFIDENCE) ** 2 * inflation[axis] / 2
        stride = covariance[axis] * math.sqrt(2 * drop / covariance[axis, axis])
        stride /= max(1.0, np.abs(stride).max())
        limits[:, axis] = [_limit(likelihood, peak, axis, s, drop) for s in (-stride, stride)]
    return Uncertainty(limits[0], limits[1], inflation)
