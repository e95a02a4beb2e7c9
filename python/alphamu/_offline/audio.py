# SPDX-License-Identifier: GPL-3.0-or-later
"""The analytic signal of real audio, made as it streams.

Its real part is the audio itself. Its imaginary part is a Kaiser-windowed Hilbert transform,
whose image is 70 dB down from `EDGE_HZ` to as far below half the sample rate.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain

import numpy as np

EDGE_HZ = 100.0
# Outside these sample rates the edge is the same fraction of the rate as at the nearer one.
_RATES = (8e3, 192e3)
_BETA = 7.0


def analytic(chunks: Iterable[np.ndarray], channels: int, samp_rate: float) -> Iterator[np.ndarray]:
    """Yield the analytic signal, each sample in its place. It looks 12 ms ahead."""
    half = round(1.2 * np.clip(samp_rate, *_RATES) / EDGE_HZ)
    lags = np.arange(-half, half + 1)
    taps = np.kaiser(len(lags), _BETA) * (lags % 2) * 2 / (np.pi * np.where(lags, lags, 1))
    held = silence = np.zeros((half, channels))
    for chunk in chain(chunks, [silence]):
        held = np.concatenate([held, chunk])
        if len(held) > 2 * half:
            signal = held[half:-half].astype(np.complex128)
            signal.imag = np.transpose([np.convolve(each, taps, "valid") for each in held.T])
            yield signal
            held = held[-2 * half :]
