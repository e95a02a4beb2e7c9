# SPDX-License-Identifier: GPL-3.0-or-later
"""The estimators: their values, their intervals and their flags."""

import tracemalloc

import numpy as np
import pytest
from gnuradio.alphamu import measure, theory
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import signal, stats

from .generators import gaussians

pytestmark = pytest.mark.filterwarnings("error")

EDGES = [0.2, 0.7, 1.0, 1.6]
STATISTICS = {
    "cdf": lambda: measure.Levels(EDGES),
    "lcr": lambda: measure.Levels(EDGES),
    "afd": lambda: measure.Levels(EDGES),
    "moment": lambda: measure.Moments([1, 2.5]),
    "nakagami_m": measure.Moments,
    "ber": lambda: measure.Link([0, 10]),
    "acf": lambda: measure.Autocorrelation([0, 3, 40]),
    "coefficient": lambda: measure.Autocorrelation([0, 3, 40]),
    "pdf of levels": lambda: measure.Levels(EDGES),
    "pdf with slope": lambda: measure.JointDensity(EDGES, [-0.1, 0, 0.1]),
    "pdf at a lag": lambda: measure.BivariateDensity(EDGES, 7),
    "psd": lambda: measure.Spectrum(segment=65),
    "rms_doppler": lambda: measure.Spectrum(segment=64),
}


def rayleigh(seed, size, doppler, spectrum="jakes"):
    return gaussians(np.random.default_rng(seed), size, doppler, spectrum)


def read(name, accumulator):
    return getattr(accumulator, name.split()[0])()


def test_levels_of_a_record_counted_by_hand():
    levels = measure.Levels([2.5, 0.5, 9], samp_rate=10).update([3, 0, 0, 3, 2, 1, 3, 3, 0])
    np.testing.assert_allclose(levels.cdf().value, [5 / 9, 3 / 9, 1])
    np.testing.assert_allclose(levels.sf().value, [4 / 9, 6 / 9, 0])
    np.testing.assert_allclose(levels.pdf().value, [2 / 9 / 2, 4 / 9 / 6.5])
    assert levels.ppf(4 / 9).value == pytest.approx(1.5)
    assert list(levels.fades()) == [3, 2, 0]
    np.testing.assert_allclose(levels.lcr().value, [3 / 0.8, 2 / 0.8, 0])
    np.testing.assert_allclose(levels.afd().value[:2], [0.5 / 3, 0.3 / 2])
    assert not levels.cdf().reliable.any()


def test_values_are_numpys_and_scipys():
    h = rayleigh(0, 5000, 0.02).astype(complex)
    r = np.abs(h)
    assert measure.Moments(3).update(h).moment().value == pytest.approx(np.mean(r**3))
    m = np.mean(r**2) ** 2 / np.var(r**2)
    assert measure.Moments().update(r).nakagami_m().value == pytest.approx(m)
    assert measure.Link(3).update(h).ber().value == pytest.approx(
        stats.norm.sf(np.sqrt(2 * 10**0.3) * r).mean()
    )
    correlation = measure.Autocorrelation(0.071, 100).update(h.real)
    assert correlation.lags == pytest.approx(0.07)
    assert correlation.acf().value == pytest.approx(np.mean(h.real[7:] * h.real[:-7]))
    f, psd = signal.welch(h, 100, nperseg=256, detrend=False, return_onesided=False)
    spectrum = measure.Spectrum(100, 256).update(h)
    np.testing.assert_allclose(spectrum.frequencies, np.fft.fftshift(f))
    np.testing.assert_allclose(spectrum.psd().value, np.fft.fftshift(psd), rtol=1e-6)
    assert spectrum.share_outside(1).value == pytest.approx(psd[abs(f) > 1].sum() / psd.sum())


@pytest.mark.parametrize("name", STATISTICS)
@settings(max_examples=8)
@given(st.lists(st.integers(0, 6000), max_size=12))
def test_chunks_make_no_difference(name, cuts):
    h = rayleigh(1, 6000, 0.02)
    cut = STATISTICS[name]()
    for chunk in np.split(h, sorted(cuts)):
        cut.update(chunk)
    whole, parts = read(name, STATISTICS[name]().update(h)), read(name, cut)
    for field in ("value", "low", "high", "error"):
        np.testing.assert_allclose(getattr(parts, field), getattr(whole, field), 1e-7, 1e-12)


@pytest.mark.parametrize("name", STATISTICS)
@pytest.mark.parametrize("level", [0.0, 1.0])
def test_a_constant_record_gives_no_nan(name, level):
    estimate = read(name, STATISTICS[name]().update(np.full(100, level)))
    assert np.all(estimate.low <= estimate.value)
    assert np.all(estimate.value <= estimate.high)
    assert np.all(estimate.error >= 0)


