# SPDX-License-Identifier: GPL-3.0-or-later
"""Telling real audio from other samples, and making its analytic signal as it streams.

That signal's real part is the audio. Its imaginary part is a Kaiser-windowed Hilbert transform,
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
# An offset below this share of the RMS value changes no fit. Removing it would spoil any silence.
_SMALL_OFFSET = 0.01


def examine(chunks: Iterable[np.ndarray], count: int) -> tuple[bool, float]:
    """Return whether ``count`` real samples seem to be audio, and their offset if it matters.

    Audio swings to both sides of zero. So may levels in dB, but those pass 1, stay below 200, and
    have a spectrum that is at least as dense near 0 Hz as it is on average.
    """
    window = np.hanning(np.clip(count // 64, 1, 128) + 2)[1:-1]
    negative, positive, smoothed = sums = np.zeros((3, 3))
    peak, left = 0.0, np.zeros(0)
    for chunk in chunks:
        x = chunk[np.abs(chunk) < 1e30].astype(np.float64)
        peak = max(peak, np.abs(x).max(initial=0))
        left = np.append(left, x)
        blocks, left = np.split(left, [len(left) - len(left) % len(window)])
        parts = x[x < 0], x[x > 0], blocks.reshape(-1, len(window)) @ window
        sums += np.array([(len(part), part.sum(), part @ part) for part in parts])
    _, mean, power = (negative + positive) / count
    _, smooth_mean, smooth_power = smoothed / max(smoothed[0], 1)
    slow = smooth_power - smooth_mean**2 > (power - mean**2) * (window @ window) / 2
    counts, _, energies = sums[:2].T
    swings = 4 * counts.min() > counts.max() and 10 * energies.min() > energies.max()
    is_audio = swings and not (slow and 1 < peak < 200)
    return bool(is_audio), float(mean) if mean**2 > _SMALL_OFFSET**2 * power else 0.0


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
