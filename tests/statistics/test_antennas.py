# SPDX-License-Identifier: GPL-3.0-or-later
"""Correlated links: each keeps its distribution, and together they have the matrix asked for."""

import numpy as np
import pytest
from gnuradio.alphamu import MimoFader
from scipy import special

from .estimates import BATCHES, SightTally, chance

STEP = 0.37


def three_gpp(a, n):
    return a ** ((np.subtract.outer(range(n), range(n)) / (n - 1)) ** 2)


def steered(a, turn, n):
    """A line of antennas that sees its waves from one side."""
    apart = np.subtract.outer(range(n), range(n))
    return a ** abs(apart) * np.exp(1j * turn * apart)


def scattered(n, rank):
    """A complex matrix that is no Kronecker product."""
    rows = np.random.default_rng(3).standard_normal((n, 2 * rank)).view(complex)
    rows /= np.linalg.norm(rows, axis=1, keepdims=True)
    return rows @ rows.conj().T


# Antennas a fifth of a wavelength apart, with waves from all around: some entries are negative.
RING = special.j0(0.4 * np.pi * np.subtract.outer(range(8), range(8)))

# The arguments, and the matrix that they ask for.
ARRAYS = {
    "low": ({}, np.eye(4)),
    "medium": ({"correlation": "medium"}, np.kron(three_gpp(0.3, 2), three_gpp(0.9, 2))),
    "medium-a": (
        {"correlation": "medium-a", "n_rx": 4},
        np.kron(three_gpp(0.3, 2), three_gpp(0.3874, 4)),
    ),
    "high": ({"correlation": "high", "n_tx": 4}, np.kron(three_gpp(0.9, 4), three_gpp(0.9, 2))),
    "sides": (
        {"tx_correlation": 0.6, "rx_correlation": steered(0.8, 1, 3), "n_rx": 3},
        np.kron(three_gpp(0.6, 2), steered(0.8, 1, 3)),
    ),
    "ring": ({"correlation": RING, "n_tx": 1, "n_rx": 8}, RING),
    "whole": ({"correlation": scattered(4, 3)}, scattered(4, 3)),
    "singular": ({"correlation": scattered(4, 2)}, scattered(4, 2)),
}


def links(fader, samples, path=0):
    """A row for each link, with the receive index fastest."""
    return fader.gains(samples)[:, :, path].swapaxes(0, 1).reshape(-1, samples)


def assert_correlation(batches, wanted, promised):
    """Within the promise, on a run long enough that chance accounts for under half of it."""
    assert chance(batches).max() < promised / 2
    assert abs(np.mean(batches, axis=0) - wanted).max() < promised


def gain_products(fader, path=0):
    pieces = (links(fader, 10_000, path) for _ in range(BATCHES))
    return np.array([np.einsum("in,jn->ij", g, g.conj()) / g.shape[1] for g in pieces])


@pytest.mark.parametrize("name", ARRAYS)
def test_rayleigh_gains_have_the_matrix(name):
    options, wanted = ARRAYS[name]
    assert_correlation(gain_products(MimoFader(2, 1, STEP, **options)), wanted, 0.02)


def test_every_path_of_a_profile_has_the_matrix_and_the_check_rejects_its_conjugate():
    options, wanted = ARRAYS["whole"]
    paths = {"delays": [0, 2.5], "powers_db": [-3, 0], "normalize": False}
    batches = gain_products(MimoFader(2, 1, STEP, **options, **paths), path=1)
    assert_correlation(batches, wanted, 0.02)
    with pytest.raises(AssertionError):
        assert_correlation(batches, wanted.conj(), 0.02)


def shortfall(mu, name):
    reason = "one Gaussian cannot carry a nearly singular matrix this far: the error is 0.05"
    return (
        [pytest.mark.xfail(reason=reason, raises=AssertionError)]
        if mu == 0.1 and name != "sides"
        else []
    )


POWER_CASES = [
    ("rank", 0.3, "medium"),
    ("rank", 0.75, "whole"),
    ("inverse", 1.3, "singular"),
    ("exact", 1.5, "medium"),
    ("classical", 0.5, "ring"),
    *(
        pytest.param(method, mu, name, marks=[pytest.mark.slow, *shortfall(mu, name)])
        for method, mus in [("rank", (0.1, 0.2, 0.45, 0.6, 1.3, 2.2, 4.2)), ("inverse", (0.1, 0.7))]
        for mu in mus
        for name in ("sides", "singular", "ring")
    ),
]


@pytest.mark.parametrize(("method", "mu", "name"), POWER_CASES)
def test_r_to_the_alpha_correlates_as_the_squared_magnitude(method, mu, name):
    options, wanted = ARRAYS[name]
    fader = MimoFader(3, mu, STEP, method=method, **options)
    samples = int(3000 * (1 + 1 / mu))  # the tails grow heavier as mu falls
    batches = [np.corrcoef(abs(links(fader, samples)) ** 3) for _ in range(BATCHES)]
    assert_correlation(batches, abs(wanted) ** 2, 0.04)


@pytest.mark.parametrize(
    ("method", "alpha", "mu", "kappa", "name"),
    [
        ("rank", 2.4, 1.3, 0, "singular"),
        ("rank", 3, 0.3, 0, "medium"),
        ("inverse", 2, 0.75, 2, "whole"),
        ("classical", 1.5, 1.5, 10, "whole"),
        ("exact", 2, 0.75, 0, "low"),
    ],
)
def test_every_link_keeps_its_distribution(method, alpha, mu, kappa, name):
    claimed = {"alpha": alpha, "mu": mu, "kappa": kappa, "doppler": STEP}
    fader = MimoFader(**claimed, method=method, **ARRAYS[name][0])
    for envelope in abs(links(fader, 200_000)):
        found = SightTally.over(
            envelope.reshape(10, -1), [1e-3, 0.01, 0.1, 0.5, 0.99], method, **claimed
        )
        found.assert_distribution()
