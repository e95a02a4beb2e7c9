# SPDX-License-Identifier: GPL-3.0-or-later
"""Measurements of how fast the phase moves, and of how closely it follows a line of sight."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..measure import Estimate
from ..measure._accumulator import Accumulator
from ..theory._arrays import Array

#: A step of the phase beyond this is a swing.
SWING = math.pi / 4


class _OfGains(Accumulator):
    _signed = True

    def _prepared(self, piece: NDArray[Any]) -> NDArray[Any]:
        return piece.astype(np.complex128)


class Steps(_OfGains):
    """The changes between gains that are ``step`` Doppler periods apart."""

    def __init__(self, step: float, *, confidence: float, memory: int) -> None:
        self.step = step
        super().__init__(4, 1, confidence, memory)

    def _sums(self, data: NDArray[Any], start: int) -> Array:
        changes, later = np.diff(data), data[1:]
        products = later * data[:-1].conj()
        swings = np.count_nonzero(np.abs(products.imag) > math.tan(SWING) * products.real)
        powers = (np.vdot(x, x).real for x in (changes, later))
        return np.array([*powers, swings, len(later)])

    def rms_doppler(self) -> Estimate:
        """The RMS Doppler spread over the maximum Doppler shift."""
        return self._estimate(lambda s: np.sqrt(s[0] / s[1]) / (2 * np.pi * self.step), "log")

    def swings(self) -> Estimate:
        """The share of the steps that are swings."""
        return self._estimate(lambda s: s[2] / s[3])


class Scatter(_OfGains):
    """How widely gains, or their unit phasors, scatter about their mean."""

    def __init__(self, *, confidence: float, memory: int) -> None:
        super().__init__(4, 0, confidence, memory)

    def _sums(self, data: NDArray[Any], start: int) -> Array:
        total = data.sum()
        return np.array([total.real, total.imag, len(data), np.vdot(data, data).real])

    def share(self) -> Estimate:
        """The share of the power that is in the mean."""
        return self._estimate(lambda s: (s[0] ** 2 + s[1] ** 2) / (s[2] * s[3]))

    def circular_variance(self) -> Estimate:
        """1 less the length of the mean phasor: 0 for a fixed phase and 1 for a uniform one."""
        return self._estimate(lambda s: 1 - np.hypot(s[0], s[1]) / s[2])
