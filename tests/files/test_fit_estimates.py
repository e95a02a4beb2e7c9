# SPDX-License-Identifier: GPL-3.0-or-later
"""The maximum-likelihood estimates, on independent samples."""

import json
import warnings

import numpy as np
import pytest
from gnuradio import alphamu
from gnuradio.alphamu import fit
from gnuradio.alphamu.fitting import _fit
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

from .samples import independent

pytestmark = pytest.mark.filterwarnings("error")


def gengamma(alpha, mu, r_hat):
    return stats.gengamma(mu, alpha, scale=r_hat * mu ** (-1 / alpha))


@pytest.mark.parametrize(("alpha", "mu"), [(3.0, 0.5), (2.4, 1.3), (0.8, 2.75), (1.5, 4.0)])
def test_a_million_samples_give_the_parameters_within_5_percent(alpha, mu):
    result = fit(independent(alpha, mu, 10**6, r_hat=3.0))
    assert (result.alpha, result.mu, result.r_hat) == pytest.approx((alpha, mu, 3.0), rel=0.05)
    assert result.fits_well
    assert result.identified
    assert result.best_model == "alpha-mu"
    assert result.doppler is None


@pytest.mark.parametrize(
    ("alpha", "mu", "n"), [(2.4, 1.3, 200), (3.0, 0.5, 3000), (1.0, 4.0, 3000), (9.0, 0.2, 1000)]
)
def test_likelihood_is_scipys_density_and_no_lower_than_scipys_fit(alpha, mu, n):
    r = independent(alpha, mu, n, r_hat=2.0)
    result = fit(r)
    ours = gengamma(result.alpha, result.mu, result.r_hat).logpdf(r).sum()
    assert result.log_likelihood == pytest.approx(ours, abs=1e-4)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        theirs = stats.gengamma.fit(r, mu, alpha, floc=0)
    assert ours >= stats.gengamma.logpdf(r, *theirs).sum() - 1e-9


def test_rivals_match_scipy():
    r = independent(2.4, 1.3, 2000)
    models = fit(r).models
    rivals = {
        "rayleigh": stats.rayleigh,
        "nakagami": stats.nakagami,
        "weibull": stats.weibull_min,
        "rice": stats.rice,
    }
    for name, family in rivals.items():
        frozen = family(*family.fit(r, floc=0))
        assert models[name].log_likelihood == pytest.approx(frozen.logpdf(r).sum(), abs=1e-3)
        distance = stats.kstest(r, frozen.cdf).statistic
        assert models[name].ks_distance == pytest.approx(distance, abs=1e-3)


@pytest.mark.parametrize(
    ("name", "alpha", "mu"), [("rayleigh", 2, 1), ("nakagami", 2, 3), ("weibull", 3.5, 1)]
)
def test_a_special_case_is_recognised(name, alpha, mu):
    assert fit(independent(alpha, mu, 10**5)).best_model == name


def test_rice_is_recognised():
    result = fit(stats.rice(3).rvs(10**5, random_state=0))
    assert result.best_model == "rice"
    assert result.models["rice"].parameters["k"] == pytest.approx(4.5, rel=0.03)
    assert "Rice fits better" in str(result)


def test_two_levels_mixed_fit_badly():
    result = fit(independent(2, 4, 5000) * np.random.default_rng(1).choice([1, 5], 5000))
    assert result.fits_well is False
    assert "fits badly" in str(result)


def test_a_short_record_is_not_passed_for_want_of_evidence():
    result = fit(independent(2, 4, 30) * np.random.default_rng(1).choice([1, 2], 30))
    assert result.fits_well is None
    assert "may fit badly" in str(result)


def test_a_missing_tail_fits_badly():
    r = independent(2, 1, 10**5)
    assert fit(r[r > 0.07]).fits_well is False


def test_lognormal_samples_do_not_determine_alpha_and_mu():
    result = fit(np.random.default_rng(0).lognormal(sigma=0.3, size=5000))
    assert not result.identified
    assert result.intervals["mu"][1] == 200
    assert "not separately determined" in str(result)


