# SPDX-License-Identifier: GPL-3.0-or-later
"""Doppler, intervals and detrending, on the module's own correlated streams."""

from collections import Counter

import numpy as np
import pytest
from gnuradio.alphamu import Fader, fit, theory
from gnuradio.alphamu.fitting._notes import drift_notes
from scipy import signal, stats

from .samples import independent, noise

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("alpha", "mu", "doppler", "options"),
    [
        (2.4, 1.3, 2.0, {}),
        (2.4, 1.3, 120.0, {}),
        (3.1, 0.75, 20.0, {"method": "exact"}),
        (2.0, 0.3, 20.0, {}),
        (1.0, 8.2, 20.0, {"method": "inverse"}),
        (2.4, 1.3, 20.0, {"spectrum": "flat"}),
        (2.4, 1.3, 20.0, {"spectrum": "gaussian"}),
    ],
)
def test_doppler_is_within_5_percent_over_3000_periods(alpha, mu, doppler, options):
    gains = Fader(alpha, mu, doppler, 1000, **options).gains(round(3e6 / doppler))
    result = fit(gains, 1000, spectrum=options.get("spectrum", "jakes"))
    assert result.doppler == pytest.approx(doppler, rel=0.05)
    assert result.fits_well
    assert not any("Doppler" in note or "slowly" in note for note in result.notes)


def test_noise_rounding_and_gaps_leave_the_doppler_alone():
    gains = Fader(2.4, 1.3, 0.01).gains(10**5) + noise(10**5, scale=0.1)
    lost = np.random.default_rng(1).random(10**5) < 0.3
    rssi = np.ma.array(np.round(20 * np.log10(abs(gains))), mask=lost)
    assert fit(rssi, 1.0, unit="db").doppler == pytest.approx(0.01, rel=0.05)


@pytest.mark.parametrize(
    ("doppler", "reason"), [(0.25, "sample faster"), (0.45, "sample faster"), (2e-4, "periods")]
)
def test_an_unresolved_doppler_is_not_guessed(doppler, reason):
    result = fit(Fader(2.4, 1.3, doppler).envelope(10**4), 1.0)
    assert result.doppler is None
    assert "doppler" not in result.intervals
    assert any("not resolved" in note and reason in note for note in result.notes)


def test_a_correlation_of_another_shape_is_pointed_out():
    r = abs(signal.lfilter([1], [1, -0.98], noise(200_000)))
    assert any("not that of the jakes spectrum" in note for note in fit(r, 1.0).notes)


def test_detrending_removes_path_loss_and_shadowing():
    n = 400_000
    r = Fader(2.4, 1.3, 0.02).envelope(n)
    clean = fit(r)
    slow_db = np.linspace(0, -6, n) + 2 * np.sin(np.arange(n) / 8000)
    shadowed = r * 10 ** (slow_db / 20)
    spoiled = fit(shadowed)
    assert spoiled.nakagami_m < 0.75 * clean.nakagami_m
    assert any("--detrend" in note for note in spoiled.notes)
    result = fit(shadowed, 1.0, detrend=5000)
    assert (result.alpha, result.mu) == pytest.approx((clean.alpha, clean.mu), rel=0.05)
    assert result.trend_db == pytest.approx(slow_db.std(), rel=0.05)
    assert result.doppler == pytest.approx(0.02, rel=0.05)
    assert any("removes some of the fading" in note for note in fit(r, detrend=200).notes)


def test_a_steady_slope_is_removed_up_to_the_ends():
    db = 20 * np.log10(independent(2.4, 1.3, 4000))
    level = fit(db, unit="db", detrend=1000)
    sloped = fit(db + np.linspace(-40, 40, 4000), unit="db", detrend=1000)
    assert sloped.alpha == pytest.approx(level.alpha, rel=1e-4)


def covered(seeds, doppler, samples, shuffle=False, **options):
    """Count the intervals that hold the truth, and the fits that are not called bad."""
    truth = {
        "alpha": 2.4,
        "mu": 1.3,
        "r_hat": theory.unit_power_r_hat(2.4, 1.3),
        "doppler": doppler,
    }
    hits = Counter()
    for seed in range(seeds):
        r = Fader(2.4, 1.3, doppler, seed=seed, **options).envelope(samples)
        result = fit(np.random.default_rng(seed).permutation(r) if shuffle else r, 1.0)
        hits.update(name for name, (lo, hi) in result.intervals.items() if lo <= truth[name] <= hi)
        hits["doppler within 5%"] += result.doppler == pytest.approx(doppler, rel=0.05)
        hits["not called bad"] += result.fits_well is not False
    return hits


def fewest_hits(seeds):
    """A true 95% interval does worse than this in one run of a thousand."""
    return stats.binom.ppf(0.001, seeds, 0.95)


def test_intervals_cover_the_truth():
    hits = covered(60, 0.03, 20_000)
    assert min(hits[name] for name in ("alpha", "mu", "r_hat", "doppler")) >= fewest_hits(60)
    assert hits["not called bad"] >= fewest_hits(60)


def test_intervals_that_miss_the_correlation_would_not():
    assert covered(15, 0.002, 100_000, shuffle=True)["mu"] < fewest_hits(15)


@pytest.mark.slow
def test_intervals_are_no_wider_than_the_scatter_between_seeds():
    seeds = 30
    results = [
        fit(Fader(2.4, 1.3, 0.03, seed=seed, method="inverse").envelope(30_000))
        for seed in range(seeds)
    ]
    sigma = np.mean([np.diff(np.log(result.intervals["mu"])) / 4 for result in results])
    scatter = np.var([np.log(result.mu) for result in results], ddof=1)
    low, high = stats.chi2.interval(0.998, seeds - 1)
    assert low < (seeds - 1) * scatter / sigma**2 < high


@pytest.mark.slow
@pytest.mark.parametrize("method", ["rank", "inverse", "exact"])
@pytest.mark.parametrize("periods", [100, 1000, 10_000])
def test_intervals_cover_the_truth_over_many_seeds(method, periods):
    hits = covered(200, 0.05, 20 * periods, method=method)
    print(f"\n{method}, {periods} periods, of 200 seeds: {dict(hits)}")
    assert min(hits[name] for name in ("alpha", "mu", "r_hat", "doppler")) >= fewest_hits(200)


@pytest.mark.parametrize("samp_rate", [None, 100.0])
@pytest.mark.parametrize(("doppler", "count"), [(0.4, 500), (0.02, 5000), (0.1, 50_000)])
def test_a_drift_of_30_db_points_to_detrend(samp_rate, doppler, count):
    levels = 20 * np.log10(Fader(2, 1, doppler).envelope(count)) + np.linspace(0, -30, count)
    notes = fit(levels, samp_rate, unit="db").notes
    assert sum("varies slowly, over" in note and "--detrend" in note for note in notes) == 1
    notes = fit(levels, samp_rate, unit="db", detrend=count // 5).notes
    assert not any("varies slowly" in note for note in notes)


@pytest.mark.parametrize("periods", [1, 10, 30, 100, 1000])
def test_steady_fading_is_not_taken_for_a_drift(periods):
    records = (Fader(2, 1, periods / 4000, seed=seed).envelope(4000) for seed in range(20))
    assert not any(drift_notes(np.log(record), lingers=False) for record in records)


def test_the_search_reports_its_progress():
    shares = []
    rounded = np.round(10 * np.log10(independent(2, 3, 3000))) * 2
    fit(rounded, unit="db", model="alpha-kappa-mu", progress=shares.append)
    assert sum(shares) == pytest.approx(1)
    assert max(shares) < 0.1
