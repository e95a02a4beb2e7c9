# SPDX-License-Identifier: GPL-3.0-or-later
"""No seams, no stalled clock, and a bounded error where gains are interpolated."""

import numpy as np
import pytest
from gnuradio.alphamu import Fader
from gnuradio.alphamu.alphamu_python import _stages
from gnuradio.alphamu.reference._maps import envelope


def largest_jump(level):
    """The largest step that its two neighbours do not account for."""
    steps = np.abs(np.diff(level.astype(float)))
    return np.max(steps[1:-1] - 2 * np.maximum(steps[:-2], steps[2:]))


@pytest.mark.parametrize(
    ("method", "mu", "window"),
    [
        ("rank", 0.75, 16),
        ("rank", 1.3, 16),
        ("rank", 9.8, 17),
        ("rank", 1.3, 256),
        ("exact", 1.3, 16),
    ],
)
def test_no_seam_at_any_boundary(method, mu, window):
    """600 periods cross FFT hops, rank blocks, mixture switches and the clock's stretches."""
    r = Fader(2, mu, 5e-5, method=method, window=window).envelope(12_000_000)
    assert largest_jump(r) < 1e-4


def test_the_check_sees_a_seam():
    r = Fader(2, 1.3, 5e-5).envelope(1_000_000)
    r[500_000:] *= 1.003
    assert largest_jump(r) > 1e-4


@pytest.mark.parametrize("method", ["rank", "inverse", "exact"])
def test_constant_at_doppler_zero(method):
    h = Fader(2.4, 1.3, 0, method=method).gains(10_000)
    assert np.all(h == h[0])
    assert h[0] != 0


@pytest.mark.parametrize("method", ["rank", "exact"])
def test_every_sample_moves_the_clock_at_a_billionth(method):
    slow = Fader(2.4, 1.3, 1e-9, method=method).gains(20_000_000)[::100_000]
    fast = Fader(2.4, 1.3, 1e-4, method=method).gains(len(slow))
    assert np.abs(fast - fast[0]).max() > 0.01
    np.testing.assert_allclose(slow, fast, rtol=1e-3)


# The fastest fading for spans of 8 and of 64, and a slow one, at times that are exact floats.
@pytest.mark.parametrize("doppler", [5 * 2**-12, 5 * 2**-15, 5 * 2**-19])
@pytest.mark.parametrize(
    ("method", "alpha", "mu"),
    [
        ("rank", 2.4, 1.3),
        ("rank", 0.5, 0.3),
        ("rank", 50, 0.75),
        ("rank", 1, 0.5),
        ("exact", 2, 0.6),
    ],
)
def test_interpolated_gains_stay_close_to_those_evaluated_singly(method, alpha, mu, doppler):
    n = 1_000_000
    level, real, imag = _stages.Process(mu, method, 0, 2048).evaluate(np.arange(n) * doppler * 8)
    single = envelope(level, alpha, mu, None) * np.exp(1j * np.arctan2(imag, real))
    error = np.abs(Fader(alpha, mu, doppler, method=method).gains(n) / single - 1)
    assert error.max() < 0.02
    assert np.quantile(error, 0.9999) < 1e-3
    assert np.mean(error) < 3e-5
