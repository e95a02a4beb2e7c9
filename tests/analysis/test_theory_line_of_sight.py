# SPDX-License-Identifier: GPL-3.0-or-later
"""The formulas with a line of sight, against mpmath, Rice's channel and a simulation."""

import inspect

import mpmath as mp
import numpy as np
import pytest
from gnuradio.alphamu import theory
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special, stats

from . import generators

pytestmark = pytest.mark.filterwarnings("error")

CORNERS = [(50, 0.05, 1e-6), (50, 0.05, 1000), (0.8, 0.3, 2), (2.4, 1.3, 3), (0.1, 200, 0.01)]
CORNERS += [pytest.param(2, mu, 1000, marks=pytest.mark.slow) for mu in (1, 199.8)]


@pytest.fixture(autouse=True)
def _thirty_digits():
    with mp.workdps(30):
        yield


def close(expected, rel=1e-8):
    return pytest.approx(float(expected), rel=rel, abs=1e-300)


def density(z, mu, lam):
    bessel = mp.besseli(mp.mpf(mu) - 1, 2 * mp.sqrt(lam * z), maxterms=10**6)
    return mp.exp(-z - lam) * (z / lam) ** ((mp.mpf(mu) - 1) / 2) * bessel


def tails(z, mu, lam):
    """Poisson-weighted gamma tails, reordered so that every term is positive."""
    count = int(lam + z + 40 * mp.sqrt(lam + z)) + 100
    weights, steps = [mp.exp(-lam)], [z**mu * mp.exp(-z) / mp.gamma(mu + mp.mpf(1))]
    for j in range(1, count):
        weights.append(weights[-1] * lam / j)
        steps.append(steps[-1] * z / (mp.mpf(mu) + j))
    above = mp.gammainc(mu, z, mp.inf, regularized=True)
    above += mp.fdot(steps[:-1], np.cumsum(weights[:0:-1])[::-1])
    return mp.fdot(steps, np.cumsum(weights)), above


@pytest.mark.parametrize(("alpha", "mu", "kappa"), CORNERS)
def test_level_statistics_in_the_far_tails(alpha, mu, kappa):
    shape, lam = {"alpha": alpha, "mu": mu, "r_hat": 1, "kappa": kappa}, mp.mpf(kappa) * mu
    for share in [1e-40, 1e-12, 0.3, 1 - 1e-12]:
        r = theory.ppf(share, **shape)
        z = (mu + lam) * mp.mpf(r) ** alpha
        (below, above), f = tails(z, mu, lam), density(z, mu, lam)
        assert (share, 1 - share) == (close(below), close(above))
        assert (theory.cdf(r, **shape), theory.sf(r, **shape)) == (close(below), close(above))
        assert theory.pdf(r, **shape) == close(f * alpha * z / r)
        assert theory.lcr(r, **shape) == close(f * mp.sqrt(2 * mp.pi * z))
        assert theory.afd(r, **shape) == close(below / f / mp.sqrt(2 * mp.pi * z))
    z = (mp.sqrt(lam + mu) + 10) ** 2
    assert theory.sf(float((z / (mu + lam)) ** (1 / alpha)), **shape) == close(tails(z, mu, lam)[1])


@pytest.mark.parametrize(("alpha", "mu", "kappa"), [*CORNERS[:-1], (0.1, 0.05, 1), (50, 200, 1000)])
def test_moments(alpha, mu, kappa):
    lam = mp.mpf(kappa) * mu

    def of_z(k):
        return mp.rf(mu, mp.mpf(k) / alpha) * mp.hyp1f1(-mp.mpf(k) / alpha, mu, -lam)

    for k in (3, -alpha * mu / 100):
        assert theory.moment(k, alpha, mu, kappa=kappa) == close(of_z(k) / of_z(2) ** (k / 2))
    r_hat = (mu + lam) ** (1 / mp.mpf(alpha)) / mp.sqrt(of_z(2))
    assert theory.unit_power_r_hat(alpha, mu, kappa=kappa) == close(r_hat)
    assert theory.nakagami_m(alpha, mu, kappa=kappa) == close(1 / (of_z(4) / of_z(2) ** 2 - 1))