def test_whole_decibels_are_intervals():
    # The spread is 1.1 dB, so taking the rounded levels as exact would widen it by 3%.
    alpha, mu = 6.0, 2.0
    rssi = np.round(20 * np.log10(independent(alpha, mu, 200_000)) - 60)
    result = fit(rssi, unit="db")
    assert result.step_db == 1
    levels, counts = np.unique(rssi, return_counts=True)

    def cost(x):
        cdf = gengamma(x[0], x[1], x[2] * 1e-3).cdf
        return -counts @ np.log(cdf(10 ** ((levels + 0.5) / 20)) - cdf(10 ** ((levels - 0.5) / 20)))

    best = optimize.minimize(cost, [alpha, mu, 1], method="Nelder-Mead")
    assert (result.alpha, result.mu, result.r_hat * 1e3) == pytest.approx(best.x, rel=1e-3)
    assert result.log_likelihood == pytest.approx(-best.fun, abs=1e-2)
    m = alphamu.theory.nakagami_m(alpha, mu)
    assert result.nakagami_m == pytest.approx(m, rel=0.015)
    assert fit(rssi, unit="db", step_db=0).nakagami_m < 0.96 * m
    assert fit(10 ** (rssi / 20)).alpha == pytest.approx(result.alpha, rel=1e-5)


@pytest.mark.parametrize(("unit", "exponent"), [("linear", 1), ("power", 2)])
def test_values_rounded_to_zero_count(unit, exponent):
    values = np.round(independent(2, 0.5, 200_000) ** exponent, 1)
    result = fit(values, unit=unit)
    assert result.samples == len(values)
    assert (result.alpha, result.mu) == pytest.approx((2, 0.5), rel=0.05)


def test_dropouts_and_masked_samples_are_left_out():
    r = independent(2.4, 1.3, 1000)
    expected = fit(r).alpha
    padded = fit(np.concatenate([np.zeros(7), r]))
    assert padded.alpha == pytest.approx(expected)
    assert "7 samples that are exactly 0 were left out." in padded.notes
    assert fit(np.ma.masked_invalid(np.append(r, np.nan))).alpha == pytest.approx(expected)


def test_a_long_record_is_thinned_and_keeps_its_doppler(monkeypatch):
    monkeypatch.setattr(_fit, "MAX_SAMPLES", 20_000)
    result = fit(alphamu.Fader(2.4, 1.3, 50, 1000).envelope(10**6), 1000)
    assert result.samples == 20_000
    assert "one sample in 50" in " ".join(result.notes)
    assert result.doppler == pytest.approx(50, rel=0.05)


@settings(max_examples=15)
@given(st.floats(0.5, 20), st.floats(0.2, 30), st.floats(-100, 100), st.integers(0, 99))
def test_unit_and_scale_change_only_r_hat(alpha, mu, decades, seed):
    r = independent(alpha, mu, 300, seed)
    plain = fit(r)
    for other in (
        fit((r * 10**decades) ** 2, unit="power"),
        fit(20 * (np.log10(r) + decades), unit="db"),
    ):
        assert (other.alpha, other.mu) == pytest.approx((plain.alpha, plain.mu), rel=1e-3)
        assert other.r_hat == pytest.approx(plain.r_hat * 10**decades, rel=1e-3)


@settings(max_examples=40)
@given(
    st.lists(st.floats(0, 1e300) | st.integers(0, 9).map(float), min_size=30, max_size=60),
    st.sampled_from([None, 8]),
    st.sampled_from([None, 1.0]),
)
def test_any_values_give_a_usable_result_or_a_reason(values, detrend, step_db):
    try:
        result = fit(values, 1.0, detrend=detrend, step_db=step_db)
    except ValueError as error:
        assert any(word in str(error) for word in ("constant", "too few"))
        return
    json.dumps(result.to_dict(), allow_nan=False)
    for name, (low, high) in result.intervals.items():
        assert low <= getattr(result, name) <= high
    alphamu.Fader(result.alpha, result.mu, 0.01)


@pytest.mark.parametrize(
    ("values", "options", "message"),
    [
        ([], {}, "too few samples: 0"),
        (np.arange(1, 30), {}, "too few samples: 29"),
        (np.ones(99), {}, "constant"),
        (np.zeros(99), {}, "constant"),
        (np.exp(1j * np.arange(99)).astype(np.complex64), {}, "constant"),
        ([1, 2] * 50, {}, "only two values"),
        (np.arange(-1, 99), {}, "negative.*--unit db"),
        ([*range(99), np.nan], {}, "NaN or infinite, the first at sample 99"),
        (np.arange(99) * 1e5, {"unit": "db"}, "really dB"),
        (np.arange(99) * 1j, {"unit": "db"}, "complex"),
        (np.ones((50, 2)), {}, "one series"),
        (np.arange(99), {"unit": "volt"}, "unit must be"),
        (np.arange(99), {"samp_rate": -1}, "samp_rate must be"),
        (np.arange(99), {"detrend": 100}, "detrend.*8 to 99"),
        (np.arange(99), {"step_db": np.nan}, "step_db must be"),
    ],
)
def test_bad_input_is_refused(values, options, message):
    with pytest.raises(ValueError, match=message):
        fit(values, **options)
