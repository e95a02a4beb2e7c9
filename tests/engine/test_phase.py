# SPDX-License-Identifier: GPL-3.0-or-later
"""The phase above mu = 1: a milder channel turns more slowly, and never swings at full level."""

import numpy as np
import pytest
from gnuradio.alphamu import Fader, theory
from gnuradio.alphamu.alphamu_python import _stages
from gnuradio.alphamu.reference._gaussians import spline

from .checks import SIGMAS

PERIODS = 16_000
RATE = 128  # samples in a period


def gains(mu, **options):
    return Fader(2, mu, 1 / RATE, **options).gains(PERIODS * RATE)


def spread(h):
    """The RMS Doppler spread, in units of doppler."""
    steps = np.diff(h)
    return np.sqrt(np.vdot(steps, steps).real / np.vdot(h, h).real) * RATE / (2 * np.pi)


def interference_db(h):
    """Of an OFDM symbol of 1/16 period."""
    symbols = h.reshape(-1, RATE // 16)
    leaked = np.mean(abs(symbols - symbols.mean(axis=1, keepdims=True)) ** 2)
    return 10 * np.log10(leaked / np.mean(abs(h) ** 2))


def swings(h):
    """The share of steps of 1/64 period that turn by over pi/4."""
    h = h[:: RATE // 64]
    return np.mean(abs(np.angle(h[1:] * h[:-1].conj())) > np.pi / 4)


@pytest.fixture(scope="module")
def rayleigh():
    return gains(1)


# Chance moves a spread by about 1 / sqrt(PERIODS), a sixth of the promised 5%.
@pytest.mark.parametrize(
    ("mu", "options"),
    [
        *[(mu, {}) for mu in (1.001, 1.1, 1.3, 2, 4.2, 20, 200)],
        *[(mu, {"method": "exact"}) for mu in (1.001, 1.1, 1.51, 7.2)],
        (1.5, {"method": "classical"}),
        (1.3, {"method": "inverse", "mixture": "once"}),
    ],
    ids=str,
)
def test_spread_and_interference_fall_with_mu(mu, options, rayleigh):
    h = gains(mu, **options)
    assert spread(h) == pytest.approx(np.sqrt(0.5 / mu), rel=0.05)
    expected = interference_db(rayleigh) - 10 * np.log10(mu)
    assert interference_db(h) == pytest.approx(expected, abs=0.5)


@pytest.mark.parametrize("spectrum", ["flat", "gaussian"])
def test_the_spread_follows_the_spectrum(spectrum):
    expected = theory.rms_doppler(spectrum=spectrum) / np.sqrt(20)
    assert spread(gains(20, spectrum=spectrum)) == pytest.approx(expected, rel=0.05)


@pytest.mark.parametrize("method", ["rank", "exact"])
def test_swings_die_out_without_a_cliff(method, rayleigh):
    at_1 = swings(rayleigh)
    # A swing takes up to two steps.
    assert at_1 == pytest.approx(4.3e-3, rel=SIGMAS * np.sqrt(2 / (at_1 * 64 * PERIODS)))
    shares = [swings(gains(mu, method=method)) for mu in (1.001, 1.3, 2)]
    assert at_1 / 3 < shares[0] < at_1
    assert shares[1] < 1e-3
    assert shares[2] < 1e-4


def test_rayleighs_phase_is_kept_and_fails_those_checks(rayleigh):
    old = gains(4, phase="rayleigh")
    assert np.quantile(abs(np.angle(old * rayleigh.conj())), 0.9999) < 1e-3
    np.testing.assert_allclose(abs(old), abs(gains(4)), rtol=1e-5)
    assert spread(old) > 2 * np.sqrt(0.5 / 4)
    assert interference_db(old) > interference_db(rayleigh)
    assert swings(old) > 1e-3


@pytest.mark.parametrize("mu", [0.3, 0.75, 1])
def test_up_to_mu_1_the_two_phases_are_one(mu):
    h = Fader(2, mu, 1e-3).gains(50_000)
    np.testing.assert_array_equal(h, Fader(2, mu, 1e-3, phase="rayleigh").gains(50_000))


@pytest.mark.parametrize("target", _stages.simd_targets())
@pytest.mark.parametrize(("mu", "steps"), [(1.1, 16), (1.3, 4), (2, 4), (5.2, 4)])
def test_the_phase_is_the_pinned_integral(mu, steps, target):
    t = 2048 + np.arange(-2, 256 * steps + 3) / steps  # one span, and two steps at either end
    n = int(np.ceil(2 * mu))
    parts = [spline(c, t) for k in range(n) for c in _stages.coefficients(7, "jakes", k, 4096)][:n]
    w = parts[0] + 1j * parts[1]
    rest = np.sum(np.square(parts[2:]), axis=0) - (n - 2 * mu) * parts[-1] ** 2
    turned = np.sqrt(mu) * np.angle(w[:-1].conj() * w[1:] + (rest[:-1] + rest[1:]) / 2)
    misses = abs(np.diff(turned, 3)) / 36
    t, w = t[2:-2], w[2:-2]
    theta = np.angle(w[0]) + np.r_[0, np.cumsum(turned[2:-2])]
    theta += np.angle(w[-1] * np.exp(-1j * theta[-1])) * np.linspace(0, 1, len(t))

    _stages.use_simd_target(target)
    try:
        _, real, imag = _stages.Process(mu, "inverse", 7, 2048).evaluate(t)
    finally:
        _stages.use_simd_target(None)
    # The spline misses each step by a 36th of the fourth difference, and so do the pins.
    allowed = 1e-3 + misses + np.linspace(misses[0], misses[-1], len(t))
    assert np.all(abs(real + 1j * imag - np.exp(1j * theta)) < allowed)
    assert np.any(abs(np.exp(1j * np.angle(w)) - np.exp(1j * theta)) > 10 * allowed)


@pytest.mark.parametrize("mu", [1.05, 2.3, 30])
def test_no_seam_where_the_phase_is_pinned(mu):
    h = Fader(2, mu, 5e-5).gains(4_000_000)
    near_pins = h[640_000 * np.arange(1, 7)[:, None] + np.arange(-200, 200)]
    # The slope may change there by a turn in a span, which is 1e-5 a sample.
    assert abs(np.diff(np.unwrap(np.angle(near_pins)), 2)).max() < 2e-5


@pytest.mark.parametrize("method", ["rank", "exact"])
@pytest.mark.parametrize(("old", "new"), [(0.8, 1.3), (4, 1), (1, 1.001), (2.2, 20)])
def test_a_new_mu_neither_jumps_nor_spins_the_phase(method, old, new):
    fader = Fader(2, old, 1e-6, method=method)
    fader.skip(17_000_000)  # far from where all phases are pinned to one
    before = fader.gains(100)
    fader.set_mu(new)
    h = np.r_[before, fader.gains(5000)]
    assert abs(np.angle(h[1:] * h[:-1].conj())).max() < 1e-4
