# SPDX-License-Identifier: GPL-3.0-or-later
"""What a track does to the gains and to the signal, against a plain evaluation of its table."""

from fractions import Fraction

import numpy as np
import pytest
from gnuradio import alphamu
from gnuradio.alphamu import Track, reference
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from .plain import CLOSE, Plain, noise, still, tracks

RATE = 1024.0
INF = np.inf
FLAT = pytest.mark.parametrize("make", [alphamu.Fader, reference.Fader], ids=["cpp", "numpy"])


@FLAT
@settings(max_examples=30)
@given(track=tracks(RATE, samples=100))
def test_a_still_channel_gives_the_tables_values(make, track):
    expected = Plain(track).gains(range(130), RATE)
    assert_allclose(still(RATE, track, make).gains(130), expected, atol=CLOSE)


@settings(max_examples=25)
@given(tracks(RATE, [(), (2,), (3, 2, 2)], samples=60))
def test_columns_for_paths_and_links_multiply_the_channels_own_gains(track):
    options = {"n_rx": 3, "n_tx": 2, "delays": [0, 3 / RATE], "powers_db": [0, -4]}
    options |= {"method": "classical", "freq_offset": [5, -9], "gain_db": -2}
    own, tracked = (
        alphamu.MimoFader(2, 1, 3, RATE, track=each, **options).gains(80) for each in (None, track)
    )
    assert_allclose(tracked, own * Plain(track).gains(range(80), RATE), atol=3 * CLOSE)


@FLAT
def test_values_worked_out_by_hand(make):
    def gains(time, **columns):
        return still(1, Track(time, **columns), make).gains(7)

    assert_allclose(gains([1, 5], gain_db=[0, -INF]), [1, 1, 0.75, 0.5, 0.25, 0, 0], atol=CLOSE)
    assert_allclose(gains([0, 2], gain_db=[-INF, 0], repeat=True), [0, 0.5] * 3 + [0], atol=CLOSE)
    # From 3 to -3 radians the shorter way leads through pi, not through 0.
    assert gains([0, 2], phase=[3, -3])[1] == pytest.approx(-1, abs=CLOSE)
    turns = np.array([0, 1, 4, 9, 16, 24, 32]) / 32
    assert_allclose(gains([0, 4], freq_offset=[0, 0.25]), np.exp(2j * np.pi * turns), atol=CLOSE)


@FLAT
@pytest.mark.parametrize("rate", [1e3, 44_100, 1e6 / 3, 30.72e6])
def test_a_step_acts_on_its_sample_although_its_time_is_rounded(make, rate):
    edges = np.cumsum(np.random.default_rng(1).integers(1, 300, 200))
    track = Track(np.repeat(edges / rate, 2), gain_db=np.tile([0, -INF, -INF, 0], 100))
    expected = np.searchsorted(edges, np.arange(edges[-1] + 9), side="right") % 2 == 0
    gains = still(rate, track, make).gains(len(expected))
    assert_allclose(gains[expected], 1, atol=CLOSE)
    assert not gains[~expected].any()


@FLAT
def test_the_steps_of_a_repeating_track_stay_on_their_samples(make):
    rate, lap = 1.92e6, 1920
    track = Track([0, 0.3e-3, 0.3e-3, 1e-3], gain_db=[0, 0, -INF, -INF], repeat=True)
    fader = still(rate, track, make)
    for _ in range(3):
        assert_array_equal(fader.gains(40 * lap) != 0, np.arange(40 * lap) % lap < 576)
        fader.skip(3_600_000 * lap)


@FLAT
@pytest.mark.parametrize("repeat", [False, True])
def test_the_phase_is_still_right_after_ten_hours(make, repeat):
    rate, first = 30.72e6, 36_000 * 30_720_000 + 12_345
    random = np.random.default_rng(1)
    time = np.cumsum(random.uniform(0, 0.07 if repeat else 400, 200))
    track = Track(time, freq_offset=random.uniform(-2e4, 6e4, 200), repeat=repeat)
    fader = still(rate, track, make)
    fader.skip(first)
    expected = Plain(track).gains(first + np.arange(0, 20_000, 499), rate)
    # A double holds these 1e9 turns to 1e-7, and a few such roundings add up.
    assert_allclose(fader.gains(20_000)[::499], expected, atol=2 * CLOSE)


