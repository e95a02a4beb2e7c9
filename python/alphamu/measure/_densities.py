# SPDX-License-Identifier: GPL-3.0-or-later
"""Two-dimensional densities of the envelope: with its slope, and with its later self."""

from __future__ import annotations

from abc import abstractmethod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..parameters import check_range
from ..theory._arrays import Array
from ._accumulator import FEWEST_EVENTS, Accumulator, in_samples, points
from ._batches import Estimate

_MOST_CELLS = 2**18


def _edges(name: str, values: ArrayLike) -> Array:
    edges = points(name, values)
    if edges.size < 2 or (np.diff(edges) <= 0).any():
        raise ValueError(f"{name} must be two or more increasing numbers")
    return edges


class _PairDensity(Accumulator):
    """A histogram of two quantities made from samples a fixed distance apart."""

    def __init__(
        self, rows: Array, columns: Array, shift: int, confidence: float, memory: int
    ) -> None:
        cells = (len(rows) - 1) * (len(columns) - 1)
        if cells > _MOST_CELLS:
            raise ValueError(f"the edges make {cells} cells; the limit is {_MOST_CELLS}")
        self._grid: Any = (rows, columns)
        self._areas = np.outer(np.diff(rows), np.diff(columns))
        super().__init__(cells + 1, shift, confidence, memory)

    @abstractmethod
    def _pair(self, earlier: Array, later: Array) -> tuple[Array, Array]: ...

    def _sums(self, data: Array, start: int) -> Array:
        pairs = max(len(data) - self._history, 0)
        counts = np.histogramdd(self._pair(data[:pairs], data[self._history :]), self._grid)[0]
        return np.append(counts, pairs)

    def pdf(self) -> Estimate:
        """The mean density in each cell. Rows follow the first set of edges."""
        shape = self._areas.shape
        enough = self._batches.total()[:-1].reshape(shape) >= FEWEST_EVENTS
        return self._estimate(
            lambda s: s[:-1].reshape(shape) / max(s[-1], 1) / self._areas, "log", enough
        )


class JointDensity(_PairDensity):
    """Density of the envelope and its time derivative, taken between neighbouring samples."""

    def __init__(
        self,
        r_edges: ArrayLike,
        r_dot_edges: ArrayLike,
        samp_rate: float = 1.0,
        *,
        confidence: float = 0.95,
        memory: int = 0,
    ) -> None:
        self._samp_rate = check_range("samp_rate", samp_rate)
        rows, columns = _edges("r_edges", r_edges), _edges("r_dot_edges", r_dot_edges)
        super().__init__(rows, columns, 1, confidence, memory)

    def _pair(self, earlier: Array, later: Array) -> tuple[Array, Array]:
        return (earlier + later) / 2, (later - earlier) * self._samp_rate


class BivariateDensity(_PairDensity):
    """Density of R(t) and R(t + tau). The attribute `tau` is the lag rounded to whole samples."""

    def __init__(
        self,
        edges: ArrayLike,
        tau: float,
        samp_rate: float = 1.0,
        *,
        confidence: float = 0.95,
        memory: int = 0,
    ) -> None:
        samp_rate = check_range("samp_rate", samp_rate)
        shift = int(in_samples("tau", tau, samp_rate))
        self.tau = shift / samp_rate
        grid = _edges("edges", edges)
        super().__init__(grid, grid, shift, confidence, memory)

    def _pair(self, earlier: Array, later: Array) -> tuple[Array, Array]:
        return earlier, later
