# SPDX-License-Identifier: GPL-3.0-or-later
"""The Doppler spectrum, by Welch's method."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import fft

from ..parameters import check_range, check_whole
from ..theory._arrays import Array
from ._accumulator import Accumulator, points
from ._batches import Estimate


class Spectrum(Accumulator):
    """Power spectrum of complex gains, from half-overlapping Hann windows of ``segment`` samples.

    A segment should span tens of Doppler periods or more. At a high sample rate, pass every
    n-th gain and ``samp_rate / n``.
    """

    _signed = True

    def __init__(
        self,
        samp_rate: float = 1.0,
        segment: int = 4096,
        *,
        confidence: float = 0.95,
        memory: int = 0,
    ) -> None:
        samp_rate = check_range("samp_rate", samp_rate)
        segment = check_whole("segment", segment, 16, 2**18)
        self._bin = samp_rate / segment
        self.frequencies = (np.arange(segment) - segment // 2) * self._bin
        window = np.sin(np.pi * np.arange(segment) / segment) ** 2
        self._window = window / np.sqrt(window @ window * samp_rate)
        super().__init__(segment + 1, segment - 1, confidence, memory)

    def _prepared(self, piece: NDArray[Any]) -> NDArray[Any]:
        return piece.astype(np.complex128)

    def _sums(self, data: NDArray[Any], start: int) -> Array:
        segment = len(self._window)
        hop = segment // 2
        first = (start - self.count) % hop
        if len(data) - first < segment:
            return np.zeros(segment + 1)
        frames = np.lib.stride_tricks.sliding_window_view(data, segment)[first::hop]
        lines = fft.fft(frames * self._window)
        return np.append(fft.fftshift((lines.real**2 + lines.imag**2).sum(axis=0)), len(frames))

    def _shares(self, sums: Array) -> Array:
        return np.asarray(sums[:-1] / (sums[:-1].sum() or 1.0))

    def psd(self) -> Estimate:
        """Power per unit of frequency at each of `frequencies`. Its area is the mean power."""
        return self._estimate(lambda s: s[:-1] / s[-1], "log")

    def rms_doppler(self) -> Estimate:
        """The spectrum's standard deviation, less the window's own.

        It is unreliable below two bins, and where the spectrum nears half the sample rate.
        """

        def spread(sums: Array) -> float:
            shares = self._shares(sums)
            variance = shares @ (self.frequencies - shares @ self.frequencies) ** 2
            return float(np.sqrt(max(variance - self._bin**2 / 3, 0.0)))

        rms = spread(self._batches.total())
        return self._estimate(spread, "log", 2 * self._bin <= rms <= -self.frequencies[0] / 2)

    def share_outside(self, f: ArrayLike) -> Estimate:
        """Share of the power beyond ±``f``. The window blurs an edge by two bins each way."""
        beyond = np.abs(self.frequencies) > points("f", f, 0)[..., None]
        return self._estimate(lambda s: np.minimum(beyond @ self._shares(s), 1.0), "logit")