@pytest.mark.parametrize(("mu", "kappa"), [(0.05, 1000), (0.7, 2.3), (1, 5), (200, 1000)])
def test_error_rate_by_craigs_formula(mu, kappa):
    for snr_db in (-20, 10, 25):
        snr = mp.mpf(10) ** (mp.mpf(snr_db) / 10) / (mu * (1 + mp.mpf(kappa)))

        def transform(angle, snr=snr):
            s = snr / mp.sin(angle) ** 2
            return (1 + s) ** -mu * mp.exp(-kappa * mu * s / (1 + s))

        peak = transform(mp.pi / 2)
        area = mp.quad(lambda angle, peak=peak: transform(angle) / peak, [0, 1.2, mp.pi / 2])
        assert theory.ber(snr_db, 2, mu, kappa=kappa) == close(area * peak / mp.pi)


def test_rices_channel():
    r, peer = np.array([0.05, 0.7, 1.5]), stats.rice(np.sqrt(10), scale=np.sqrt(1 / 12))
    np.testing.assert_allclose(theory.pdf(r, 2, 1, kappa=5), peer.pdf(r), rtol=1e-10)
    assert theory.outage(10, 2, 1, kappa=5) == pytest.approx(peer.cdf(0.1**0.5))
    assert theory.alpha_for(36 / 11, 1, kappa=5) == pytest.approx(2)


@pytest.mark.parametrize(
    ("mu", "kappa", "ratios"),
    [(0.7, 2.3, [0.262, 0.429, 0.708, 1.034]), (1.3, 0.5, [1.171, 1.076, 1.023, 1.002])],
)
def test_rm2s_crossing_rate(mu, kappa, ratios):
    r = theory.ppf([1e-4, 1e-3, 1e-2, 1e-1], 2.4, mu, kappa=kappa)
    rm2 = theory.lcr(r, 2.4, mu, model="rm2", kappa=kappa)
    np.testing.assert_allclose(rm2 / theory.lcr(r, 2.4, mu, kappa=kappa), ratios, atol=5e-4)
    speed = np.exp(np.arange(-25, 8, 0.1))[:, None]
    joint = theory.joint_pdf(r, speed, 2.4, mu, model="rm2", kappa=kappa)
    np.testing.assert_allclose(0.1 * (speed**2 * joint).sum(axis=0), rm2, rtol=1e-8)


@pytest.mark.parametrize("mu", [1, 1.5])
def test_a_moving_line_of_sight_crosses_as_a_simulated_one(mu):
    rng, size, doppler = np.random.default_rng(0), 2**20, 1 / 128
    tone = np.sqrt(3 * mu) * np.exp(2j * np.pi * 0.7 * doppler * np.arange(size))
    z = np.abs(generators.gaussians(rng, size, doppler) + tone) ** 2
    r = np.sqrt((z + generators.reference_process(rng, size, doppler, mu - 1)) / (4 * mu))
    levels = theory.ppf([0.1, 0.5, 0.9], 2, mu, kappa=3)
    counted = np.array([np.count_nonzero(np.diff(r < level)) / 2 for level in levels])
    moving, still = (
        size * theory.lcr(levels, 2, mu, None, doppler, kappa=3, los_doppler=shift)
        for shift in (0.7, 0)
    )
    # Four standard errors, with two crossings as one independent event.
    assert (np.abs(counted - moving) < 4 * np.sqrt(2 * moving)).all()
    assert (np.abs(counted - still) > 4 * np.sqrt(2 * still)).all()


