# SPDX-License-Identifier: GPL-3.0-or-later
"""What all the measurements share: taking a record in chunks of any size."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..parameters import check_between, check_whole
from ..theory._arrays import Array, real
from ._batches import Batches, Estimate, Scale

LONGEST_LAG = 2**24
FEWEST_EVENTS = 50
_MOST_POINTS = 2**16
_PIECE = 2**16
_Self = TypeVar("_Self", bound="Accumulator")


def points(name: str, values: ArrayLike, low: float = -1e300, high: float = 1e300) -> Array:
    """Check a number or a list of numbers at which to measure."""
    array = real(name, values, low, high)
    if array.ndim > 1 or not 1 <= array.size <= _MOST_POINTS:
        raise ValueError(f"{name} must be 1 to {_MOST_POINTS} numbers, got shape {array.shape}")
    return array


def in_samples(name: str, lags: ArrayLike, samp_rate: float) -> NDArray[np.int64]:
    """Round lags in the unit of 1/samp_rate to whole samples."""
    return np.rint(points(name, lags, 0, LONGEST_LAG / samp_rate) * samp_rate).astype(np.int64)


class Accumulator(ABC):
    """Keeps ``width`` sums, each of which may look ``history`` samples back."""

    _signed = False

    def __init__(self, width: int, history: int, confidence: float, memory: int) -> None:
        self._confidence = check_between("confidence", confidence, 0.01, 1 - 1e-12)
        self._batches = Batches(width, max(check_whole("memory", memory, 0, 2**62), history + 1))
        self._history = history
        self._tail: NDArray[Any] = np.empty(0, dtype=np.float32)

    @property
    def count(self) -> int:
        """Samples taken in so far."""
        return self._batches.count

    def update(self: _Self, samples: ArrayLike) -> _Self:
        """Take in the next samples of the record. Bad ones raise an error and change nothing."""
        chunk = self._checked(samples)
        self._batches.reserve(len(chunk))
        while len(chunk):
            size = min(len(chunk), self._batches.room(), max(_PIECE, self._history))
            data = np.concatenate([self._tail, self._prepared(chunk[:size])])
            self._batches.add(self._sums(data, len(self._tail)), size)
            self._tail = data[max(len(data) - self._history, 0) :].copy()
            chunk = chunk[size:]
        return self

    def _checked(self, samples: ArrayLike) -> NDArray[Any]:
        chunk = np.asarray(samples)
        if chunk.dtype.kind not in "iufc":
            raise TypeError(f"samples must be numbers, got {chunk.dtype}")
        if chunk.ndim != 1:
            raise ValueError(f"samples must be one-dimensional, got shape {chunk.shape}")
        for start in range(0, len(chunk), 16 * _PIECE):
            piece = chunk[start : start + 16 * _PIECE]
            good = np.isfinite(piece)
            if not self._signed and chunk.dtype.kind != "c":
                good &= piece >= 0
            if not good.all():
                at = start + int(np.argmin(good))
                rule = "an envelope is never negative" if np.isfinite(chunk[at]) else "not finite"
                raise ValueError(f"sample {self.count + at} is {chunk[at]}: {rule}")
        return chunk

    def _prepared(self, piece: NDArray[Any]) -> NDArray[Any]:
        return (np.abs(piece) if piece.dtype.kind == "c" else piece).astype(np.float64)

    @abstractmethod
    def _sums(self, data: NDArray[Any], start: int) -> Array:
        """The sums that ``data[start:]`` adds. What comes before it is history."""

    def _estimate(
        self, statistic: Callable[[Array], Any], scale: Scale = "linear", usable: Any = True
    ) -> Estimate:
        if 0 < self.count <= self._history and self._history > 1:
            raise ValueError(f"this needs over {self._history} samples, got {self.count}")
        return self._batches.estimate(statistic, self._confidence, scale, usable)
