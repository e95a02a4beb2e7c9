# SPDX-License-Identifier: GPL-3.0-or-later
"""Autocorrelation, phase, and the independence of seeds."""

import numpy as np
import pytest
from gnuradio.alphamu import Fader
from scipy import special, stats

from .checks import correlation, correlation_tolerance

DOPPLER, PERIODS, LAGS = 0.07, 60_000, 72  # five periods of lags
SAMPLES = int(PERIODS / DOPPLER)
TAU = np.arange(LAGS) * DOPPLER
SHAPES = {
    "jakes": special.j0(2 * np.pi * TAU),
    "flat": np.sinc(2 * TAU),
    "gaussian": np.exp(-((np.pi * TAU) ** 2) / 2),
}


def clarke(**options):
    return Fader(2, 1, DOPPLER, method="classical", **options).gains(SAMPLES)


@pytest.mark.parametrize("spectrum", SHAPES)
def test_autocorrelation_follows_its_own_spectrum_and_no_other(spectrum):
    h = clarke(spectrum=spectrum)
    measured = correlation(h, h, LAGS)
    tolerance = correlation_tolerance(PERIODS)
    assert tolerance < 0.02
    for name, shape in SHAPES.items():
        assert (np.abs(measured - shape).max() < tolerance) == (name == spectrum)


def test_in_phase_and_quadrature_are_uncorrelated():
    h = clarke() * np.sqrt(2)
    assert np.abs(correlation(h.real, h.imag, LAGS)).max() < correlation_tolerance(PERIODS)
    shifted = h * np.exp(0.01j * np.arange(SAMPLES))  # a lopsided spectrum
    assert np.abs(correlation(shifted.real, shifted.imag, LAGS)).max() > correlation_tolerance(
        PERIODS
    )


@pytest.mark.parametrize("seed", [0, 1, 2**32 - 1, 2**64 - 2])
def test_neighbouring_seeds_are_uncorrelated(seed):
    a, b = (Fader(2.4, 1.3, DOPPLER, seed=s).gains(SAMPLES) for s in (seed, seed + 1))
    assert np.abs(correlation(a, b, 16)).max() < correlation_tolerance(PERIODS)
    p, q = (stats.zscore(np.abs(h).astype(float)) for h in (a, b))
    assert np.abs(correlation(p, q, 16)).max() < correlation_tolerance(PERIODS)


def phase_p_value(h):
    """Whether the phase is uniform within each quarter of the envelope's distribution."""
    quarter = np.searchsorted(np.quantile(np.abs(h), [0.25, 0.5, 0.75]), np.abs(h))
    sector = np.floor(np.angle(h) * 6 / np.pi).astype(int) % 12
    return stats.chisquare(np.bincount(12 * quarter + sector, minlength=48), ddof=3).pvalue


@pytest.mark.parametrize(
    ("method", "mu"),
    [("rank", mu) for mu in (0.05, 0.3, 0.5, 0.75, 1, 1.3, 6.2)] + [("exact", 0.6), ("exact", 1.3)],
)
def test_phase_is_uniform_at_every_level(method, mu):
    # The Gaussian spectrum's values are independent two periods apart.
    # Above mu = 1 the phase has memory until it is next pinned, 32 periods on.
    apart = 4 if mu <= 1 else 67
    h = Fader(8, mu, 0.5, method=method, spectrum="gaussian").gains(20_000 * apart)[::apart]
    assert phase_p_value(h) > 1e-4
    assert phase_p_value(h.real + 0.85j * h.imag) < 1e-4


@pytest.mark.parametrize("doppler", [1e-5, 1e-3, 0.1])
def test_no_phase_leaves_the_same_envelope(doppler):
    h = Fader(2.4, 0.6, doppler, phase="none").gains(500_000)
    assert np.all(h.imag == 0)
    assert np.all(h.real > 0)
    np.testing.assert_allclose(h.real, Fader(2.4, 0.6, doppler).envelope(500_000), rtol=2e-3)
