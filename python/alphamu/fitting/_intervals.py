# SPDX-License-Identifier: GPL-3.0-or-later
"""Confidence intervals from the profile likelihood, widened for correlated samples.

An interval holds the values at which the likelihood, maximised over the other parameters,
is within t^2 c / 2 of its peak: t is Student's quantile, and c the number of samples that
count as one for that parameter's estimate. Unlike estimate +- t sigma, this follows the long
ridge on which a greater mu makes up for a smaller alpha.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import optimize

from ._dependence import LONG_MEMORY, Dependence
from ._likelihood import Likelihood
from ._record import Array

CONFIDENCE = 0.95


@dataclass(frozen=True)
class Uncertainty:
    """The least and greatest plausible point, and c for each coordinate."""

    low: Array
    high: Array
    inflation: Array


def _limit(
    likelihood: Likelihood, start: Array, axis: int, stride: Array, height: float, drop: float
) -> Array:
    """Follow the ridge from ``start``, roughly along ``stride``, to ``drop`` below ``height``."""
    end = likelihood.bounds[axis, int(stride[axis] > 0)]
    farthest = (end - start[axis]) / stride[axis]
    seen = {0.0: (start, -1.0)}

    def near(distance: float) -> Array:
        nearest = min(seen, key=lambda known: abs(known - distance))
        return seen[nearest][0] + (distance - nearest) * stride

    def excess(distance: float) -> float:
        if distance not in seen:
            held = {axis: start[axis] + distance * stride[axis]}
            point, value = likelihood.climb(near(distance), held)
            miss = math.sqrt(max(height - value, 0.0) / drop) - 1
            seen[distance] = point, 0.0 if abs(miss) < 0.005 else miss
        return seen[distance][1]

    inside, outside = 0.0, min(1.0, farthest)
    while excess(outside) < 0:
        if outside >= farthest:
            return np.where(np.arange(len(start)) == axis, end, seen[outside][0])
        inside, outside = outside, min(farthest, 1.02 * outside / max(1 + excess(outside), 0.5))
    return near(optimize.brentq(excess, inside, outside, xtol=1e-3))


def uncertainty(
    likelihood: Likelihood, peak: Array, dependence: Dependence, advance: Callable[[float], None]
) -> Uncertainty:
    """Return the intervals around the maximum ``peak``. ``advance`` is told each share done."""
    axes = np.arange(len(peak))
    scores = likelihood.scores(peak)
    information = (scores * likelihood.levels.count) @ scores.T
    covariance = np.linalg.inv(information + 1e-12 * np.trace(information) * np.eye(len(peak)))
    inflation = np.array([dependence.inflation(influence) for influence in covariance @ scores])
    if dependence.cosines is not None:
        # The scattered power drifts, and with it kappa and the level.
        inflation[np.isin(likelihood.names, ("kappa", "r_hat"))] *= LONG_MEMORY**2
    # With both mu and kappa the ridge bends, and may branch: the peak tells little of its ends.
    branching = {"mu", "kappa"} <= set(likelihood.names)
    if branching:
        inflation[:-1] = inflation[:-1].max()
    height = likelihood.height(peak)
    ends = []
    for axis in axes:
        drop = dependence.quantile(CONFIDENCE) ** 2 * inflation[axis] / 2
        stride = covariance[axis] * math.sqrt(2 * drop / covariance[axis, axis])
        stride /= max(1.0, np.abs(stride).max())
        for way in (-stride, stride):
            ends.append(_limit(likelihood, peak, axis, way, height, drop))
            advance(0.5 / len(axes))
    points = np.clip(ends, *likelihood.bounds.T).reshape(len(axes), 2, -1)
    low, high = points[axes, 0, axes], points[axes, 1, axes]
    if branching:  # a point that is plausible for one parameter is so for the others
        low = np.minimum(low, points[:-1].min(axis=(0, 1)))
        high = np.maximum(high, points[:-1].max(axis=(0, 1)))
    return Uncertainty(low, high, inflation)
