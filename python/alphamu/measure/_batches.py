# SPDX-License-Identifier: GPL-3.0-or-later
"""Sums over consecutive stretches of a record, and the jackknife intervals they give."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from scipy import special

from ..theory._arrays import Array

_MOST_BATCHES = 32
_FEWEST_RELIABLE = 8
# Neighbouring batches that are alike beyond this are too short to be independent.
_MOST_CORRELATION = 0.5
# Under the Jakes spectrum the envelope's covariance falls only as 1/lag, so batches are never
# quite independent. Their scatter then understates the error by about this factor.
_LONG_MEMORY = 1.15

Scale = Literal["linear", "log", "logit"]
_TRANSFORMS: dict[str, tuple[Callable[..., Any], Callable[..., Any]]] = {
    "linear": (np.positive, np.positive),
    "log": (np.log, np.exp),
    "logit": (special.logit, special.expit),
}


@dataclass(frozen=True)
class Estimate:
    """A measured statistic, with one entry for each level, lag or bin.

    ``low`` and ``high`` bound its confidence interval and ``error`` is its standard error.
    ``reliable`` is false where the record is too short for the interval to be trusted, or
    sampled too coarsely for the value to be.
    """

    value: Array
    low: Array
    high: Array
    error: Array
    reliable: NDArray[np.bool_]


class Batches:
    """Rows of sums, one for each stretch. The stretches double in length as the record grows."""

    def __init__(self, width: int, shortest: int) -> None:
        self.count = 0
        self._length = shortest
        self._rows = np.zeros((_MOST_BATCHES + 1, width))

    def reserve(self, more: int) -> None:
        """Merge neighbours until ``more`` samples fit."""
        while (self.count + more) // self._length > _MOST_BATCHES:
            merged = np.add.reduceat(self._rows, np.arange(0, len(self._rows), 2))
            self._rows = np.zeros_like(self._rows)
            self._rows[: len(merged)] = merged
            self._length *= 2

    def room(self) -> int:
        """Samples left in the present stretch."""
        return self._length - self.count % self._length

    def add(self, sums: Array, samples: int) -> None:
        """Add the sums over the next ``samples``, which must fit in `room`."""
        self._rows[self.count // self._length] += sums
        self.count += samples

    def total(self) -> Array:
        """The sums over the whole record."""
        if not self.count:
            raise ValueError("there are no samples yet: call update() first")
        return np.asarray(self._rows.sum(axis=0))

    def _stretches(self) -> Array:
        """The full rows, the last of which takes in the unfinished one."""
        full = max(self.count // self._length, 1)
        rows = self._rows[:full].copy()
        rows[-1] += self._rows[full]
        return rows

    def estimate(
        self,
        statistic: Callable[[Array], Any],
        confidence: float,
        scale: Scale = "linear",
        usable: Any = True,
    ) -> Estimate:
        """Evaluate a function of the sums, with Student's interval on the given scale."""
        total, rows = self.total(), self._stretches()
        n = len(rows)
        forward, back = _TRANSFORMS[scale]
        with np.errstate(all="ignore"):
            value = np.asarray(statistic(total), dtype=float)
            # The others are summed afresh: a subtraction would cancel under a heavy tail.
            others = (1 - np.eye(n)) @ rows
            left_out = np.array([statistic(sums) for sums in others]) if n > 1 else value[None]
            error, correlation = _scatter(left_out)
            half = _scatter(forward(left_out))[0] * special.stdtrit(n - 1, (1 + confidence) / 2)
            known = np.isfinite(half) & np.isfinite(forward(value))
            low = back(np.where(known, forward(value) - half, -np.inf))
            high = back(np.where(known, forward(value) + half, np.inf))
        reliable = known & (n >= _FEWEST_RELIABLE) & ~(correlation > _MOST_CORRELATION) & usable
        error = np.where(np.isfinite(error) & (n > 1), error, np.inf)
        low, high = np.minimum(low, value), np.maximum(high, value)
        return Estimate(value[()], low, high, error[()], reliable)


def _scatter(left_out: Array) -> tuple[Array, Array]:
    """The jackknife's standard error, and the correlation of neighbouring batches."""
    n = len(left_out)
    deviations = left_out - left_out.mean(axis=0)
    squares = (deviations**2).sum(axis=0)
    error = _LONG_MEMORY * np.sqrt(squares * (n - 1) / n)
    return error, (deviations[1:] * deviations[:-1]).sum(axis=0) / squares
