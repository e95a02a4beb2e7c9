# SPDX-License-Identifier: GPL-3.0-or-later
"""Running a flat, multipath or MIMO channel over a stream of chunks."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

import numpy as np

from .._formats.recording import chunk_length
from .._settings import ChannelSettings
from .audio import analytic


def _with_links(column: np.ndarray) -> np.ndarray:
    """Return a track's column with the axes (rows, n_rx, n_tx, paths)."""
    return column if column.ndim == 4 else column.reshape(len(column), 1, 1, -1)


class Channel:
    """The fader that ``settings`` describe, for chunks with a column for each antenna.

    With ``real``, only the real part of its output is kept. With ``audio``, the input is real and
    its analytic signal is faded.
    """

    def __init__(self, settings: ChannelSettings, *, real: bool, audio: bool = False) -> None:
        self.fader = fader = settings.fader()
        self._flat, self._mimo = settings.owner == "Fader", settings.owner == "MimoFader"
        self._real = real
        self.inputs: int = fader.n_tx() if self._mimo else 1
        self.outputs: int = fader.n_rx() if self._mimo else 1
        self.paths = 1 if self._flat else max(len(fader.delays()), 1)
        # With real gains and a real output, the imaginary part of the input would be lost anyway.
        turning = fader.phase() != "none" or np.any(fader.freq_offset()) or self._mimo
        self._track = track = fader.track()
        turning |= track is not None and not (track.phase is None and track.freq_offset is None)
        self._analytic = audio and (turning or not real)
        #: The power of what the fader is fed, over that of the input.
        self.fed_gain = 2 if self._analytic else 1
        self.set_noise_db(fader.noise_db())

    def set_noise_db(self, noise_db: float | None) -> None:
        """Set the power of the noise in the output, of which a real one keeps only half."""
        self.noise_db = noise_db
        if noise_db is not None:
            self.fader.set_noise_db(noise_db + 10 * math.log10(1 + self._real))

    def output_power(self, covariance: np.ndarray) -> float:
        """Return an output's expected power, from the covariance of what the fader is fed.

        It holds without shadowing, and at the row of a track in which it is greatest.
        """
        if self._mimo:
            links = self.fader.link_covariance()
        else:
            links = np.full((1, 1, 1, 1), 10 ** (self.fader.mean_gain_db() / 10))
        pairs = np.einsum("rtru,tu->rtu", links, covariance) / self.outputs
        power = float(pairs.sum().real) if self._track is None else self._peak_power(pairs)
        return power / 2 if self._real and self._analytic else power

    def _peak_power(self, pairs: np.ndarray) -> float:
        """Weight each pair of an output's links by the track, and find the strongest row."""
        shares = 10 ** (np.array([0] if self._flat else self.fader.powers_db() or [0]) / 10)
        gain_db, phase = (
            np.zeros((1, 1, 1, 1)) if each is None else _with_links(each)
            for each in (self._track.gain_db, self._track.phase)
        )
        gains = 10 ** (gain_db / 20) * np.exp(1j * phase)
        if gains.shape[1:3] == (1, 1):
            pairs = pairs.sum(keepdims=True)
        powers = np.einsum("nrtp,nrup,rtu->np", gains, gains.conj(), pairs).real
        return float((powers * shares).sum(axis=1).max() / shares.sum())

    def gains(self, count: int) -> Iterator[np.ndarray]:
        """Yield ``count`` gains, with a column for each receiver, transmitter and path."""
        length = chunk_length(self.outputs * self.inputs * self.paths)
        for done in range(0, count, length):
            n = min(length, count - done)
            if self._flat and self._real:
                yield self.fader.envelope(n)[:, np.newaxis]
            else:
                gains = self.fader.gains(n).reshape(-1, n).T
                yield np.abs(gains) if self._real else gains

    def fed(self, chunks: Iterable[np.ndarray]) -> Iterable[np.ndarray]:
        """Return the chunks as the fader takes them."""
        return analytic(chunks, self.inputs, self.fader.samp_rate()) if self._analytic else chunks

    def faded(self, fed: Iterable[np.ndarray]) -> Iterator[np.ndarray]:
        """Yield the output without the latency, so that it lines up with its input."""
        early = 0 if self._flat else self.fader.latency()
        for chunk in chain(fed, [np.zeros((early, self.inputs))] if early else []):
            with np.errstate(over="ignore"):
                samples: Any = np.ascontiguousarray(chunk.T, np.complex64)
            output = np.atleast_2d(self.fader.apply(samples if self._mimo else samples[0]))
            yield output.T[early:].real if self._real else output.T[early:]
            early = max(early - len(chunk), 0)
