# SPDX-License-Identifier: GPL-3.0-or-later
"""The crossing rate of RM² on one stream, against eq. (33)."""

import numpy as np
import pytest
from gnuradio.alphamu import Fader, theory

from .checks import PAPER, Tally

OUTAGES = [1e-3, 1e-2, 0.1, 0.5, 0.9]


def assert_within_five_percent(tally, outages):
    tally.assert_crossings()
    judged = np.isin(tally.outages, outages)
    assert tally.resolved[judged].all()
    assert np.all(tally.rate_tolerance[judged] < 0.05)


@pytest.mark.parametrize(("alpha", "mu"), [*PAPER, (2.0, 0.3), (0.8, 20.3)])
def test_rate_follows_equation_33(alpha, mu):
    tally = Tally.of(Fader(alpha, mu, 2e-3), 6e4, OUTAGES)
    assert_within_five_percent(tally, [0.1, 0.5, 0.9])


@pytest.mark.parametrize("skipped", [0, 2**50])
@pytest.mark.parametrize("doppler", [1e-2, 1e-4])
def test_rate_is_the_same_at_any_speed_early_and_late(doppler, skipped):
    fader = Fader(2.4, 1.3, doppler)
    fader.skip(skipped)
    assert_within_five_percent(Tally.of(fader, 1.5e4, [0.5]), [0.5])


@pytest.mark.parametrize("skipped", [0, 2**50])
@pytest.mark.parametrize("doppler", [1e-6, 1e-9])
def test_slow_fading_is_the_same_channel_sampled_more_often(doppler, skipped):
    """So it has the crossing rate that is measured above. Powers of two keep times exact."""
    ratio = 2 ** round(np.log2(2**-7 / doppler))
    slow, fast = Fader(2.4, 1.3, 2**-7 / ratio), Fader(2.4, 1.3, 2**-7)
    slow.skip(skipped)
    fast.skip(skipped // ratio)
    seen = []
    for _ in range(5000):
        seen.append(slow.gains(1)[0])
        slow.skip(ratio - 1)
    np.testing.assert_allclose(seen, fast.gains(5000), rtol=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("skipped", [0, 2**50])
def test_rate_at_a_millionth_of_the_sample_rate(skipped):
    fader = Fader(2.4, 1.3, 1e-6)
    fader.skip(skipped)
    assert_within_five_percent(Tally.of(fader, 1.5e4, [0.5]), [0.5])


@pytest.mark.slow
@pytest.mark.parametrize(("alpha", "mu"), PAPER)
def test_rate_in_deep_fades(alpha, mu):
    rate = theory.lcr(theory.ppf(1e-3, alpha, mu), alpha, mu, model="rm2")
    periods = 7000 * (16 + 2 / rate)  # enough for a tolerance of 5%
    tally = Tally.of(Fader(alpha, mu, 1e-3 / rate / 12), periods, [1e-3, 1e-2])
    assert_within_five_percent(tally, [1e-3, 1e-2])


def test_one_draw_keeps_one_references_rate():
    """Each seed crosses as mu_ref = 1/2 or 1 would, the first a third of the time."""
    outage, periods, seeds = 0.01, 1000, 90
    rates = np.array(
        [
            Tally.of(Fader(2, 0.75, 1e-3, mixture="once", seed=seed), periods, [outage]).crossings[
                0
            ]
            for seed in range(seeds)
        ]
    )
    lower, upper = (periods * theory.lcr(theory.ppf(outage, 2, m), 2, m) for m in (0.5, 1))
    took_lower = rates > np.sqrt(lower * upper)
    assert abs(took_lower.mean() - 1 / 3) < 4 * np.sqrt(2 / 9 / seeds)
    assert rates[~took_lower].mean() == pytest.approx(upper, rel=4 * np.sqrt(6 / upper / 40))
    assert rates[took_lower].min() > 3 * rates[~took_lower].mean()


def test_the_check_rejects_a_wrong_doppler():
    with pytest.raises(AssertionError):
        Tally.of(Fader(2.4, 1.3, 1.05e-2), 6e4, OUTAGES, doppler=1e-2).assert_crossings()


def test_the_check_rejects_an_unmixed_stream():
    with pytest.raises(AssertionError):
        Tally.of(Fader(2, 0.75, 2e-3, mixture="once"), 1e4, OUTAGES).assert_crossings()
