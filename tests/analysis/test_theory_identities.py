# SPDX-License-Identifier: GPL-3.0-or-later
"""The formulas against each other, at their limits, and with bad arguments."""

import numpy as np
import pytest
from gnuradio.alphamu import theory
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special, stats

pytestmark = pytest.mark.filterwarnings("error")

SHAPES = [(3.13532, 0.75), (2.4, 1.3), (0.8, 0.3), (1.2, 40.2)]
MODELS = ["classical", "rm2"]
alphas = st.floats(0.1, 50)
mus = st.floats(0.05, 200)


def level_grid(alpha, mu, step=0.1):
    """Levels and trapezoid weights for dr, evenly spaced in the logit of the outage."""
    logit = np.arange(-32, 32, step)
    r = theory.ppf(special.expit(logit), alpha, mu)
    return r, step * special.expit(logit) * special.expit(-logit) / theory.pdf(r, alpha, mu)


@pytest.mark.parametrize(("alpha", "mu"), SHAPES)
def test_distribution_is_scipys_generalised_gamma(alpha, mu):
    peer = stats.gengamma(mu, alpha, scale=1.7 * mu ** (-1 / alpha))
    r = peer.ppf([0.001, 0.4, 0.999])
    np.testing.assert_allclose(theory.pdf(r, alpha, mu, 1.7), peer.pdf(r), rtol=1e-10)
    assert theory.moment(3, alpha, mu, 1.7) == pytest.approx(peer.moment(3))


@pytest.mark.parametrize(("alpha", "mu"), SHAPES)
@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("spectrum", ["jakes", "gaussian"])
def test_joint_density_gives_the_density_and_rices_rate(alpha, mu, model, spectrum):
    r = theory.ppf([1e-6, 0.01, 0.5, 0.999], alpha, mu)
    how = {"doppler": 7.0, "model": model, "spectrum": spectrum}
    speed = np.exp(np.arange(-80, 25, 0.1))[:, None]
    joint = theory.joint_pdf(r, speed, alpha, mu, **how) * speed * 0.1
    np.testing.assert_allclose(2 * joint.sum(axis=0), theory.pdf(r, alpha, mu), rtol=1e-9)
    np.testing.assert_allclose((speed * joint).sum(0), theory.lcr(r, alpha, mu, **how), rtol=1e-9)


@pytest.mark.parametrize(
    ("alpha", "mu"), [SHAPES[0], *(pytest.param(*s, marks=pytest.mark.slow) for s in SHAPES[1:])]
)
@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("tau", [0.06, pytest.param(0.6, marks=pytest.mark.slow)])
def test_bivariate_density_gives_the_density_and_the_autocorrelation(alpha, mu, model, tau):
    r, weights = level_grid(alpha, mu, 0.2)
    joint = theory.bivariate_pdf(r[:, None], r, tau, alpha, mu, model=model)
    middle = slice(110, -110)
    np.testing.assert_allclose((joint @ weights)[middle], theory.pdf(r[middle], alpha, mu), 1e-7)
    integral = (r * weights) @ joint @ (r * weights)
    assert theory.acf(tau, alpha, mu, model=model) == pytest.approx(integral, rel=1e-8)


@pytest.mark.parametrize(("alpha", "mu"), [(2.4, 1.3), (1, 0.3), (0.5, 7.3)])
def test_rm2_autocorrelation_leaves_lag_0_as_the_mean_square_slope_says(alpha, mu):
    r, weights = level_grid(alpha, mu)
    speed = np.exp(np.arange(-20, 12, 0.2))[:, None]
    joint = theory.joint_pdf(r, speed, alpha, mu, model="rm2")
    mean_square = 0.4 * (speed**3 * joint).sum(axis=0) @ weights
    drop = 1 - theory.acf(1e-4, alpha, mu, model="rm2")
    assert drop == pytest.approx(mean_square * 1e-8 / 2, rel=1e-3)


