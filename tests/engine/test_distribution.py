# SPDX-License-Identifier: GPL-3.0-or-later
"""The first-order statistics of one stream."""

import numpy as np
import pytest
from gnuradio.alphamu import Fader, theory
from scipy import stats

from .checks import PAPER, Tally, distribution_bound

OUTAGES = [1e-4, 1e-3, 1e-2, 0.1, 0.5, 0.9, 0.99]
CASES = [
    *[("rank", *pair) for pair in [*PAPER, (2.0, 0.3), (1.2, 0.5), (4.0, 4.2), (0.8, 20.3)]],
    *[("inverse", *pair) for pair in [(2.4, 1.3), (3.0, 0.3)]],
    *[("classical", *pair) for pair in [(2.0, 0.5), (1.5, 1.5)]],
    *[("exact", *pair) for pair in [(2.0, 0.6), *PAPER[:3], (1.0, 2.75), (3.0, 7.3)]],
]


def long_enough(alpha, mu):
    """Periods that hold 2,000 fades at the deepest level, and settle the power to 1%."""
    rate = theory.lcr(theory.ppf(OUTAGES[0], alpha, mu), alpha, mu)
    return max(2000 / rate, 2e5, 2e5 / theory.nakagami_m(alpha, mu))


@pytest.mark.parametrize(("method", "alpha", "mu"), CASES)
def test_time_below_each_quantile(method, alpha, mu):
    periods = long_enough(alpha, mu)
    tally = Tally.of(Fader(alpha, mu, periods / 3e7, method=method), periods, OUTAGES)
    assert np.all(tally.time_tolerance < distribution_bound(tally.outages))
    assert tally.power_tolerance < 0.01
    tally.assert_distribution()


@pytest.mark.parametrize("seed", range(4))
def test_one_draw_of_the_mixture_keeps_the_distribution(seed):
    fader = Fader(2.4, 1.3, 0.1, mixture="once", seed=seed)
    Tally.of(fader, 1e5, OUTAGES[1:]).assert_distribution()


@pytest.mark.parametrize("wrong", [{"mu": 1.365}, {"alpha": 2.52}, {"r_hat": 1.05}])
def test_the_check_rejects_a_wrong_generator(wrong):
    fader = Fader(**{"alpha": 2.4, "mu": 1.3, "doppler": 0.1, **wrong})
    with pytest.raises(AssertionError):
        Tally.of(fader, 1e5, OUTAGES, alpha=2.4, mu=1.3).assert_distribution()


def test_r_hat_is_the_alpha_root_mean():
    r = Fader(3.0, 1.3, 0.1, r_hat=2.5).envelope(1_000_000).astype(float)
    assert np.mean(r**3) == pytest.approx(2.5**3, rel=4 / np.sqrt(1.3 * 1e5))


@pytest.mark.parametrize(("method", "mu"), [("rank", 0.75), ("exact", 0.6)])
def test_the_first_gain_has_the_distribution_across_seeds(method, mu):
    """At doppler 0 that gain is the whole channel."""
    faders = (Fader(2, mu, 0, method=method, seed=seed, window=256) for seed in range(600))
    r = np.array([fader.envelope(1)[0] for fader in faders], float)
    assert stats.kstest(theory.cdf(r, 2, mu), "uniform").pvalue > 1e-4
    assert stats.kstest(theory.cdf(r, 2, 2 * mu), "uniform").pvalue < 1e-4
