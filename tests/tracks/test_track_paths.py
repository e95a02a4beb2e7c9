# SPDX-License-Identifier: GPL-3.0-or-later
"""Tracks on channels with a delay line, and tracks that define the paths."""

import numpy as np
import pytest
from gnuradio import alphamu
from gnuradio.alphamu import Track
from numpy.testing import assert_allclose, assert_array_equal

from .plain import CLOSE, noise

RATE = 1e6
INF = np.inf
# A fractional or moving delay is promised to -55 dB.
RESAMPLED = 10 ** (-55 / 20)


def delayed(x, samples):
    """The signal at each sample, from so many whole samples before."""
    source = np.arange(x.shape[-1]) - samples
    return np.where(source >= 0, x[..., np.maximum(source, 0)], 0)


def test_impulse_responses_replay_as_they_are_on_every_link():
    a, taps, x = noise(3, 2, 4) / 4, np.array([0, 3, 17, 40]), noise(2, 300)
    track = Track.from_cir([0], a[None], taps / RATE)
    fader = alphamu.MimoFader(2.4, 1.3, 100, RATE, n_rx=3, n_tx=2, track=track, seed=5)
    echoes = np.stack([delayed(x, fader.latency() + tap) for tap in taps])
    assert_allclose(fader.apply(x), np.einsum("rtp,ptn->rn", a, echoes), atol=4 * CLOSE)
    assert_allclose(fader.gains(1)[..., 0], a, atol=CLOSE)
    f = np.linspace(-0.4, 0.4, 9) * RATE
    expected = a @ np.exp(-2j * np.pi * np.outer(taps / RATE, f))
    assert_allclose(fader.frequency_response(f, 1)[:, :, 0], expected, atol=4 * CLOSE)


def test_the_paths_that_a_track_defines_have_no_delay_or_loss_of_their_own():
    track = Track([0], gain_db=[[0, -6, 3]])
    fader = alphamu.SelectiveFader(2, 1, 100, RATE, track=track, seed=3)
    assert_allclose(fader.gains(5000).T, [10 ** (track.gain_db[0] / 20)] * 5000, atol=CLOSE)
    assert (fader.delays(), fader.powers_db()) == ([0] * 3, [0] * 3)


@pytest.mark.parametrize(
    ("kappa", "expected"), [(0, [0, 0, 0]), (3, [3, 3, 3]), ([0, INF, 3],) * 2]
)
def test_kappa_lays_fading_over_every_path_of_a_track(kappa, expected):
    track, periods = Track([0], gain_db=[[0, -6, 3]]), 8000
    fader = alphamu.SelectiveFader(2, 1, 0.25, track=track, kappa=kappa)
    gains = fader.gains(4 * periods) / 10 ** (track.gain_db.T / 20)
    limit = 4.5 * np.sqrt((np.log(periods) + 5) / (np.pi**2 * periods))
    assert_allclose(np.mean(np.abs(gains) ** 2, axis=1), 1, atol=limit)
    # The line of sight keeps the track's phase.
    assert_allclose(gains.mean(axis=1), np.sqrt(1 - 1 / (1 + np.array(expected))), atol=limit)


def test_a_track_without_a_path_axis_gives_one_ordinary_path():
    track = Track([0], delay=[7 / RATE], gain_db=[-20])
    fader = alphamu.SelectiveFader(2, 1, 1000, RATE, track=track)
    own = alphamu.SelectiveFader(2, 1, 1000, RATE, delays=[7 / RATE], powers_db=[0], gain_db=-20)
    x = noise(3000)
    assert_allclose(fader.apply(x), own.apply(x), atol=CLOSE)


def test_a_track_adds_to_a_profiles_delays_and_leaves_its_kappa_and_powers_alone():
    options = {"profile": "TDL-D", "delay_spread": 1e-6, "method": "classical"}
    own = alphamu.SelectiveFader(2, 1, 50, RATE, **options)
    extra = np.linspace(0, 9e-6, len(own.delays()))
    track = Track([0, 1e-3], delay=[extra, extra + 1e-7])
    fader, f = alphamu.SelectiveFader(2, 1, 50, RATE, track=track, **options), [-3e5, 1e5]
    delays = np.add(own.delays(), extra)[:, None] + 1e-7 * np.minimum(np.arange(15) / 10, 1)
    turned = own.gains(15, 100)[..., None] * np.exp(-2j * np.pi * delays[..., None] * f)
    assert_allclose(fader.frequency_response(f, 15, 100), turned.sum(axis=0), atol=4 * CLOSE)


