# SPDX-License-Identifier: GPL-3.0-or-later
"""A record's distribution in a few thousand cells, so that a likelihood is cheap to evaluate."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ._record import NEPERS_PER_DB, Array, Record

_CELLS_PER_SPREAD = 128
_MAX_CELLS = 2**20
_COARSE_CELLS_PER_SPREAD = 8
_SQRT3 = math.sqrt(3)


@dataclass(frozen=True)
class Levels:
    """Cells of y = ln r - ``origin``, in rising order.

    If ``rounded``, each sample lies anywhere from its cell's ``low`` to its ``high``.
    Otherwise the cell is the uniform distribution with its samples' mean and variance.
    """

    origin: float
    #: Standard deviation of y.
    spread: float
    centre: Array
    low: Array
    high: Array
    count: Array
    rounded: bool
    #: The cell of each sample.
    index: NDArray[np.intp]

    @property
    def size(self) -> int:
        """The number of samples."""
        return len(self.index)

    def envelope(self, y: float) -> float:
        """The r that y stands for, kept finite."""
        return math.exp(min(y + self.origin, 709))

    def nodes(self) -> Array:
        """Two points for each cell, whose average of a function is that of its samples."""
        if self.rounded:
            return self.centre[np.newaxis]
        return self.centre + np.outer([-1, 1], (self.high - self.centre) / _SQRT3)

    def reach(self) -> Array:
        """Bounds on any model's location, in units of ``spread``."""
        return self.centre[[0, -1]] / self.spread + np.array([-10, 10])

    def coarser(self) -> Levels:
        """Fewer cells, for a search with a costly density. They have no ``index``."""
        if self.rounded:
            return self
        coarse = np.floor(self.centre / self.spread * _COARSE_CELLS_PER_SPREAD)
        group = np.unique(coarse, return_inverse=True)[1]
        count = np.bincount(group, self.count).astype(np.float64)
        centre = np.bincount(group, self.count * self.centre) / count
        squares = np.mean((self.nodes() - centre[group]) ** 2, axis=0)
        reach = _SQRT3 * np.sqrt(np.bincount(group, self.count * squares) / count)
        low, high = centre - reach, centre + reach
        return dataclasses.replace(
            self, centre=centre, low=low, high=high, count=count, index=self.index[:0]
        )

    def ranks(self) -> Array:
        """The share of the samples below the middle of each cell."""
        return (np.cumsum(self.count) - self.count / 2) / self.size

    def shares_below(self, cdf: Callable[[Array], Array]) -> tuple[Array, Array, Array]:
        """Return levels y, and the share below each by the model ``cdf`` and as measured.

        A rounded sample is spread over its interval as the model has it.
        """
        if not self.rounded:
            total = np.cumsum(self.count)
            y = np.maximum.accumulate(np.column_stack([self.low, self.high]).ravel())
            return y, cdf(y), np.column_stack([total - self.count, total]).ravel() / self.size
        y = np.unique(np.round(np.concatenate([self.low, self.high]), 9))
        y = y[np.isfinite(y)]
        y = y[:: 1 + len(y) // 512, np.newaxis]
        low, high, expected = cdf(self.low), cdf(self.high), cdf(y)
        inside = np.clip((expected - low) / np.maximum(high - low, 1e-300), 0, 1)
        below = np.where(y > self.high - 1e-8, 1.0, inside)
        return y[:, 0], expected[:, 0], below @ self.count / self.size


def bin_levels(record: Record) -> Levels:
    """Sort a record's samples into cells."""
    origin = float(record.log_envelope.mean())
    y = record.log_envelope - origin
    spread = float(y.std())
    step = (record.step_db or 0.0) * NEPERS_PER_DB
    if record.linear_grid:
        _, index = np.unique(y, return_inverse=True)
    else:
        # The quartiles keep the cells narrow when a few samples lie far out.
        quartiles = np.quantile(y[:: 1 + len(y) // 4096], [0.25, 0.75])
        bulk = min(spread, float(np.ptp(quartiles))) or spread
        width = max(bulk / _CELLS_PER_SPREAD, float(np.ptp(y)) / _MAX_CELLS, step / 8)
        index = ((y - y.min()) / width).astype(np.intp)
        index = (np.cumsum(np.bincount(index) > 0) - 1)[index]
    count = np.bincount(index).astype(np.float64)
    centre = np.bincount(index, y) / count

    if record.linear_grid:
        exponent, grid = record.linear_grid
        value = np.exp(exponent * (centre + origin))
        value[value < 0.3 * grid] = 0
        with np.errstate(divide="ignore"):
            low, high = (
                np.log(np.maximum(value + side * grid, 0)) / exponent - origin
                for side in (-0.5, 0.5)
            )
    else:
        reach = step / 2 or _SQRT3 * np.sqrt(np.bincount(index, (y - centre[index]) ** 2) / count)
        low, high = centre - reach, centre + reach
    return Levels(origin, spread, centre, low, high, count, bool(step or record.linear_grid), index)
