# SPDX-License-Identifier: GPL-3.0-or-later
"""Shadowing is Gaussian in decibels, with Gudmundson's correlation, and is continuous."""

import numpy as np
import pytest
from gnuradio import alphamu
from gnuradio.alphamu import reference
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal, special

SIGMAS = 4.5
FLAT = pytest.mark.parametrize("make", [alphamu.Fader, reference.Fader], ids=["cpp", "numpy"])
# Samples in one correlation length. It is no whole number, so they fall anywhere between knots.
LENGTH = 10.37
KNOTS = {alphamu.Fader: 64, reference.Fader: 50}  # in one length


def shadowed(make, doppler, shadow_db=6, **options):
    return make(2, 1, doppler, kappa=np.inf, phase="none", shadow_db=shadow_db, **options)


def decibels(gains):
    return 20 * np.log10(np.abs(gains).astype(float))


def faults(x, knots=np.inf):
    """The statistics in which x is not a unit Gaussian with the correlation exp(-lag / LENGTH)."""
    lengths, lags = len(x) / LENGTH, np.array([2, 5, 10, 21, 52])
    levels = np.array([-2.5, -1, 0, 1, 2.5])
    shares, rho = special.ndtr(levels), np.exp(-lags / LENGTH)
    measured = np.array([np.mean(x[lag:] * x[:-lag]) for lag in lags]) / np.mean(x**2)
    # Straight lines between knots h lengths apart lose h/3 of the variance, and none of the
    # covariance further out. The correlation is higher by as much, which this takes back.
    measured *= 1 - 1 / knots / 3
    # Each is a miss and its variance. That of the correlation is Bartlett's formula.
    misses = {
        "mean": (x.mean(), 2 / lengths),
        "sigma": (np.mean(x**2) - 1, 2 / lengths),
        "shares": (
            np.mean(x[:, None] < levels, axis=0) - shares,
            2 * shares * (1 - shares) / lengths,
        ),
        "correlation": (measured - rho, (1 - rho**2 * (1 + 2 * lags / LENGTH)) / lengths),
    }
    return {name for name, (miss, var) in misses.items() if np.any(miss**2 > SIGMAS**2 * var)}


@FLAT
@pytest.mark.parametrize("lengths", [15_000, pytest.param(500_000, marks=pytest.mark.slow)])
def test_sigma_median_and_correlation(make, lengths):
    fader = shadowed(make, 4 / LENGTH, shadow_periods=4, seed=1)
    assert faults(decibels(fader.gains(int(lengths * LENGTH))) / 6, KNOTS[make]) == set()


def test_the_default_length_is_250_periods_at_any_sample_rate():
    fader = alphamu.Fader(2, 1, 100, 1.037e6, kappa=np.inf, shadow_db=20)
    assert faults(decibels(fader.gains(30_000, step=250_000)) / 20, KNOTS[alphamu.Fader]) == set()


def test_those_checks_reject_wrong_shadowing():
    def gudmundson(length):
        pole, white = np.exp(-1 / length), np.random.default_rng(1).normal(size=155_000)
        return signal.lfilter([np.sqrt(1 - pole**2)], [1, -pole], white)

    right = gudmundson(LENGTH)
    assert faults(right) == set()
    assert "sigma" in faults(0.95 * right)
    assert "mean" in faults(right - 0.1)
    assert "correlation" in faults(gudmundson(1.1 * LENGTH))
    assert "shares" in faults(np.sqrt(12) * (special.ndtr(right) - 0.5))


@FLAT
def test_it_has_its_sigma_from_the_first_sample_and_differs_by_seed(make):
    seeds = 400 if make is alphamu.Fader else 60
    first = [decibels(shadowed(make, 0, seed=seed).gains(1)) / 6 for seed in range(seeds)]
    assert abs(np.mean(first)) < SIGMAS / np.sqrt(seeds)
    assert abs(np.var(first) - 1) < SIGMAS * np.sqrt(2 / seeds)


@FLAT
def test_it_is_continuous(make):
    samples = 20_000
    steps = np.diff(decibels(shadowed(make, 1 / samples, shadow_periods=1).gains(10 * samples)))
    # Across a fiftieth of the length, the level changes by sqrt(2 / 50) sigma RMS.
    usual = 6 * np.sqrt(2 / 50) / (samples / 50)
    assert 0.5 * usual < np.abs(steps).max() < 2 * SIGMAS * usual


@FLAT
def test_it_depends_on_the_distance_travelled_and_needs_no_past(make):
    fast, slow, changing = (shadowed(make, 2.0**-k, shadow_periods=8) for k in (6, 9, 6))
    expected = fast.gains(3000)
    assert_allclose(slow.gains(3000, 8), expected, rtol=1e-4)
    changing.skip(1000)
    changing.set_doppler(0)
    assert_allclose(changing.gains(500), expected[1000], rtol=1e-4)
    changing.update(doppler=2.0**-6, samp_rate=2)
    assert_allclose(changing.gains(2000, 2), expected[1000:], rtol=1e-4)
    fast.skip(2**36 - 3000)
    slow.skip(2**39 - 24_000)
    assert_allclose(slow.gains(100, 8), fast.gains(100), rtol=1e-4)


@pytest.mark.parametrize("method", ["rank", "exact"])
def test_all_paths_and_links_share_it_and_the_fading_stays_as_it_was(method):
    options = {"delays": [0, 2.5], "powers_db": [0, -3], "method": method, "window": 64, "seed": 4}
    with_it, without = (
        alphamu.MimoFader(2.4, 1.3, 0.01, shadow_db=each, shadow_periods=3, **options).gains(3000)
        for each in (6, 0)
    )
    shadow = np.abs(with_it / without)[0, 0, 0]
    assert np.ptp(decibels(shadow)) > 6
    assert_allclose(with_it, without * shadow, rtol=1e-5)


def test_the_signal_is_shadowed_as_the_gains_are_and_the_noise_is_not():
    def fader(**options):
        paths = {"delays": [0, 4], "powers_db": [0, -3], "shadow_periods": 3}
        return alphamu.SelectiveFader(2, 1, 0.01, **paths, **options)

    heard = fader(shadow_db=8, noise_db=0).apply(np.ones(2000))
    expected = fader(shadow_db=8).gains(2000).sum(axis=0) + fader(noise_db=0).apply(np.zeros(2000))
    assert_allclose(heard[20:], expected[20:], atol=1e-5, rtol=1e-5)


@FLAT
def test_a_live_change_scales_the_same_shadowing_without_a_jump(make):
    n, fader = 6000, shadowed(make, 1e-4, 0, seed=2)
    unit = decibels(shadowed(make, 1e-4, 1, seed=2).gains(5 * n)).reshape(5, n)
    pieces = [fader.gains(n)]
    assert_array_equal(pieces[0], 1)
    for shadow_db, shape in zip((8, 3, 0, 5), unit[1:], strict=True):
        fader.set_shadow_db(shadow_db)
        pieces.append(fader.gains(n))
        assert_allclose(decibels(pieces[-1])[2048:], shadow_db * shape[2048:], atol=1e-3)
    levels = decibels(np.concatenate(pieces))
    # A jump would be thousands of times the step of a ramp, or of the shadowing's own motion.
    assert np.abs(np.diff(levels)).max() < 8 * np.abs(unit[1:, 0]).max() / 100
