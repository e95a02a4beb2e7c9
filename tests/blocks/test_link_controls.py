# SPDX-License-Identifier: GPL-3.0-or-later
"""Gain, noise, frequency offset, line of sight and the paths' powers, set and changed."""

from fractions import Fraction

import numpy as np
import pytest
from gnuradio import alphamu
from numpy.testing import assert_allclose, assert_array_equal

from .rig import CHANNELS, PATHS, SOURCES, noise, post, run, selective_fader

START = (2.4, 1.3, 1e-3)
RAMP = 2048
both = pytest.mark.parametrize("make", [alphamu.Fader, selective_fader])


@both
@pytest.mark.parametrize("doppler", [1e-5, 5e-4, 1e-2])
@pytest.mark.parametrize("offset", [3e-5, -3e-4, 6e-4, -0.0123])
def test_gain_and_offset_act_on_the_same_fading(make, doppler, offset):
    plain = make(2.4, 1.3, doppler).gains(200_000)
    turned = 0.1 * plain * np.exp(2j * np.pi * offset * np.arange(200_000))
    error = abs(
        make(2.4, 1.3, doppler, gain_db=-20, freq_offset=offset).gains(200_000) / turned - 1
    )
    # The bounds that interpolated gains keep in tests/engine/test_continuity.py.
    assert np.quantile(error, 0.9999) < 1e-3
    assert np.mean(error) < 3e-5


@both
def test_noise_is_added_to_the_same_fading_and_never_to_the_gains(make):
    x = noise(10_000)
    alone = make(*START, noise_db=-10).apply(np.zeros_like(x))
    assert np.mean(abs(alone) ** 2) == pytest.approx(0.1, rel=4.5 / np.sqrt(len(x)))
    assert_array_equal(make(*START, noise_db=-10).apply(x), make(*START).apply(x) + alone)
    assert_array_equal(make(*START, noise_db=-10).gains(999), make(*START).gains(999))


@pytest.mark.usefixtures("simd_target")
@pytest.mark.parametrize("position", [777, 2**32 - 500, 2**50])
def test_noise_is_keyed_by_the_seed_and_the_sample_number(position):
    def noise_at(position, n, seed=1, **options):
        fader = alphamu.Fader(2, 1, 0, seed=seed, method="inverse", **options)
        fader.skip(position)
        fader.set_noise_db(0)
        return fader.apply(np.zeros(n))

    whole = noise_at(position, 1000)
    assert_array_equal(noise_at(position + 503, 497, gain_db=-9, kappa=2), whole[503:])
    for other in (noise_at(position + 2**32, 1000), noise_at(position, 1000, seed=2)):
        assert abs(np.vdot(other, whole)) < 4.5 * np.sqrt(1000)


@pytest.mark.parametrize("make", CHANNELS)
def test_a_blocks_gain_output_has_no_noise(make):
    noisy, clean = (run(make(*START, **n), noise(999), outputs=2) for n in ({"noise_db": 0}, {}))
    assert_array_equal(noisy.streams[1], clean.streams[1])
    assert np.all(noisy.signal != clean.signal)


@pytest.mark.parametrize("make", SOURCES)
def test_a_source_takes_no_noise(make, logged):
    with pytest.raises(TypeError, match="noise_db'; it belongs to fading_channel_cc"):
        make(*START, noise_db=0)
    block = make(*START)
    post(block, {"noise_db": 0.0})
    run(block, np.ones(9))
    assert len(logged("got 'noise_db'")) == 1


def test_an_offset_keeps_its_phase_through_changes_and_over_1e12_samples():
    rate = 30.72e6
    fader = alphamu.Fader(2, 1, 0, rate, kappa=np.inf)
    first, turns = fader.gains(1)[0], Fraction(0)
    for offset, n in [(1234.567, 10**12), (-15.3e6, 10**12 + 1), (0, 777), (0.001, 10**11)]:
        fader.set_freq_offset(offset)
        fader.skip(n - 1)
        turns += Fraction(offset) / Fraction(rate) * (n - 1)
        assert abs(fader.gains(1)[0] - first * np.exp(2j * np.pi * float(turns % 1))) < 1e-5
        turns += Fraction(offset) / Fraction(rate)


def test_each_path_has_its_own_offset():
    offsets = np.array([0.01, 0, -0.2])
    h = selective_fader(2, 1, 0, freq_offset=offsets).gains(3000)
    assert_allclose(np.angle(h[:, 1:] / h[:, :-1]).T / (2 * np.pi) - offsets, 0, atol=1e-6)


