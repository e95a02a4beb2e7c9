# SPDX-License-Identifier: GPL-3.0-or-later
"""What a change does to a running stream."""

import numpy as np
import pytest
from gnuradio import alphamu
from gnuradio.alphamu import reference

from .checks import Tally

RAMP = 2048
both = pytest.mark.parametrize("make", [alphamu.Fader, reference.Fader], ids=["cpp", "numpy"])


@both
@pytest.mark.parametrize("change", [{"alpha": 0.9}, {"r_hat": 3.0}, {"mu": 2.8}])
def test_a_change_is_a_linear_crossfade_of_two_envelopes(make, change):
    before = {"alpha": 2.4, "mu": 1.3, "doppler": 1e-2, "method": "inverse"}
    old, new, fader = make(**before), make(**{**before, **change}), make(**before)
    for each in (old, new, fader):
        each.skip(777)
    fader.update(**change)
    weight = np.minimum(np.arange(1, 5001) / RAMP, 1)
    expected = (1 - weight) * old.envelope(5000) + weight * new.envelope(5000)
    np.testing.assert_allclose(fader.envelope(5000), expected, rtol=1e-3)


@both
def test_a_change_before_the_first_sample_needs_no_ramp(make):
    fader = make(2, 1, 1e-2)
    fader.update(alpha=3, mu=2.2)
    np.testing.assert_array_equal(fader.gains(3000), make(3, 2.2, 1e-2).gains(3000))


@pytest.mark.parametrize("method", ["rank", "exact"])
@pytest.mark.parametrize("gap", [1, 37, 700, RAMP - 1, RAMP])
def test_a_flood_of_changes_never_makes_the_gain_jump(method, gap):
    random = np.random.default_rng(0)
    fader = alphamu.Fader(2, 1.3, 1e-6, method=method)
    pieces = [fader.gains(10)]
    for _ in range(60):
        values = {"alpha": (1.5, 4), "mu": (0.6, 5), "r_hat": (0.3, 1), "doppler": (0, 2e-6)}
        name = random.choice(list(values))
        fader.update(**{name: random.uniform(*values[name])})
        pieces.append(fader.gains(gap))
    h = np.concatenate([*pieces, fader.gains(2 * RAMP)])
    assert np.ptp(np.abs(h)) > 0.01
    assert np.abs(np.diff(h)).max() < 3 / RAMP  # no envelope here reaches 3


def test_fading_goes_on_under_a_steady_sweep():
    swept, still = alphamu.Fader(2, 1.3, 1e-2), alphamu.Fader(2, 1.3, 1e-2)
    for k in range(200):
        np.testing.assert_allclose(swept.envelope(50), still.envelope(50), atol=0.01)
        swept.update(alpha=2 + k * 1e-5, r_hat=1 + k * 1e-5)


def test_two_windows_after_a_new_mu_the_stream_is_that_mus_own():
    changed, own = alphamu.Fader(2, 1.3, 0.125), alphamu.Fader(2, 5.2, 0.125)
    changed.gains(12_345)
    changed.set_mu(5.2)
    changed.gains(2 * 2048 * 8)
    own.skip(changed.position())
    np.testing.assert_allclose(changed.gains(50_000), own.gains(50_000), rtol=1e-4)


@pytest.mark.parametrize("method", ["rank", "exact"])
def test_the_statistics_follow_a_change(method):
    fader = alphamu.Fader(2, 4.4, 1e-3, method=method)
    fader.gains(5000)
    fader.update(alpha=3, mu=0.8, doppler=5e-3)
    fader.gains(RAMP)
    tally = Tally.of(fader, 3e4, [0.01, 0.1, 0.5, 0.9])
    tally.assert_distribution()
    tally.assert_crossings()