def test_the_map_keeps_ranks_and_has_its_derivative():
    r = np.array([1e-6, 0.2, 1.0, 5.0])
    for mu_ref in (1.0, 1.5):
        mapped = theory.h(r, mu_ref, 1.3, 4.0)
        np.testing.assert_allclose(
            theory.cdf(mapped, 2, mu_ref, 2), theory.cdf(r, 2, 1.3, 2), 1e-12
        )
        up, down = (theory.h(r * (1 + step), mu_ref, 1.3, 4.0) for step in (1e-5, -1e-5))
        np.testing.assert_allclose(theory.h_prime(r, mu_ref, 1.3, 4), (up - down) / 2e-5 / r, 1e-8)


def test_the_map_is_undone_by_its_opposite_where_probabilities_underflow():
    r = np.array([1e-150, 1e-3, 0.1, 3.0, 40.0, 1e3])
    for mu, mu_ref in [(200, 199.5), (0.5, 1.0)]:
        np.testing.assert_allclose(theory.h(theory.h(r, mu_ref, mu), mu, mu_ref), r, rtol=1e-10)


def test_mixture():
    np.testing.assert_allclose(theory.mixture_probability([0.3, 0.5, 0.75, 2]), [0, 1, 1 / 3, 1])
    assert theory.mixture_references(1.3) == (1.0, 1.5)
    r = theory.ppf([1e-4, 1e-3, 1e-2, 1e-1], 3.13532, 0.75)
    ratio = theory.lcr(r, 3.13532, 0.75, model="rm2") / theory.lcr(r, 3.13532, 0.75)
    np.testing.assert_allclose(ratio, [5.288, 2.636, 1.490, 1.074], atol=5e-4)
    lower, upper = (theory.lcr(r, 3.13532, 0.75, model="rm2", mu_ref=m) for m in (0.5, 1))
    np.testing.assert_allclose(lower / 3 + 2 * upper / 3, theory.lcr(r, 3.13532, 0.75, model="rm2"))


@pytest.mark.parametrize("spectrum", ["jakes", "flat", "gaussian"])
def test_spectrum_spread_and_correlation_agree(spectrum):
    angle = (np.arange(4000) + 0.5) / 4000 * np.pi
    reach = 50.0 if spectrum == "gaussian" else 10.0
    f = reach * np.cos(angle)
    power = theory.doppler_spectrum(f, 10, spectrum) * reach * np.sin(angle) * np.pi / 4000
    assert power.sum() == pytest.approx(1, rel=1e-6)
    assert theory.rms_doppler(10, spectrum) == pytest.approx(np.sqrt(power @ f**2), rel=1e-6)
    correlation = power @ np.cos(2 * np.pi * f * 0.07)
    assert theory.gaussian_acf(0.07, 10, spectrum) == pytest.approx(correlation, abs=1e-6)
    assert theory.acf(0.07, 1, 1, 1, 10, spectrum=spectrum) == pytest.approx(1 + correlation**2)


def test_limits_at_level_0():
    assert theory.pdf(0, 2, 1) == 0
    assert theory.pdf(0, 2, 0.5) == pytest.approx(np.sqrt(2 / np.pi))
    assert theory.pdf(0, 2, 0.3) == np.inf
    assert (theory.cdf(0, 2, 0.05), theory.sf(0, 2, 0.05), theory.ppf(0, 2, 1)) == (0, 1, 0)
    np.testing.assert_allclose(theory.lcr(0, 2, [0.3, 0.5, 0.75]), [np.inf, np.sqrt(2), 0])
    rm2 = theory.lcr(0, 2, [0.05, 0.75, 1.3], model="rm2")
    np.testing.assert_allclose(rm2, [np.sqrt(2), np.sqrt(2) / 3, 0])
    assert not theory.afd(0, 2, [0.05, 0.75, 200], model="rm2").any()
    for name, more in [("joint_pdf", (0.3,)), ("bivariate_pdf", (0.5, 0.1))]:
        at_0, nearby = getattr(theory, name)([0, 1e-12], *more, 2, 0.5)
        assert at_0 == pytest.approx(nearby)
    assert (theory.h(0, 1, 1.3), theory.h_prime(0, 1, 1.3)) == (0, 0)