@pytest.mark.parametrize("shape", [(), (1,)])
def test_a_step_in_delay_and_gain_acts_on_its_sample(shape):
    delay, gain_db = np.reshape([[5e-6, 900e-6], [0, -20]], (2, 2, *shape))
    track, x = Track([1234e-6] * 2, delay=delay, gain_db=gain_db), noise(3000)
    fader = alphamu.SelectiveFader(2, 1, 0, RATE, kappa=INF, phase="none", track=track)
    after = np.arange(3000) >= 1234
    expected = np.where(after, 0.1, 1) * delayed(x, fader.latency() + np.where(after, 900, 5))
    assert_allclose(fader.apply(x), expected, atol=CLOSE)


def test_birth_and_death_move_the_echoes_at_each_jump():
    rate, track, x = 1e6, alphamu.tracks.birth_death(3), noise(4 * 191_000)
    fader = alphamu.SelectiveFader(2, 1, 0, rate, track=track)
    taps = np.repeat(np.rint(track.delay[:8:2] * rate).astype(int), 191_000, axis=0).T
    expected = sum(delayed(x, fader.latency() + each) for each in taps) / np.sqrt(2)
    assert np.abs(fader.apply(x) - expected).max() < CLOSE


@pytest.mark.parametrize("ppm", [100, -20])
def test_a_clock_offset_stretches_the_signal_and_shifts_the_carrier(ppm):
    track, n, tone = alphamu.tracks.clock_offset(ppm, 1e8, 1), np.arange(60_000), 0.3
    fader = alphamu.SelectiveFader(2, 1, 0, RATE, kappa=INF, phase="none", track=track)
    sent = n * (1 + ppm * 1e-6) - max(ppm, 0) - fader.latency()
    expected = np.exp(2j * np.pi * (tone * sent + ppm * 100 * n / RATE))
    assert np.abs(fader.apply(np.exp(2j * np.pi * tone * n)) - expected)[200:].max() < RESAMPLED


def test_a_new_track_may_bring_a_delay_to_a_channel_that_had_none():
    fader = alphamu.SelectiveFader(
        2, 1, 0, RATE, kappa=INF, phase="none", delays=[0], powers_db=[0]
    )
    x, latency = noise(3, 5000), fader.latency()
    fader.apply(x[0])
    fader.set_track(Track([0], delay=[2e-3]))
    expected = delayed(x.ravel(), latency + 2000)[5000:10_000]
    # What came in before the change may have been forgotten, since nothing needed it then.
    assert_allclose(fader.apply(x[1])[2000:], expected[2000:], atol=CLOSE)
    fader.set_track(None)
    assert_allclose(fader.apply(x[2]), delayed(x.ravel(), latency)[10_000:], atol=CLOSE)


def test_the_delay_keeps_its_seconds_across_a_new_sample_rate():
    fader = alphamu.SelectiveFader(2, 1, 0, RATE, track=Track([0], delay=[[10e-6, 50e-6]]))
    pulse = np.eye(1, 400)[0]
    for factor in (1, 3):
        fader.set_samp_rate(factor * RATE)
        found = np.flatnonzero(np.abs(fader.apply(pulse)) > CLOSE) - fader.latency()
        assert_array_equal(found, [10 * factor, 50 * factor])


def test_the_whole_channel_may_be_delayed_by_2_to_the_24_samples():
    rate, most, x = 2.0**25, 2**24, noise(1000)
    options = {"delays": [0, 9 / rate], "powers_db": [0, -3], "method": "classical"}
    fader = alphamu.SelectiveFader(2, 1, 0, rate, track=Track([0], delay=[0.5]), **options)
    assert not fader.apply(x).any()
    fader.skip(most - 1000)
    expected = alphamu.SelectiveFader(2, 1, 0, rate, **options).apply(np.r_[x, 0 * x])
    assert_allclose(fader.apply(np.zeros(2000)), expected, atol=CLOSE)
    with pytest.raises(ValueError, match="delay"):
        fader.set_track(Track([0], delay=[(most + 1) / rate]))
    with pytest.raises(ValueError, match="delay"):
        fader.set_samp_rate(2 * rate)


@pytest.mark.parametrize(
    ("make", "options", "columns", "words"),
    [
        (alphamu.SelectiveFader, {"profile": "EVA"}, {"delay": [[0, 0]]}, "delay has 2 paths.* 9"),
        (alphamu.SelectiveFader, {}, {"phase": np.zeros((1, 2, 2, 1))}, "phase.*n_rx"),
        (alphamu.MimoFader, {"n_rx": 3}, {"gain_db": np.zeros((1, 2, 3, 1))}, "gain_db.*n_rx"),
        (alphamu.SelectiveFader, {}, {"delay": [[0, 17]]}, "delay.*16777216 samples"),
    ],
)
def test_a_track_that_does_not_fit_the_channel_is_refused(make, options, columns, words):
    with pytest.raises(ValueError, match=words):
        make(2, 1, 5, RATE, track=Track([0], **columns), **options)


def test_a_flat_mimo_channel_refuses_a_delay():
    with pytest.raises(ValueError, match="delay column"):
        alphamu.MimoFader(2, 1, 5, RATE).set_track(Track([0], delay=[0]))
