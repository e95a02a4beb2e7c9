# SPDX-License-Identifier: GPL-3.0-or-later
"""The ends of every range, in both engines."""

import itertools
import math

import numpy as np
import pytest
from gnuradio import alphamu
from gnuradio.alphamu import reference
from gnuradio.alphamu.parameters import CHOICES, EXACT_MIN_MU, RANGES, taken_by

both = pytest.mark.parametrize("make", [alphamu.Fader, reference.Fader], ids=["cpp", "numpy"])
MUS = {
    "rank": [0.05, math.nextafter(0.5, 1), math.nextafter(1, 0), 199.99, 200],
    "inverse": [0.05, 199.99],
    "classical": [0.5, 200],
    "exact": [0.5, EXACT_MIN_MU, math.nextafter(1, 0), math.nextafter(1, 2), 199.99],
}


@pytest.mark.parametrize(("method", "mu"), [(m, mu) for m in MUS for mu in MUS[m]])
def test_every_corner_is_finite(method, mu):
    fader = alphamu.Fader(2, mu, 0, method=method, window=16)
    corners = itertools.product(RANGES["alpha"], [0, 5e-324, 1e-3, 0.5], [None, *RANGES["r_hat"]])
    for alpha, doppler, r_hat in corners:
        fader.update(alpha=alpha, doppler=doppler, r_hat=r_hat)
        h = fader.gains(2300)
        assert np.isfinite(h).all()
        assert np.all(h != 0)


@pytest.mark.parametrize(("method", "mu"), [("rank", 0.05), ("rank", 200), ("exact", EXACT_MIN_MU)])
@pytest.mark.parametrize("alpha", RANGES["alpha"])
def test_the_references_corners_are_finite(method, mu, alpha):
    h = reference.Fader(alpha, mu, 0.01, method=method, window=16).gains(4096)
    assert np.isfinite(h).all()


@pytest.mark.parametrize(("method", "mu"), [(m, MUS[m][k]) for m in MUS for k in (0, 1, -1)])
def test_every_corner_with_a_line_of_sight_is_finite(method, mu):
    fader = alphamu.Fader(2, mu, 0.01, method=method, window=16)
    for kappa in (5e-324, 1e-9, 1000, math.inf):
        fader.set_kappa(kappa)
        for alpha, gain_db in zip(RANGES["alpha"], RANGES["gain_db"], strict=True):
            fader.update(alpha=alpha, gain_db=gain_db)
            h = fader.gains(2300)
            assert np.isfinite(h).all()
            assert np.all(h != 0)


def test_the_longest_window_runs():
    assert np.isfinite(alphamu.Fader(2, 1.3, 0.5, window=65536).gains(150_000)).all()


FLAT = {name: ends for name, ends in RANGES.items() if name in taken_by("Fader")}
BAD = [
    *[
        (name, value)
        for name, (low, high) in FLAT.items()
        for value in (math.nan, math.inf, low - 1, 0, 2 * high)
        if not low <= value <= high and (name, value) != ("kappa", math.inf)
    ],
    *[(name, "other") for name in CHOICES],
    *[("doppler", value) for value in (math.nan, math.inf, -1e-9, 0.51)],
    ("seed", -1),
    ("seed", 2**64),
    ("window", 100.5),
]


@both
@pytest.mark.parametrize(("name", "value"), BAD)
def test_both_engines_refuse_the_same_values(make, name, value):
    with pytest.raises(ValueError, match=f"^{name} must"):
        make(**{"alpha": 2, "mu": 1, "doppler": 0.01, name: value})


@both
@pytest.mark.parametrize(
    ("method", "mu"), [("classical", 1.3), ("exact", 0.3), ("exact", EXACT_MIN_MU - 1e-4)]
)
def test_a_mu_that_the_method_cannot_give_is_refused(make, method, mu):
    with pytest.raises(ValueError, match="rank"):
        make(2, mu, 0.01, method=method)
    fader = make(2, 1, 0.01, method=method)
    with pytest.raises(ValueError, match="rank"):
        fader.update(alpha=3, mu=mu)
    assert (fader.alpha(), fader.mu()) == (2, 1)