def test_limits_at_lag_0_and_doppler_0():
    assert list(theory.bivariate_pdf(1.0, [1.0, 1.1], 0, 2.4, 1.3, model="rm2")) == [np.inf, 0]
    assert theory.acf(3.0, 2.4, 1.3, doppler=0) == pytest.approx(1)
    assert (theory.lcr(0, 2, 0.3, doppler=0), theory.afd(1, 2, 1, doppler=0)) == (0, np.inf)


@settings(max_examples=15)
@given(alphas, mus, st.sampled_from(MODELS))
def test_everything_is_a_number_everywhere(alpha, mu, model):
    shares = np.array([1e-12, 0.5, 1 - 1e-12])
    inside = theory.ppf(shares, alpha, mu)
    normal = inside > 1e-290
    np.testing.assert_allclose(theory.cdf(inside, alpha, mu)[normal], shares[normal], rtol=1e-9)
    r = np.concatenate([inside, [-1, 0, 1e-300, 1e300, np.inf]])
    for values in (
        theory.pdf(r, alpha, mu),
        theory.sf(r, alpha, mu),
        theory.lcr(r, alpha, mu, model=model),
        theory.afd(r, alpha, mu, model=model),
        theory.afd(r, alpha, mu, model=model, one_stream=True),
        theory.joint_pdf(r, [[0], [1], [np.inf]], alpha, mu, model=model),
        theory.bivariate_pdf(r, r[:, None], [[[0]], [[1e-9]], [[0.2]]], alpha, mu, model=model),
        theory.h_prime(r, theory.mixture_references(mu)[1], mu),
    ):
        assert (values >= 0).all()
    assert np.isfinite(theory.afd(inside, alpha, mu, model=model)).all()
    correlation = theory.acf([0, 1e-6, 1e-3, 0.1, 0.3], alpha, mu, model=model)
    assert correlation[0] == pytest.approx(1)
    assert (np.diff(correlation) <= 1e-10).all()
    assert correlation[-1] >= theory.moment(1, alpha, mu) ** 2


@settings(max_examples=30)
@given(st.floats(0.11, 49), mus)
def test_alpha_for_undoes_nakagami_m(alpha, mu):
    assert theory.alpha_for(theory.nakagami_m(alpha, mu), mu) == pytest.approx(alpha, rel=1e-9)


@pytest.mark.parametrize("name", ["lcr", "afd", "acf"])
def test_parameters_broadcast(name):
    function, x, mu = getattr(theory, name), np.array([0.1, 0.4, 0.9]), [0.3, 1.0, 1.3]
    together = function(x[:, None], 2.4, mu, None, 2, "rm2")
    apart = [[function(level, 2.4, m, None, 2, "rm2") for m in mu] for level in x]
    np.testing.assert_allclose(together, apart, rtol=1e-12)
    assert isinstance(apart[0][0], float)
    assert function([], 2.4, 1.3, model="rm2").shape == (0,)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: theory.pdf(np.nan, 2, 1), "x must be .* got nan"),
        (lambda: theory.pdf(1, [2, 51], 1), "alpha must be from 0.1 to 50, got 51"),
        (lambda: theory.cdf(1, 2, 0), "mu must be from 0.05 to 200, got 0"),
        (lambda: theory.cdf(1, 2, 1, 0), "r_hat must be positive"),
        (lambda: theory.ppf(1.5, 2, 1), "x must be from 0 to 1"),
        (lambda: theory.lcr(1, 2, 1, doppler=-1), "doppler must be zero or positive"),
        (lambda: theory.lcr(1, 2, 1, model="rank"), "model must be one of classical, rm2"),
        (lambda: theory.afd(1, 2, 1, mu_ref=1), "mu_ref applies only"),
        (lambda: theory.acf(1, 2, 1, spectrum="pink"), "spectrum must be one of"),
        (lambda: theory.joint_pdf(1, 0, 2, 1, doppler=0), "doppler must be positive"),
        (lambda: theory.alpha_for(1e9, 1), "m must be from"),
        (lambda: theory.ber(np.inf, 2, 1), "snr_db must be from"),
    ],
)
def test_bad_values_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_gains_are_not_levels():
    with pytest.raises(TypeError, match="x must hold real numbers"):
        theory.cdf(np.ones(3, dtype=complex), 2, 1)