def test_a_fast_sweep_is_followed_sample_by_sample():
    n, rate = 50_000, 1e6
    gains = still(rate, Track([0, n / rate], freq_offset=[-rate / 2, rate / 2])).gains(n)
    k = np.arange(n)
    assert_allclose(gains, np.exp(1j * np.pi * (k * k / n - k)), atol=CLOSE)


def test_many_rows_within_one_sample():
    random = np.random.default_rng(1)
    columns = {name: random.uniform(-0.5, 0, 500) for name in ("gain_db", "phase", "freq_offset")}
    for span, repeat in ((20, False), (0.37, True)):
        track = Track(np.sort(random.uniform(0, span, 500)), **columns, repeat=repeat)
        assert_allclose(still(1, track).gains(30), Plain(track).gains(range(30), 1), atol=CLOSE)


@FLAT
def test_a_new_track_starts_at_its_own_time_0_and_none_removes_it(make):
    first, second = (Track([0, 0.1], gain_db=ends, phase=[0, 1]) for ends in ([0, -20], [-9, 3]))
    fader, own = (make(2, 1, 5, RATE, track=each) for each in (first, None))
    for track in (first, second, second, None, first):
        if fader.position():
            fader.set_track(track)
        factor = Plain(track).gains(range(77), RATE) if track else 1
        assert_allclose(fader.gains(77), own.gains(77) * factor, atol=3 * CLOSE)
        assert fader.track() == track


@FLAT
def test_the_track_keeps_its_seconds_across_a_new_sample_rate(make):
    track = Track([0, 0.2, 0.5], gain_db=[0, -9, 2], freq_offset=[90, -70, 10], repeat=True)
    fader, now = still(RATE, track, make), Fraction(0)
    for rate in (RATE, 3000, 441.0):
        fader.set_samp_rate(rate)
        assert_allclose(fader.gains(101), Plain(track).gains(range(101), rate, now), atol=CLOSE)
        now += 101 / Fraction(rate)
    with pytest.raises(ValueError, match="freq_offset"):
        fader.set_samp_rate(100)
    assert fader.samp_rate() == 441


@FLAT
@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"delay": [0, 0]}, "delay column"),
        ({"gain_db": np.zeros((2, 3))}, "gain_db"),
        ({"phase": np.zeros((2, 2, 1, 1))}, "phase"),
        ({"freq_offset": [0, RATE]}, "freq_offset"),
    ],
)
def test_a_flat_channel_refuses_what_it_cannot_follow_and_goes_on(make, columns, words):
    good, bad = Track([0, 1], phase=[0, 3]), Track([0, 1], **columns)
    with pytest.raises(ValueError, match=words):
        still(RATE, bad, make)
    fader = still(RATE, good, make)
    start = fader.gains(9)
    with pytest.raises(ValueError, match=words):
        fader.update(track=bad, gain_db=-6)
    assert_array_equal(np.r_[start, fader.gains(9)], still(RATE, good, make).gains(18))


@FLAT
@settings(max_examples=8)
@given(track=tracks(RATE, samples=9000), step=st.sampled_from([1, 7, 5000]))
def test_stepped_gains_and_the_response_follow_the_track(make, track, step):
    fader, expected = still(RATE, track, make), Plain(track).gains(step * np.arange(12), RATE)
    assert_allclose(fader.gains(6, step), expected[:6], atol=CLOSE)
    response = fader.frequency_response([-100, 0, 50], 6, step=step)
    assert_allclose(response, np.repeat(expected[6:, None], 3, axis=1), atol=CLOSE)
    assert fader.position() == 12 * step


@FLAT
def test_the_signal_gets_the_gains_and_the_noise_is_left_alone(make):
    track, x = Track([0, 0.3], gain_db=[0, -INF], freq_offset=[50, -50]), noise(500)
    noisy, silent = (make(2, 1, 5, RATE, track=each, noise_db=-9) for each in (track, None))
    gains = make(2, 1, 5, RATE, track=track).gains(500)
    assert_allclose(noisy.apply(x), gains * x + silent.apply(0 * x), atol=CLOSE)
    assert noisy.mean_gain_db() == pytest.approx(0, abs=1e-9)
