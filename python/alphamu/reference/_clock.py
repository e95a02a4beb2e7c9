# SPDX-License-Identifier: GPL-3.0-or-later
"""The exact method's clock, which turns the channel's time t into the Gaussians' time s."""

from __future__ import annotations

import numpy as np
from scipy.integrate import cumulative_trapezoid

from ._grid import GRID, Array, Signal

STRETCH = 32 * GRID
STEPS = 32 * 512
"""Steps in a stretch. They are even, and fine enough for outages down to about 1e-4."""


class Clock:
    """The inverse of t(s), the integral of ``rate(s)``, which passes through (s, t)."""

    def __init__(self, rate: Signal, t: float, s: float) -> None:
        self._rate = rate
        self._first = s
        self._index = 0
        self._integrate()
        self._begin = t

    @property
    def place(self) -> tuple[int, float]:
        """The present stretch and its first t, with which a copy need not walk from the start."""
        return self._index, self._begin

    @place.setter
    def place(self, place: tuple[int, float]) -> None:
        self._index, self._begin = place
        self._integrate()

    def __call__(self, t: Array) -> Array:
        """Return s at ascending times."""
        pieces = []
        while len(t):
            self._move_to(t[0])
            cut = max(1, int(np.searchsorted(t, self._begin + self._elapsed[-1])))
            pieces.append(np.interp(t[:cut] - self._begin, self._elapsed, self._s))
            t = t[cut:]
        return np.concatenate(pieces)

    def _move_to(self, t: float) -> None:
        while t < self._begin:
            self._index -= 1
            self._integrate()
            self._begin -= self._elapsed[-1]
        while t >= self._begin + self._elapsed[-1]:
            self._begin += self._elapsed[-1]
            self._index += 1
            self._integrate()

    def _integrate(self) -> None:
        self._s = self._first + (self._index + np.linspace(0, 1, STEPS + 1)) * STRETCH
        self._elapsed = cumulative_trapezoid(self._rate(self._s), self._s, initial=0)
