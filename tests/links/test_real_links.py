# SPDX-License-Identifier: GPL-3.0-or-later
"""Receivers from other projects: a milder channel is milder to each, with no error floor."""

import numpy as np
import pytest
from scipy import stats

from ..engine.checks import SIGMAS
from .dvbt import Dvbt
from .fdmdv import Fdmdv
from .ofdm import Ofdm

LINKS = {
    # Faster fading raises the floor, so that few packets show it.
    "OFDM, quick": lambda: Ofdm(packets=300, doppler=350),
    "OFDM": lambda: Ofdm(packets=4000, doppler=100),
    "DVB-T": lambda: Dvbt(packets=30_000),
    "FDMDV": lambda: Fdmdv(seconds=300),
}


@pytest.fixture(
    scope="module",
    params=[
        pytest.param(name, marks=() if "quick" in name else pytest.mark.slow) for name in LINKS
    ],
)
def link(request):
    made = LINKS[request.param]()
    yield made
    for (mu, *options), errors in made.results.items():
        print(f"\n{request.param}, mu {mu}, {dict(options)}: {errors.mean():.3%}", end="")


def is_worse(errors, than):
    """In more batches than chance explains. Means would not do: a lost lock dwarfs the rest."""
    worse, differing = np.sum(errors > than), np.sum(errors != than)
    return stats.binom.sf(worse - 1, differing, 0.5) < stats.norm.sf(SIGMAS)


def has_no_floor(link, errors):
    """As good as unfaded, and closely enough to exclude a tenth of the Rayleigh phase's floor."""
    unfaded, floor = link.errors(), link.errors(20, phase="rayleigh")
    return (
        not is_worse(errors, unfaded) and (errors - unfaded).mean() < (floor - unfaded).mean() / 10
    )


def test_errors_fall_as_mu_rises(link):
    assert is_worse(link.errors(1), link.errors(2))
    rates = [link.errors(mu).mean() for mu in (2, 4, 20)]
    assert rates[0] > rates[1] >= rates[2]


def test_errors_reach_the_unfaded_links_by_mu_20(link):
    assert link.errors().mean() < 1e-3
    assert has_no_floor(link, link.errors(20))


def test_the_rayleigh_phase_has_a_floor(link):
    assert is_worse(link.errors(20, phase="rayleigh"), link.errors())


def test_a_weak_line_of_sight_brings_no_floor_back(link):
    assert has_no_floor(link, link.errors(20, kappa=0.01))
    assert not has_no_floor(link, link.errors(20, kappa=0.01, phase="rayleigh"))


@pytest.mark.slow
def test_a_strong_line_of_sight_is_milder_still(link):
    assert is_worse(link.errors(1), link.errors(2, kappa=3))
    assert not is_worse(link.errors(2, kappa=3), link.errors(2))


@pytest.mark.slow
def test_a_correlated_link_is_as_mild_as_a_single_one(link):
    assert not is_worse(link.errors(2, correlation="high"), link.errors(2))
    assert has_no_floor(link, link.errors(20, correlation="high"))
