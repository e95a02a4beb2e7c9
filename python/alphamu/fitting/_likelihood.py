# SPDX-License-Identifier: GPL-3.0-or-later
"""Maximising the likelihood, within the ranges that the generators accept."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping

import numpy as np
from scipy import optimize, special

from ..parameters import RANGES
from ._levels import Levels
from ._models import AlphaMu, Model, Rice
from ._record import Array

#: Indices into a point of `AlphaMuLikelihood`.
ALPHA, MU, LOCATION = range(3)
_MAX_RICE_K = 1e4


def clip(name: str, value: float) -> float:
    """Keep a value in its range, and on the limit exactly if only rounding keeps it off."""
    low, high = RANGES[name]
    return float(low if value < low * (1 + 1e-7) else high if value > high * (1 - 1e-7) else value)


def _best_on_line(gain: Callable[[float], float], low: float, high: float, points: int) -> float:
    """Return where ``gain`` is greatest: a scan finds the peak, and Brent's method climbs it."""
    grid = np.linspace(low, high, points)
    gains = [gain(x) for x in grid]
    top = int(np.argmax(gains))
    bounds = grid[max(top - 1, 0)], grid[min(top + 1, points - 1)]
    peak = optimize.minimize_scalar(
        lambda x: -gain(x), bounds=bounds, method="bounded", options={"xatol": 1e-9}
    )
    return float(peak.x if -peak.fun > gains[top] else grid[top])


def _gamma_shape(gap: float) -> float:
    """Solve ln mu - digamma(mu) = gap by Newton's method in 1/mu."""
    gap = max(gap, 1e-4)
    mu = (3 - gap + math.sqrt((gap - 3) ** 2 + 24 * gap)) / (12 * gap)
    for _ in range(3):
        miss = math.log(mu) - special.digamma(mu) - gap
        mu = 1 / (1 / mu + miss / (mu - mu**2 * special.zeta(2, mu)))
    return clip("mu", mu)


class Likelihood(ABC):
    """The log-likelihood of one record under one model, as a function of a point."""

    #: The parameter that each coordinate sets, and its least and greatest value.
    names: tuple[str, ...]
    bounds: Array
    levels: Levels
    #: The cells on which the search runs.
    _cells: Levels

    @abstractmethod
    def model(self, point: Array) -> Model:
        """The distribution at a point."""

    @abstractmethod
    def _unclipped(self, point: Array) -> Model:
        """The same, but smooth across the limits of the ranges."""

    @abstractmethod
    def _scores(self, point: Array, cells: Levels) -> Array: ...

    def scores(self, point: Array) -> Array:
        """The gradient of one sample's log-likelihood, with a column for each cell."""
        return self._scores(point, self.levels)

    def height(self, point: Array) -> float:
        """The log-likelihood, as the search sees it."""
        return self._unclipped(point).log_likelihood(self._cells)

    @abstractmethod
    def climb(self, start: Array, held: Mapping[int, float]) -> tuple[Array, float]:
        """Return the maximum nearest ``start`` with some coordinates held, and its height."""

    def _placed(self, start: Array, held: Mapping[int, float]) -> tuple[Array, list[int]]:
        """The first point of a climb, and the axes along which it may move."""
        point = np.clip(start, *self.bounds.T)
        point[list(held)] = list(held.values())
        return point, [axis for axis in range(len(point)) if axis not in held]


class AlphaMuLikelihood(Likelihood):
    """A point is (ln alpha, ln mu, location / spread)."""

    names = ("alpha", "mu", "r_hat")

    def __init__(self, levels: Levels) -> None:
        self.levels = self._cells = levels
        self._weight = levels.count / levels.size
        self._nodes = levels.nodes()
        self.bounds = np.array([np.log(RANGES["alpha"]), np.log(RANGES["mu"]), levels.reach()])

    def model(self, point: Array) -> AlphaMu:
        """The distribution at a point."""
        alpha, mu = clip("alpha", math.exp(point[ALPHA])), clip("mu", math.exp(point[MU]))
        return AlphaMu(alpha, mu, float(point[LOCATION]) * self.levels.spread)

    def _unclipped(self, point: Array) -> AlphaMu:
        alpha, mu = np.exp(point[[ALPHA, MU]])
        return AlphaMu(alpha, mu, point[LOCATION] * self.levels.spread)

    def _scores(self, point: Array, cells: Levels) -> Array:
        if not cells.rounded:
            scores = self._unclipped(point).density_scores(self._nodes).mean(axis=1)
            scores[LOCATION] *= cells.spread
            return scores
        step = 1e-5
        up, down = (
            np.array([self._unclipped(point + d).log_cells(cells) for d in sign * np.eye(3)])
            for sign in (step, -step)
        )
        return (up - down) / (2 * step)

    def climb(self, start: Array, held: Mapping[int, float]) -> tuple[Array, float]:
        """By L-BFGS-B."""
        point, free = self._placed(start, held)

        def cost(x: Array) -> tuple[float, Array]:
            point[free] = x
            value = self.height(point) / self.levels.size
            # arcsinh tames the double exponential, which would otherwise end the line search.
            slope = self.scores(point)[free] @ self._weight / math.hypot(1, value)
            return -math.asinh(value), -slope

        best = optimize.minimize(
            cost,
            point[free],
            jac=True,
            method="L-BFGS-B",
            bounds=self.bounds[free],
            options={"ftol": 1e-14, "gtol": 1e-8, "maxfun": 300},
        )
        point[free] = best.x
        return point, self.height(point)

    def _given_alpha(self, log_alpha: float, mu: float | None) -> tuple[Array, float]:
        """The best point for unrounded samples, where r_hat^alpha is the mean of r^alpha."""
        alpha = math.exp(log_alpha)
        top = self._nodes.max()
        powers = np.exp(alpha * (self._nodes - top)).mean(axis=0)
        gap = alpha * top + math.log(powers @ self._weight)
        mu = mu or _gamma_shape(gap)
        height = log_alpha + mu * (math.log(mu) - 1 - gap) - math.lgamma(mu)
        return np.array([log_alpha, math.log(mu), gap / alpha / self.levels.spread]), height

    def maximum(self, alpha: float | None = None, mu: float | None = None) -> Array:
        """The point of greatest likelihood, with ``alpha`` and ``mu`` held if given."""
        if alpha:
            log_alpha = math.log(alpha)
        else:
            low, high = self.bounds[ALPHA]
            log_alpha = _best_on_line(lambda x: self._given_alpha(x, mu)[1], low, high, 48)
        point, _ = self._given_alpha(log_alpha, mu)
        if self.levels.rounded:
            held = {axis: point[axis] for axis, value in ((ALPHA, alpha), (MU, mu)) if value}
            point, _ = self.climb(point, held)
        return point


def best_rice(levels: Levels) -> Rice:
    """The Rice distribution of greatest likelihood. Its mean power is the record's."""
    weight = levels.count / levels.size
    location = float(special.logsumexp(2 * levels.nodes(), b=weight / len(levels.nodes()))) / 2
    top = math.log1p(_MAX_RICE_K)

    def gain(log_k: float, location: float = location) -> float:
        return Rice(math.expm1(log_k), location).log_likelihood(levels) / levels.size

    log_k = _best_on_line(gain, 0.0, top, 12)
    if levels.rounded:
        bounds = [(0.0, top), (location - 1, location + 1)]
        log_k, location = optimize.minimize(lambda x: -gain(*x), [log_k, location], bounds=bounds).x
    return Rice(math.expm1(log_k), float(location))