@pytest.mark.parametrize("spectrum", ["jakes", pytest.param("flat", marks=pytest.mark.slow)])
def test_intervals_cover_the_truth_on_correlated_samples(spectrum):
    runs, doppler = 200, 1 / 32
    level = theory.ppf(0.5, 2, 1)
    how = {"doppler": doppler, "spectrum": spectrum}
    truth = np.array(
        [
            0.5,
            theory.lcr(level, 2, 1, **how),
            theory.afd(level, 2, 1, **how),
            1,
            theory.acf(8, 2, 1, **how),
        ]
    )
    covered, naive = np.zeros(len(truth)), 0
    for seed in range(runs):
        r = np.abs(rayleigh(seed, 2**16, doppler, spectrum))[: 2**15]
        levels = measure.Levels(level).update(r)
        power = measure.Moments().update(r).moment()
        correlation = measure.Autocorrelation(8).update(r).acf()
        found = [levels.cdf(), levels.lcr(), levels.afd(), power, correlation]
        covered += [e.low <= t <= e.high for e, t in zip(found, truth, strict=True)]
        naive += abs(power.value - 1) <= 1.96 / np.sqrt(len(r))
    fewest = stats.binom.ppf(1e-4, runs, 0.95)
    assert (covered >= fewest).all()
    assert covered.min() < runs
    assert naive < fewest / 2


def test_unresolved_levels_are_flagged():
    levels = measure.Levels(theory.ppf([1e-3, 0.5, 0.999], 2, 1)).update(rayleigh(2, 2**18, 1 / 32))
    assert list(levels.resolved()) == [False, True, False]
    assert list(levels.lcr().reliable) == list(levels.afd().reliable) == [False, True, False]
    assert levels.cdf().reliable[0]


def test_a_record_of_few_doppler_periods_is_flagged():
    r = np.abs(rayleigh(3, 2**20, 1e-4))
    assert not measure.Moments().update(r[:10_000]).moment().reliable
    assert measure.Moments().update(r).moment().reliable
    assert not measure.Moments(memory=2**18).update(r).moment().reliable


def test_a_level_never_reached_has_an_upper_bound():
    rate = measure.Levels(1e-9, samp_rate=100).update(np.ones(1000)).lcr()
    assert (rate.value, rate.low, rate.reliable) == (0, 0, False)
    assert rate.high == pytest.approx(stats.chi2.ppf(0.975, 2) / 2 / 10)


@pytest.mark.parametrize("spectrum", ["jakes", "flat", "gaussian"])
def test_rms_doppler(spectrum):
    h = rayleigh(4, 2**19, 0.01, spectrum)
    spread = measure.Spectrum(1e3, 512, confidence=0.9999).update(h).rms_doppler()
    assert spread.reliable
    assert spread.low < theory.rms_doppler(10, spectrum) < spread.high < 1.07 * spread.low


def test_memory_does_not_grow_with_the_record():
    h = rayleigh(5, 2**13, 0.02)
    accumulators = [make() for make in STATISTICS.values()]
    tracemalloc.start()
    held = []
    for _ in range(40):
        for accumulator in accumulators:
            accumulator.update(h)
        held.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert held[-1] - held[8] < h.nbytes


@pytest.mark.parametrize(
    ("chunk", "message"),
    [
        ([1.0, np.nan], "sample 4 is nan: not finite"),
        ([complex(0, np.inf)], "sample 3 .* not finite"),
        ([1.0, -60.0], "sample 4 is -60.0: an envelope is never negative"),
        (np.ones((2, 2)), "one-dimensional"),
    ],
)
def test_bad_samples_change_nothing(chunk, message):
    levels = measure.Levels(1.5).update([1, 2, 2])
    with pytest.raises(ValueError, match=message):
        levels.update(chunk)
    assert (levels.count, levels.cdf().value) == (3, 1 / 3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: measure.Levels([]), "levels must be 1 to"),
        (lambda: measure.Levels(-3), "levels must be from 0"),
        (lambda: measure.Levels(1, 0), "samp_rate must be from"),
        (lambda: measure.Levels(1, confidence=95), "confidence must be from"),
        (lambda: measure.Levels(1).cdf(), "no samples yet"),
        (
            lambda: measure.Levels([1, 2]).update([0, 1, 2, 3]).ppf(0.9),
            "x must be from 0.25 to 0.5",
        ),
        (lambda: measure.Autocorrelation(1e12), "lags must be from"),
        (lambda: measure.Autocorrelation(9).update([1, 2]).acf(), "needs over 9 samples"),
        (lambda: measure.Spectrum(segment=1e12), "segment must be"),
        (lambda: measure.Spectrum().update([1, 2]).psd(), "needs over 4095 samples"),
        (lambda: measure.JointDensity([1, 0], [0, 1]), "r_edges must be two or more increasing"),
        (lambda: measure.BivariateDensity(np.arange(9999), 1), "cells"),
    ],
)
def test_bad_settings_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
