# SPDX-License-Identifier: GPL-3.0-or-later
"""The exact method against the classical formulas."""

import numpy as np
import pytest
from gnuradio.alphamu import Fader, theory
from gnuradio.alphamu.parameters import EXACT_MIN_MU
from scipy import special, stats

from .checks import SIGMAS, Tally, correlation

PAIRS = [(2.0, 0.6), (3.13532, 0.75), (2.3743, 1.25), (2.0, 1.75), (1.0, 2.75), (5.0, 7.3)]


def tally_at(alpha, mu, outages, bound, method="exact"):
    """Twelve samples to the shortest mean stay, and enough fades to resolve `bound`."""
    outages = np.array(outages)
    rates = theory.lcr(theory.ppf(outages, alpha, mu), alpha, mu)
    doppler = np.min(np.minimum(outages, 1 - outages) / rates) / 12
    periods = 2.1 * (SIGMAS / bound) ** 2 / rates.min()
    return Tally.of(Fader(alpha, mu, doppler, method=method), periods, outages, model="classical")


def assert_rate_and_duration(tally, bound):
    assert tally.resolved.all()
    assert np.all(tally.rate_tolerance < bound)
    tally.assert_crossings()
    np.testing.assert_array_less(np.abs(tally.duration_error), tally.rate_tolerance)


@pytest.mark.parametrize(("alpha", "mu"), [(2.0, EXACT_MIN_MU), *PAIRS])
def test_rate_and_duration_are_the_classical_ones(alpha, mu):
    assert_rate_and_duration(tally_at(alpha, mu, [0.1, 0.5, 0.9], 0.03), 0.03)


@pytest.mark.parametrize(("alpha", "mu"), PAIRS[:3])
def test_rate_and_duration_in_deep_fades(alpha, mu):
    assert_rate_and_duration(tally_at(alpha, mu, [1e-3, 1e-2], 0.1), 0.1)


@pytest.mark.slow
@pytest.mark.parametrize(("alpha", "mu"), [(2.0, EXACT_MIN_MU), *PAIRS])
@pytest.mark.parametrize(
    ("outages", "bound"), [([0.01, 0.99], 0.03), ([1e-3], 0.05), ([1e-4], 0.08)], ids=str
)
def test_rate_and_duration_in_long_runs(alpha, mu, outages, bound):
    tally = tally_at(alpha, mu, outages, bound)
    print(f"\nmu {mu} at {outages}: rate {tally.rate_error}, duration {tally.duration_error}")
    assert_rate_and_duration(tally, bound)


def test_the_check_rejects_rank():
    with pytest.raises(AssertionError):
        tally_at(3.13532, 0.75, [0.01], 0.1, "rank").assert_crossings()


def standard_slopes(method, alpha, mu):
    """The slope of R^(alpha/2) over the deviation in eq. (4), at three ranges of level."""
    doppler, gap, visits = 2e-5, 94_720, 30_000
    fader = Fader(alpha, mu, doppler, r_hat=1, method=method, spectrum="gaussian")
    r = np.empty((visits, 3))
    for row in r:  # each 1.9 periods after the last, where this spectrum has forgotten it
        row[:] = fader.envelope(3)
        fader.skip(gap - 3)
    deviation = 2 * np.pi * doppler / 2 / np.sqrt(2 * mu)  # the RMS Doppler is doppler / 2
    slopes = (r[:, 2] ** (alpha / 2) - r[:, 0] ** (alpha / 2)) / 2 / deviation
    outage = theory.cdf(r[:, 1], alpha, mu, 1)
    return [
        slopes[(low < outage) & (outage < high)] for low, high in [(0, 0.03), (0.4, 0.6), (0.95, 1)]
    ]


def is_standard_normal(slopes):
    variance_error = abs(np.mean(slopes**2) - 1) / np.sqrt(2 / len(slopes))
    return variance_error < SIGMAS and stats.kstest(slopes, "norm").pvalue > 1e-4


@pytest.mark.parametrize(("alpha", "mu"), PAIRS[:3])
def test_the_slope_is_gaussian_at_every_level(alpha, mu):
    assert [is_standard_normal(slopes) for slopes in standard_slopes("exact", alpha, mu)] == [
        True
    ] * 3


def test_the_slope_check_rejects_the_unclocked_map():
    assert not is_standard_normal(standard_slopes("inverse", 2, 0.75)[0])


def autocovariance_error(method, mu, doppler=0.025, periods=1e5):
    z = Fader(2, mu, doppler, method=method).envelope(int(periods / doppler)).astype(float) ** 2
    z = stats.zscore(z)
    tau = np.arange(200) * 0.025
    return np.abs(correlation(z, z, 200) - special.j0(2 * np.pi * tau) ** 2).max()


@pytest.mark.parametrize("mu", [mu for _, mu in PAIRS])
def test_autocovariance_is_close_to_j0_squared(mu):
    assert autocovariance_error("exact", mu) < 0.04


@pytest.mark.slow
@pytest.mark.parametrize("mu", [EXACT_MIN_MU, *(mu for _, mu in PAIRS)])
def test_autocovariance_in_long_runs(mu):
    exact, rank = (autocovariance_error(m, mu, periods=1e6) for m in ("exact", "rank"))
    print(f"\nmu {mu}: autocovariance off by {exact:.4f}, and by {rank:.4f} with rank")
    assert max(exact, rank) < 0.04


def test_the_autocovariance_check_rejects_a_wrong_doppler():
    assert autocovariance_error("exact", 1.25, doppler=0.0275) > 0.04


@pytest.mark.parametrize("mu", [0.5, 1, 1.5, 6])
def test_it_is_classical_at_half_integers(mu):
    exact, classical = (Fader(2.4, mu, 1e-2, method=m, seed=3) for m in ("exact", "classical"))
    np.testing.assert_array_equal(exact.gains(50_000), classical.gains(50_000))


def test_a_long_skip_lands_on_the_same_bits():
    skipping = Fader(2, 0.75, 0.1, method="exact")
    skipping.skip(250_001)
    expected = Fader(2, 0.75, 0.1, method="exact").gains(260_000)[250_001:]
    np.testing.assert_array_equal(skipping.gains(len(expected)), expected)
