# SPDX-License-Identifier: GPL-3.0-or-later
"""RM²'s forms (35), (38) and (20) against a simulation, which the classical ones must miss."""

import numpy as np
import pytest
from gnuradio.alphamu import measure, theory
from scipy import special

from .generators import rm2_envelope

PER_PERIOD = 256
# Under 200 comparisons in this file, so a right formula fails one with probability 2e-4.
CONFIDENCE = 1 - 1e-6


@pytest.fixture(
    scope="module", params=[(3.13532, 0.75), pytest.param((2.0, 0.3), marks=pytest.mark.slow)]
)
def record(request):
    alpha, mu = request.param
    return alpha, mu, rm2_envelope(1, 2**22, 1 / PER_PERIOD, alpha, mu)


def cell_means(density, rows, columns):
    nodes, weights = special.roots_legendre(24)
    x, y = (e[:-1, None] + np.diff(e)[:, None] * (1 + nodes) / 2 for e in (rows, columns))
    return np.einsum("iajb,a,b->ij", density(x[:, :, None, None], y), weights, weights) / 4


def inside(estimate, expected):
    return (estimate.low <= expected) & (expected <= estimate.high)


def test_density_of_level_and_slope(record):
    alpha, mu, r = record
    rows = theory.ppf([0.02, 0.05, 0.15, 0.5, 0.9], alpha, mu)
    columns = np.array([-9.0, -5.0, -1.5, -0.3, 0.3, 1.5, 5.0, 9.0])
    measured = (
        measure.JointDensity(rows, columns, PER_PERIOD, confidence=CONFIDENCE).update(r).pdf()
    )
    rm2, classical = (
        cell_means(lambda x, y, m=m: theory.joint_pdf(x, y, alpha, mu, model=m), rows, columns)
        for m in ("rm2", "classical")
    )
    judged = measured.reliable
    assert judged.sum() >= 9
    assert inside(measured, rm2)[judged].all()
    assert not inside(measured, classical)[judged].all()


def test_density_at_two_instants(record):
    alpha, mu, r = record
    edges = theory.ppf([0.02, 0.05, 0.1, 0.25, 0.5, 0.9], alpha, mu)
    density = measure.BivariateDensity(edges, 0.0625, PER_PERIOD, confidence=CONFIDENCE)
    measured = density.update(r).pdf()
    rm2, classical = (
        cell_means(
            lambda x, y, m=m: theory.bivariate_pdf(x, y, 0.0625, alpha, mu, model=m), edges, edges
        )
        for m in ("rm2", "classical")
    )
    judged = measured.reliable
    assert judged.sum() >= 15
    assert inside(measured, rm2)[judged].all()
    assert not inside(measured, classical)[judged].all()


def test_autocorrelation(record):
    alpha, mu, r = record
    lags = np.array([4, 8, 16, 32, 64, 160]) / PER_PERIOD
    correlation = measure.Autocorrelation(lags, PER_PERIOD, confidence=CONFIDENCE).update(r)
    rm2, classical = (theory.acf(lags, alpha, mu, model=m) for m in ("rm2", "classical"))
    assert inside(correlation.acf(), rm2).all()
    floor = theory.moment(1, alpha, mu) ** 2
    assert inside(correlation.coefficient(), (rm2 - floor) / (1 - floor)).all()
    assert not inside(correlation.coefficient(), (classical - floor) / (1 - floor)).all()
