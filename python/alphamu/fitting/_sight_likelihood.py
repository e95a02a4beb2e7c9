# SPDX-License-Identifier: GPL-3.0-or-later
"""The likelihood with a line of sight: Rice, and alpha-kappa-mu.

The coordinate for kappa is ln m, where m = (1 + kappa)^2 / (1 + 2 kappa) is the factor by which
the line of sight lessens the fading. The likelihood has no slope by kappa itself at 0, and the
ridge on which kappa makes up for mu is straight in ln m and ln mu.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping

import numpy as np
from scipy import optimize

from ..parameters import RANGES
from ._levels import Levels
from ._likelihood import Likelihood, clip
from ._models import AlphaKappaMu, AlphaMu, Rice, rice_m
from ._record import Array

MAX_KAPPA = 1000.0
_STEP = 1e-5
_MAX_STEPS = 60
_TRIAL_KAPPAS = (1.0, 5.0, 50.0)


def _kappa(log_m: float) -> float:
    excess = math.expm1(max(log_m, 0.0))
    return excess + math.sqrt(excess * (excess + 1))


def _held_in_range(kappa: float) -> float:
    return MAX_KAPPA if kappa > MAX_KAPPA * (1 - 1e-7) else kappa


class RiceLikelihood(Likelihood):
    """A point is (ln m, location / spread)."""

    names: tuple[str, ...] = ("kappa", "r_hat")

    def __init__(self, levels: Levels) -> None:
        self.levels = levels
        self._cells = levels.coarser()
        limits = {
            "alpha": np.log(RANGES["alpha"]),
            "mu": np.log(RANGES["mu"]),
            "kappa": [0.0, math.log(rice_m(MAX_KAPPA))],
            "r_hat": levels.reach(),
        }
        self.bounds = np.array([limits[name] for name in self.names])

    def model(self, point: Array) -> Rice | AlphaKappaMu:
        """The distribution at a point."""
        return Rice(_held_in_range(_kappa(point[0])), float(point[1]) * self.levels.spread)

    def _unclipped(self, point: Array) -> Rice | AlphaKappaMu:
        return Rice(_kappa(point[0]), point[1] * self.levels.spread)

    def _scores(self, point: Array, cells: Levels) -> Array:
        # The steps go upwards only, since m has no values below 1.
        here = self._unclipped(point).log_cells(cells)
        near, far = (
            np.array(
                [self._unclipped(point + d).log_cells(cells) for d in step * np.eye(len(point))]
            )
            for step in (_STEP, 2 * _STEP)
        )
        return (4 * near - far - 3 * here) / (2 * _STEP)

    def climb(self, start: Array, held: Mapping[int, float]) -> tuple[Array, float]:
        """By Fisher scoring, which follows a narrow ridge in few steps of the costly density."""
        point, free = self._placed(start, held)
        height = self.height(point)
        root = np.sqrt(self._cells.count)
        for _ in range(_MAX_STEPS):
            scores = self._scores(point, self._cells)[free] * root
            room = np.clip(self.bounds[free].T - point[free], -2, 2)
            step = np.zeros(len(point))
            step[free] = optimize.lsq_linear(scores.T, root, room, method="bvls").x
            trials = (np.clip(point + step / 3**n, *self.bounds.T) for n in range(10))
            climbed = ((trial, self.height(trial)) for trial in trials)
            point, reached = next((each for each in climbed if each[1] > height), (point, height))
            height, gain = reached, reached - height
            if gain < 1e-3:
                break
        return point, height

    def peak(self, plain: AlphaMu, rice: Rice, advance: Callable[[float], None]) -> Array:
        """The point of greatest likelihood, from the fits of the two simpler models."""
        start = np.array([math.log(rice_m(rice.k)), rice.location / self.levels.spread])
        advance(1)
        return self.climb(start, {})[0]


class AlphaKappaMuLikelihood(RiceLikelihood):
    """A point is (ln alpha, ln mu, ln m, location / spread)."""

    names = ("alpha", "mu", "kappa", "r_hat")

    def model(self, point: Array) -> AlphaKappaMu:
        """The distribution at a point."""
        free = self._unclipped(point)
        alpha, mu = clip("alpha", free.alpha), clip("mu", free.mu)
        return AlphaKappaMu(alpha, mu, _held_in_range(free.kappa), free.location)

    def _unclipped(self, point: Array) -> AlphaKappaMu:
        alpha, mu = map(math.exp, point[:2])
        return AlphaKappaMu(alpha, mu, _kappa(point[2]), float(point[3]) * self.levels.spread)

    def peak(self, plain: AlphaMu, rice: Rice, advance: Callable[[float], None]) -> Array:
        """The highest of the peaks nearest to Rice and to points along alpha-mu's ridge."""
        shapes = [(2.0, 1.0, rice_m(rice.k), rice.location)]
        for m in map(rice_m, (0.0, *_TRIAL_KAPPAS)):
            shapes.append((plain.alpha, plain.mu / m, m, plain.location))
        starts = [np.array([*np.log(each[:3]), each[3] / self.levels.spread]) for each in shapes]
        peaks = []
        for start in starts:
            peaks.append(self.climb(start, {}))
            advance(1 / len(starts))
        return max(peaks, key=lambda found: found[1])[0]
