# SPDX-License-Identifier: GPL-3.0-or-later
"""Moments of the envelope."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..theory._arrays import Array
from ._accumulator import Accumulator, points
from ._batches import Estimate


class Moments(Accumulator):
    """E[R^k] for each real ``k`` in ``orders``, and the Nakagami m."""

    def __init__(
        self, orders: ArrayLike = 2.0, *, confidence: float = 0.95, memory: int = 0
    ) -> None:
        self.orders = points("orders", orders, -200, 200)
        self._powers = [*self.orders.ravel(), 2.0, 4.0]
        super().__init__(len(self._powers) + 1, 0, confidence, memory)

    def _sums(self, data: Array, start: int) -> Array:
        with np.errstate(divide="ignore", over="ignore"):
            return np.array([*(np.sum(data**k) for k in self._powers), len(data)])

    def moment(self) -> Estimate:
        """The mean of R^k for each order."""
        return self._estimate(lambda s: s[:-3].reshape(self.orders.shape) / s[-1], "log")

    def nakagami_m(self) -> Estimate:
        """E[R^2]^2 / Var[R^2], which is infinite for a constant envelope."""

        def m(sums: Array) -> float:
            power, square = sums[-3:-1] / sums[-1]
            return float(power**2 / (square - power**2)) if square > power**2 else np.inf

        return self._estimate(m, "log")