def test_an_infinite_kappa_is_a_constant():
    shape, r = {"alpha": 2.4, "mu": 1.3, "r_hat": 2, "kappa": np.inf}, [1.9, 2, 2.1]
    expected = {"cdf": [0, 0, 1], "sf": [1, 1, 0], "pdf": [0, np.inf, 0], "lcr": [0, 0, 0]}
    for name, values in {**expected, "afd": [0, 0, np.inf]}.items():
        assert list(getattr(theory, name)(r, **shape)) == values
    assert (theory.ppf(0.1, **shape), theory.moment(-9, **shape)) == (2, 2**-9)
    assert theory.unit_power_r_hat(2.4, 1.3, kappa=np.inf) == 1
    assert theory.nakagami_m(2.4, 1.3, kappa=np.inf) == np.inf
    assert theory.ber(6, 2.4, 1.3, kappa=np.inf) == close(special.erfc(10**0.3) / 2)


@pytest.mark.parametrize("name", ["pdf", "cdf", "sf", "ppf", "lcr", "afd", "moment", "ber"])
def test_kappa_broadcasts_and_is_continuous_at_0(name):
    function, kappas = getattr(theory, name), [0, 1e-12, 4, np.inf]
    together = function([[0.2], [0.9]], 2.4, 1.3, kappa=kappas)
    apart = [[function(x, 2.4, 1.3, kappa=kappa) for kappa in kappas] for x in (0.2, 0.9)]
    np.testing.assert_allclose(together, apart, rtol=1e-12)
    np.testing.assert_allclose(together[:, 1], together[:, 0], rtol=1e-9)


@settings(max_examples=8)
@given(st.floats(0.1, 50), st.floats(0.05, 200), st.floats(0, 1000), st.floats(-1, 1))
def test_everything_is_a_number_everywhere(alpha, mu, kappa, shift):
    shares = np.array([1e-200, 1e-12, 0.5, 1 - 1e-12])
    inside = theory.ppf(shares, alpha, mu, kappa=kappa)
    back, normal = theory.cdf(inside, alpha, mu, kappa=kappa), inside > 1e-290
    np.testing.assert_allclose(back[normal], shares[normal], rtol=1e-7)
    r = np.concatenate([inside, [-1, 0, 1e-300, 1e300, np.inf]])
    for values in (
        theory.pdf(r, alpha, mu, kappa=kappa),
        theory.sf(r, alpha, mu, kappa=kappa),
        theory.afd(r, alpha, mu, kappa=kappa),
        theory.lcr(r, alpha, mu, model="rm2", kappa=kappa, los_doppler=shift),
        theory.ber([-300, 300], alpha, mu, kappa=kappa),
    ):
        assert (values >= 0).all()


def test_every_function_of_mu_takes_kappa_by_keyword():
    for name in theory.__all__:
        parameters = inspect.signature(getattr(theory, name)).parameters
        if "mu" in parameters:
            assert parameters["kappa"].kind is inspect.Parameter.KEYWORD_ONLY


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: theory.cdf(1, 2, 1, kappa=-1), "kappa must be from 0 to 1000, or inf"),
        (lambda: theory.ber(1, 2, 1, kappa=[1, 1001]), "kappa must be from 0 to 1000, or inf"),
        (lambda: theory.ppf(0.5, 2, 1, kappa=np.nan), "kappa must be .* got nan"),
        (lambda: theory.acf(1, 2, 1, kappa=1), "acf has no form"),
        (lambda: theory.bivariate_pdf(1, 1, 1, 2, 1, kappa=1), "bivariate_pdf has no form"),
        (lambda: theory.h(1, 1, 1.3, kappa=1), "h has no form"),
        (lambda: theory.h_prime(1, 1, 1.3, kappa=1), "h_prime has no form"),
        (lambda: theory.joint_pdf(1, 0, 2, 1, kappa=np.inf), "joint_pdf has no form"),
        (lambda: theory.alpha_for(2, 1, kappa=np.inf), "alpha_for has no form"),
        (lambda: theory.lcr(1, 2, 0.7, kappa=1, los_doppler=0.5), "no classical form"),
        (lambda: theory.lcr(1, 2, 1, kappa=1, los_doppler=2), "los_doppler must be"),
    ],
)
def test_what_has_no_form_says_so(call, message):
    with pytest.raises(ValueError, match=message):
        call()
