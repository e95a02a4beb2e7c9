# SPDX-License-Identifier: GPL-3.0-or-later
"""The replacements in docs/guides/stock-blocks.md give what the stock blocks give."""

import numpy as np
import pytest
from gnuradio import alphamu, channels

from .support import outputs_of

FDTS = 0.02
SAMPLES = 100_000
# Four standard errors of the difference of two Rayleigh powers, over this many periods.
TOLERANCE = 4 * np.sqrt(2 / (FDTS * SAMPLES))


def test_flat_power_and_band_edge():
    """Inside the band they differ: a few sinusoids only sketch the Jakes spectrum."""

    def statistics(channel):
        (gains,) = outputs_of(channel, SAMPLES, signal=np.ones(SAMPLES))
        power, shift = np.abs(np.fft.fft(gains)) ** 2, np.abs(np.fft.fftfreq(SAMPLES))
        order = np.argsort(shift)
        edge = shift[order][np.searchsorted(np.cumsum(power[order]), 0.99 * power.sum())]
        return np.mean(np.abs(gains) ** 2), edge

    stock = statistics(channels.fading_model(8, FDTS, False, 0, 1))
    same, faster = (statistics(alphamu.fading_channel_cc(2, 1, f * FDTS, seed=1)) for f in (1, 1.2))
    assert same == pytest.approx(stock, rel=TOLERANCE)
    assert faster != pytest.approx(stock, rel=TOLERANCE)


def test_line_of_sight_has_the_stock_blocks_depth():
    def moments(channel):
        (gains,) = outputs_of(channel, SAMPLES, signal=np.ones(SAMPLES))
        return np.mean(np.abs(gains) ** 2), np.std(np.abs(gains) ** 2)

    stock = moments(channels.fading_model(8, FDTS, True, 4, 1))
    same, other = (moments(alphamu.fading_channel_cc(2, 1, FDTS, kappa=k, seed=1)) for k in (4, 2))
    assert same == pytest.approx(stock, rel=TOLERANCE)
    assert other != pytest.approx(stock, rel=TOLERANCE)


def test_selective_power_delay_profile():
    delays, mags, spacing = [0, 3], [1, 0.5], 8
    impulses = np.arange(SAMPLES) % spacing == 0

    def profile(channel, latency=0):
        (echoes,) = outputs_of(channel, SAMPLES, signal=impulses.astype(complex))
        return np.roll(np.mean(np.abs(echoes.reshape(-1, spacing)) ** 2, axis=0), -latency)

    stock = profile(channels.selective_fading_model(8, FDTS, False, 0, 1, delays, mags, 4))
    for normalize in (False, True):
        ours = alphamu.selective_channel_cc(
            2, 1, FDTS, delays=delays, powers_db=20 * np.log10(mags), normalize=normalize, seed=1
        )
        matches = profile(ours, ours.latency()) == pytest.approx(stock, rel=TOLERANCE, abs=1e-4)
        assert matches != normalize