@pytest.mark.parametrize("method", ["rank", "inverse", "exact"])
@pytest.mark.parametrize("mu", [0.7, 1, 1.3, 20])
def test_the_line_of_sight_comes_and_goes_without_a_jump(method, mu):
    fader = alphamu.Fader(2, mu, 1e-6, method=method, window=64)
    pieces = [fader.gains(10)]
    for kappa, n in [(5, 3000), (0, 700), (np.inf, 3000), (1e-3, 1), (1000, 3000), (0, 3000)]:
        fader.set_kappa(kappa)
        pieces.append(fader.gains(n))
    h = np.concatenate(pieces)
    assert np.ptp(abs(h)) > 0.01
    assert abs(np.diff(h)).max() < 3 / RAMP  # no envelope here reaches 3


@pytest.mark.parametrize("change", [{"kappa": 5}, {"kappa": 0}, {"gain_db": -30}])
def test_a_change_ends_in_the_stream_that_had_it_from_the_start(change):
    before = {"kappa": 0.5, "method": "inverse"}
    changed, own = (
        alphamu.Fader(2, 1.3, 0.01, **before),
        alphamu.Fader(2, 1.3, 0.01, **before | change),
    )
    changed.gains(777)
    changed.update(**change)
    changed.gains(RAMP)
    own.skip(changed.position())
    assert_allclose(changed.gains(5000), own.gains(5000), atol=1e-4)


@pytest.mark.parametrize("normalize", [False, True])
def test_new_powers_ramp_in(normalize):
    powers_db = [-10, 0, -200]
    changed, old = (selective_fader(2, 1, 1e-5, normalize=normalize) for _ in range(2))
    new = selective_fader(2, 1, 1e-5, normalize=normalize, powers_db=powers_db)
    for each in (changed, old, new):
        each.skip(777)
    changed.set_powers_db(powers_db)
    weight = np.minimum(np.arange(1, 5001) / RAMP, 1)
    expected = (1 - weight) * old.gains(5000) + weight * new.gains(5000)
    assert_allclose(changed.gains(5000), expected, atol=2e-4)
    with pytest.raises(ValueError, match="powers_db must"):
        changed.set_powers_db([0, 0])
    assert changed.powers_db() == powers_db


def test_one_kappa_is_the_first_paths():
    steady = np.ptp(abs(selective_fader(2, 1, 0.01, kappa=np.inf).gains(999)), axis=1) < 1e-5
    assert steady.tolist() == [True, False, False]


def test_a_profiles_line_of_sight_can_be_blocked_and_restored():
    fader = alphamu.SelectiveFader(2, 1, 70, 1e7, profile="TDL-D", delay_spread=1e-7, window=16)
    own = fader.kappa()
    assert 10 * np.log10(own) == pytest.approx(13.3)
    fader.set_kappa(0)
    assert fader.kappa() == 0
    fader.set_kappa(None)
    assert fader.kappa() == own


def test_exact_refuses_a_moving_line_of_sight_that_its_clock_would_warp():
    with pytest.raises(ValueError, match="los_doppler"):
        alphamu.Fader(2, 1.3, 0.01, method="exact", kappa=1, los_doppler=0.5)
    fader = alphamu.Fader(2, 1.5, 0.01, method="exact", kappa=1, los_doppler=0.5)
    with pytest.raises(ValueError, match="los_doppler"):
        fader.set_mu(1.3)


def test_the_selective_faders_gains_and_skip_are_the_blocks():
    block = alphamu.selective_channel_cc(*START, **PATHS)
    x = np.r_[noise(500), np.zeros(1000), noise(500)]
    y, *gains = run(block, x, outputs=4).streams
    fader = selective_fader(*START)
    fader.apply(x[:500])
    assert_array_equal(fader.gains(3), np.array(gains)[:, 500:503])
    fader.skip(997)
    assert_array_equal(fader.apply(x[1500:]), y[1500:])


def test_max_doppler():
    assert alphamu.max_doppler(120 / 3.6, carrier=2.6e9) == pytest.approx(289.09, abs=0.005)
    for speed, carrier, name in [(-1, 1e9, "speed"), (np.nan, 1e9, "speed"), (1, 0, "carrier")]:
        with pytest.raises(ValueError, match=f"^{name} must"):
            alphamu.max_doppler(speed, carrier)
