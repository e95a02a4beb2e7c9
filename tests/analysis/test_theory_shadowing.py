# SPDX-License-Identifier: GPL-3.0-or-later
"""The theory with shadowing, against adaptive quadrature over SciPy's distributions."""

import numpy as np
import pytest
from gnuradio import alphamu
from gnuradio.alphamu import theory
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, special, stats


def fading_cdf(r, alpha, mu, kappa):
    """For an r_hat of 1."""
    z = mu * (1 + kappa) * r**alpha
    return special.chndtr(2 * z, 2 * mu, 2 * mu * kappa) if kappa else special.gammainc(mu, z)


def over_shadowing(f, shadow_db, points=()):
    def term(z):
        return f(10 ** (shadow_db * z / 20)) * np.exp(-z * z / 2) / np.sqrt(2 * np.pi)

    points = [*range(-20, 20, 4), *(p for p in points if abs(p) < 24)]
    return integrate.quad(term, -24, 24, points=points, epsabs=0, epsrel=1e-11, limit=400)[0]


@pytest.mark.parametrize(
    ("alpha", "mu", "kappa", "shadow_db"),
    [
        (2, 1, 0, 8),
        (2.4, 1.3, 0, 0.5),
        (0.5, 0.1, 0, 20),
        (8, 50, 0, 12),
        (2, 1.5, 4, 1),
        (3, 0.6, 9, 6),
    ],
)
def test_cdf_is_the_fadings_averaged_over_the_shadowing(alpha, mu, kappa, shadow_db):
    for level in (1e-3, 0.3, 1, 4):
        edge = 20 * np.log10(level) / shadow_db + np.linspace(-0.1, 0.1, 5)
        expected = over_shadowing(
            lambda s, level=level: fading_cdf(level / s, alpha, mu, kappa), shadow_db, edge
        )
        got = theory.cdf(level, alpha, mu, 1, kappa=kappa, shadow_db=shadow_db)
        assert got == pytest.approx(expected, rel=1e-8, abs=0)


@pytest.mark.parametrize(("snr_db", "shadow_db"), [(-10, 20), (10, 8), (25, 1), (50, 4)])
def test_ber_is_the_closed_forms_averaged_over_the_shadowing(snr_db, shadow_db):
    snr = 10 ** (snr_db / 10)
    forms = {
        0: lambda s: -np.expm1(-np.log1p(1 / (snr * s * s)) / 2) / 2,
        np.inf: lambda s: special.erfc(np.sqrt(snr) * s) / 2,
    }
    for kappa, form in forms.items():
        got = theory.ber(snr_db, 2, 1, kappa=kappa, shadow_db=shadow_db)
        assert got == pytest.approx(over_shadowing(form, shadow_db), rel=1e-7, abs=0)


def test_without_fading_the_envelope_is_log_normal():
    law, shares = stats.lognorm(6 * np.log(10) / 20, scale=3), np.array([0, 1e-9, 0.5, 0.99, 1])
    still = {"alpha": 2, "mu": 1, "r_hat": 3, "kappa": np.inf, "shadow_db": 6}
    np.testing.assert_allclose(theory.ppf(shares, **still), law.ppf(shares))
    np.testing.assert_allclose(theory.cdf(law.ppf(shares), **still), shares)


@settings(max_examples=25)
@given(
    st.sampled_from([1e-12, 1e-3, 0.5, 0.9, 1 - 1e-6]),
    st.floats(1, 50),
    st.floats(0.1, 200),
    st.sampled_from([0, 0, 0, 2, 1000]),
    st.floats(1e-6, 20),
)
def test_ppf_inverts_cdf(share, alpha, mu, kappa, shadow_db):
    rest = {"alpha": alpha, "mu": mu, "kappa": kappa, "shadow_db": shadow_db}
    assert theory.cdf(theory.ppf(share, **rest), **rest) == pytest.approx(share, rel=1e-8, abs=0)


def test_shadow_db_broadcasts_and_none_changes_nothing():
    for function in (theory.cdf, theory.ppf, theory.outage, theory.ber):
        table = function([[0.1], [0.7]], 2.4, 1.3, shadow_db=[0, 1e-4, 4])
        np.testing.assert_array_equal(table[:, 0], function([0.1, 0.7], 2.4, 1.3))
        np.testing.assert_allclose(table[:, 1], table[:, 0], rtol=1e-8)
        assert table[1, 2] == function(0.7, 2.4, 1.3, shadow_db=4) != table[1, 0]
        with pytest.raises(ValueError, match="shadow_db must be from 0 to 20"):
            function(0.5, 2, 1, shadow_db=21)


def test_the_simulated_channel_lands_on_the_curves():
    periods, shadow_periods, rest = 50_000, 5, {"kappa": 2, "shadow_db": 6}
    fader = alphamu.Fader(2.4, 1.3, 0.25, seed=1, shadow_periods=shadow_periods, **rest)
    r = fader.envelope(4 * periods).astype(float)
    # No function of the gain stays correlated for longer than the shadowing does.
    events = periods / (2 * shadow_periods)
    shares = np.array([0.02, 0.2, 0.5, 0.95])
    limit = 4.5 * np.sqrt(shares * (1 - shares) / events)
    for shadow_db, right in ((6, True), (4, False)):
        levels = theory.ppf(shares, 2.4, 1.3, kappa=2, shadow_db=shadow_db)
        assert np.all(np.abs(np.mean(r[:, None] < levels, axis=0) - shares) < limit) == right
        errors = special.erfc(r * 10 ** (6 / 20)) / 2
        expected = theory.ber(6, 2.4, 1.3, kappa=2, shadow_db=shadow_db)
        assert (abs(errors.mean() - expected) < 4.5 * errors.std() / np.sqrt(events)) == right
