# SPDX-License-Identifier: GPL-3.0-or-later
"""A receiver's noise, at a fixed level or at a ratio to its strongest link."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from ..parameters import RANGES


def mean_power(fader: Any, *, transposed: bool) -> Callable[[np.ndarray], float]:
    """Return the mean power at one of a fader's outputs, as a function of its inputs' covariance.

    It is that of the channel as it is now, where its track is strongest.
    """
    links = fader.link_covariance() * _track_covariance(fader)
    each = np.einsum("rtst->rs" if transposed else "rtru->tu", links)
    outputs = links.shape[1 if transposed else 0]
    return lambda covariance: float((each * covariance).sum().real / outputs)


def _track_covariance(fader: Any) -> np.ndarray | float:
    """Return the weight of each pair of links in the strongest row of a fader's track."""
    track = fader.track()
    if track is None:
        return 1.0
    gain_db, phase = (
        np.zeros((1, 1, 1, 1))
        if column is None
        else column.reshape(len(column), *[1] * (4 - column.ndim), *column.shape[1:])
        for column in (track.gain_db, track.phase)
    )
    shares = 10 ** (np.array(fader.powers_db() or [0.0]) / 10)
    amplitudes = 10 ** (gain_db / 20)
    row = int((np.square(amplitudes).sum(axis=(1, 2)) * shares).sum(axis=1).argmax())
    gains = amplitudes[row] * np.exp(1j * phase[min(row, len(phase) - 1)])
    gains = gains * np.sqrt(shares / shares.sum())
    return np.asarray(np.einsum("rtp,sup->rtsu", gains, gains.conj()))


class Noise:
    """Adds white noise to each antenna, through a fader whose gain is exactly 1."""

    def __init__(self, faders: Sequence[Any], settled: Callable[[float], None]) -> None:
        #: The noise's power in dB against 1, or None while there is none.
        self.level_db: float | None = None
        self._faders = faders
        self._settled = settled
        self._position = 0
        self._snr_db: float | None = None
        self._powers: dict[Hashable, tuple[bool, float]] = {}

    def change(self, changes: Mapping[str, Any]) -> None:
        """Take a new ``noise_db`` or ``snr_db``. None, or neither of them, adds no noise."""
        self._snr_db = changes.get("snr_db")
        self._set(changes.get("noise_db"))
        self._follow_links()

    def learn(self, link: Hashable, power: float, final: bool) -> None:
        """Take note of the mean power that a link brings to one antenna."""
        if power > 0:
            before = self._strongest()
            self._powers[link] = (final, power)
            if self._strongest() != before:
                self._follow_links()

    def added(self, samples: np.ndarray, start: int) -> Sequence[np.ndarray]:
        """Return the rows of ``samples``, which begin at the position ``start``, with noise."""
        if self.level_db is None:
            return list(samples)
        if start > self._position:
            for fader in self._faders:
                fader.skip(start - self._position)
        self._position = start + samples.shape[1]
        return [fader.apply(row) for fader, row in zip(self._faders, samples, strict=True)]

    def _strongest(self) -> tuple[bool, float] | None:
        """An early estimate counts only as long as no link has been measured in full."""
        return max(self._powers.values(), default=None)

    def _follow_links(self) -> None:
        if self._snr_db is not None and (strongest := self._strongest()):
            final, power = strongest
            low, high = RANGES["noise_db"]
            level_db = min(max(10 * math.log10(power) - self._snr_db, low), high)
            self._set(level_db)
            if final:
                self._settled(level_db)

    def _set(self, level_db: float | None) -> None:
        self.level_db = level_db
        for fader in self._faders:
            fader.set_noise_db(level_db)
