# SPDX-License-Identifier: GPL-3.0-or-later
"""The channel's own noise is white, circular and Gaussian, far into the tails."""

import numpy as np
import pytest
from gnuradio.alphamu import Fader, MimoFader
from scipy import stats

from ..engine.checks import SIGMAS

SILENCE = np.zeros(1 << 16, np.complex64)


def noise_source(skipped=0, **options):
    """Gives the next piece at each call."""
    fader = Fader(2, 1, 0, **{"noise_db": 0} | options)
    fader.skip(skipped)
    return lambda: fader.apply(SILENCE)


def tails_are_gaussian(source, deepest, events):
    """Each tail of I and Q, at every decade down to one that holds this many events."""
    shares = np.logspace(-3, np.log10(deepest), round(-np.log10(deepest)) - 2)
    limits = stats.norm.isf(shares, scale=np.sqrt(0.5))
    pieces = int(events / deepest / (2 * SILENCE.size)) + 1
    parts = (source().view(np.float32) for _ in range(pieces))
    far = np.concatenate([part[abs(part) > np.float32(limits[0])] for part in parts])
    counts = np.array([[np.sum(side > limit) for limit in limits] for side in (far, -far)])
    expected = shares * pieces * 2 * SILENCE.size
    return np.all(abs(counts - expected) < SIGMAS * np.sqrt(expected))


def is_uncorrelated(a, b):
    """At every lag, with b and with its conjugate. Each product is a unit complex Gaussian."""
    spectrum = np.fft.fft(a)
    products = [np.fft.ifft(spectrum * np.fft.fft(x).conj()) for x in (b, b.conj())]
    if a is b:
        products[0][0] = 0
    # A stream's product with itself, unconjugated, has twice the variance.
    variances = np.array([[1], [2 if a is b else 1]]) * a.size
    return np.max(np.abs(products) ** 2 / variances) < np.log(2 * a.size * 16_000)


@pytest.mark.parametrize(
    ("deepest", "events"), [(1e-6, 100), pytest.param(1e-7, 1000, marks=pytest.mark.slow)]
)
def test_the_tails_are_gaussian(deepest, events):
    assert tails_are_gaussian(noise_source(), deepest, events)


def test_the_check_rejects_clipped_tails():
    source = noise_source()
    assert not tails_are_gaussian(lambda: source().view(np.float32).clip(-3, 3), 1e-5, 100)


@pytest.mark.parametrize("noise_db", [-120, 0, 33])
def test_the_body_is_gaussian_of_the_given_power_whatever_the_gain(noise_db):
    w = noise_source(noise_db=noise_db, gain_db=-20)() / 10 ** (noise_db / 20)
    assert stats.kstest(abs(w) ** 2, "expon").pvalue > 1e-4
    assert stats.kstest(np.angle(w), "uniform", (-np.pi, 2 * np.pi)).pvalue > 1e-4
    assert stats.kstest(1.05 * abs(w) ** 2, "expon").pvalue < 1e-4


def test_it_is_white_and_so_is_its_power():
    w = noise_source()()
    power, coloured = abs(w) ** 2 - 1 + 0j, w + 0.03 * np.roll(w, 1000)
    assert is_uncorrelated(w, w)
    assert not is_uncorrelated(coloured, coloured)
    lags = np.fft.ifft(abs(np.fft.fft(power)) ** 2).real[1:] / np.sqrt(w.size)
    assert abs(lags).max() < stats.norm.isf(1 / (w.size * 16_000))


@pytest.mark.parametrize("other", [{"seed": 1}, *({"skipped": 2**n} for n in (16, 31, 32, 48))])
def test_it_does_not_repeat_later_or_under_another_seed(other):
    assert is_uncorrelated(noise_source()(), noise_source(**other)())


def test_each_antenna_has_its_own():
    fader = MimoFader(2, 1, 0, n_tx=1, n_rx=3, correlation="high", noise_db=0)
    w = fader.apply(SILENCE[None])
    assert np.mean(abs(w) ** 2, axis=1) == pytest.approx(1, abs=SIGMAS / np.sqrt(SILENCE.size))
    assert all(is_uncorrelated(w[k - 1], w[k]) for k in range(3))
