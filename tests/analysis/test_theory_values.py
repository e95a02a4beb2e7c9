# SPDX-License-Identifier: GPL-3.0-or-later
"""The formulas against 30-digit values: a stored table, and mpmath at the extremes."""

import csv
from pathlib import Path

import mpmath as mp
import numpy as np
import pytest
from gnuradio.alphamu import theory

CORNERS = [(0.1, 0.3), (0.1, 200), (0.8, 0.3), (2, 0.5), (2.4, 1.3), (50, 0.05), (50, 199.8)]
SHARES = [1e-12, 1e-6, 0.3, 1 - 1e-6, 1 - 1e-12]


@pytest.fixture(autouse=True)
def _thirty_digits():
    with mp.workdps(30):
        yield


def close(expected, rel=1e-9):
    return pytest.approx(float(expected), rel=rel, abs=1e-300)


def test_stored_table():
    with Path(__file__).with_name("theory_values.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) > 100
    for row in rows:
        arguments = [float(row[name]) for name in ("x", "alpha", "mu", "r_hat")]
        if row["quantity"] not in ("pdf", "cdf"):
            arguments += [10.0, row["model"]]
        assert getattr(theory, row["quantity"])(*arguments) == close(row["value"]), row


def test_the_papers_alphas():
    alphas = theory.alpha_for(1.75, [0.75, 1.25, 1.75, 2.25, 2.75])
    assert [f"{a:.6g}" for a in alphas] == ["3.13532", "2.3743", "2", "1.76638", "1.60229"]


def z_of(r, alpha, mu):
    return mu * mp.mpf(float(r)) ** alpha


def rank_in(mu_ref, z, mu):
    """The Gamma(mu_ref) value with the rank of z in Gamma(mu)."""
    below = mp.gammainc(mu, 0, z, regularized=True)
    start = theory.h(float(mp.sqrt(z / mu)), mu_ref, mu) ** 2 * mu_ref
    limits = (lambda x: (0, x)) if below < 0.5 else (lambda x: (x, mp.inf))
    target = mp.log(mp.gammainc(mu, *limits(z), regularized=True))

    def excess(u):
        return mp.log(mp.gammainc(mu_ref, *limits(mp.exp(u)), regularized=True)) - target

    return mp.exp(mp.findroot(excess, (mp.log(start), mp.log(start) + 1e-6)))


def rate(z, mu):
    return mp.sqrt(2 * mp.pi) * z ** (mp.mpf(mu) - 0.5) * mp.exp(-z) / mp.gamma(mu)


@pytest.mark.parametrize(("alpha", "mu"), CORNERS)
def test_level_statistics_in_the_far_tails(alpha, mu):
    shares = [s for s in SHARES if theory.ppf(s, alpha, mu, 1) > 1e-290]
    assert len(shares) >= 4
    for share in shares:
        r = theory.ppf(share, alpha, mu, 1)
        z = z_of(r, alpha, mu)
        below = mp.gammainc(mu, 0, z, regularized=True)
        assert share == close(below)
        assert 1 - share == close(1 - below)
        assert theory.cdf(r, alpha, mu, 1) == close(below)
        assert theory.sf(r, alpha, mu, 1) == close(1 - below)
        assert theory.pdf(r, alpha, mu, 1) == close(alpha * z**mu / mp.exp(z) / r / mp.gamma(mu))
        assert theory.lcr(r, alpha, mu, 1) == close(rate(z, mu))
        assert theory.afd(r, alpha, mu, 1) == close(below / rate(z, mu))

        p = theory.mixture_probability(mu)
        parts = zip((p, 1 - p), theory.mixture_references(mu), strict=True)
        rates = [(w, rate(rank_in(m, z, mu), m)) for w, m in parts if w]
        mixed = sum(w * n for w, n in rates)
        assert theory.lcr(r, alpha, mu, 1, model="rm2") == close(mixed)
        assert theory.afd(r, alpha, mu, 1, model="rm2") == close(
            sum(w * below / n for w, n in rates)
        )
        assert theory.afd(r, alpha, mu, 1, model="rm2", one_stream=True) == close(below / mixed)


@pytest.mark.parametrize(("alpha", "mu"), [*CORNERS, (0.1, 0.05), (1, 1), (8, 0.75)])
def test_moments_and_autocorrelation(alpha, mu):
    a, g = 1 / mp.mpf(alpha), mp.gamma
    power = g(mu + 2 * a) / g(mu)
    assert theory.nakagami_m(alpha, mu) == close(1 / (g(mu + 4 * a) / g(mu) / power**2 - 1))
    assert theory.moment(3, alpha, mu) == close(g(mu + 3 * a) / g(mu) / power**1.5)
    assert theory.unit_power_r_hat(alpha, mu) == close(mu**a / mp.sqrt(power))
    for tau in (0, 1e-9, 1e-5, 1e-3, 0.01, 0.1, 0.3827, 7):
        delta = mp.besselj(0, 2 * mp.pi * tau) ** 2
        if mu < 100 or tau == 0:
            series = mp.hyp2f1(-a, -a, mu, delta)
        else:
            series = sum(mp.rf(-a, n) ** 2 / mp.rf(mu, n) / mp.fac(n) * delta**n for n in range(40))
        assert theory.acf(tau, alpha, mu) == close((g(mu + a) / g(mu)) ** 2 / power * series, 3e-9)


@pytest.mark.parametrize(("alpha", "mu"), CORNERS[1:])
@pytest.mark.parametrize("tau", [1e-5, 0.02, 0.25, 0.38274])
def test_bivariate_density(alpha, mu, tau):
    delta = mp.besselj(0, 2 * mp.pi * tau) ** 2
    for shares in [(1e-12, 1e-12), (1e-6, 0.3), (0.3, 0.30001), (1 - 1e-12, 1 - 1e-12)]:
        r1, r2 = theory.ppf(shares, alpha, mu, 1)
        z1, z2 = z_of(r1, alpha, mu), z_of(r2, alpha, mu)
        density = (
            (z1 * z2 / delta) ** ((mp.mpf(mu) - 1) / 2)
            * mp.exp(-(z1 + z2) / (1 - delta))
            * mp.besseli(mp.mpf(mu) - 1, 2 * mp.sqrt(delta * z1 * z2) / (1 - delta))
            / ((1 - delta) * mp.gamma(mu))
        )
        expected = density * alpha**2 * z1 * z2 / r1 / r2
        assert theory.bivariate_pdf(r1, r2, tau, alpha, mu, 1) == close(expected, 1e-7)


@pytest.mark.parametrize("mu", [0.05, 0.5, 1, 2.75, 200])
def test_error_rate_of_nakagami_fading_has_its_closed_form(mu):
    for snr_db in (-40, 0, 10, 25, 60):
        snr = mp.mpf(10) ** (mp.mpf(snr_db) / 10)
        expected = mp.betainc(mu, 0.5, 0, mu / (mu + snr), regularized=True) / 2
        assert theory.ber(snr_db, 2, mu) == close(expected)


@pytest.mark.parametrize(("alpha", "mu"), [(0.1, 0.05), (0.1, 200), (0.8, 0.3), (50, 0.05), (4, 3)])
def test_error_rate_is_the_outage_averaged_over_the_noise(alpha, mu):
    """Integration by parts: BER = E[outage at threshold t] / 2 with t from Gamma(1/2)."""
    log_t = np.arange(-65, 6, 0.005)
    weights = 0.005 * np.exp(log_t / 2 - np.exp(log_t)) / np.sqrt(np.pi)
    for snr_db in (-10, 10, 40):
        expected = weights @ theory.outage(snr_db, alpha, mu, 10 * log_t / np.log(10)) / 2
        assert theory.ber(snr_db, alpha, mu) == close(expected)
