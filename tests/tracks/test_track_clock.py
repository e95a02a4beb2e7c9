# SPDX-License-Identifier: GPL-3.0-or-later
"""Tracks and shadowing depend on the channel's clock alone, however the stream gets there."""

import copy
import pickle

import numpy as np
import pytest
from gnuradio import alphamu
from gnuradio.alphamu import Track, reference
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from ..blocks.rig import run, tag, time_stamp
from .plain import CLOSE, noise, tracks

RATE = 2.0**20
N = 9000
FADING = (2.4, 1.5, 300, RATE)
USUAL = {"method": "classical", "shadow_db": 6, "shadow_periods": 2}
PATHS = {"delays": [0, 2.5 / RATE], "powers_db": [0, -3]}
WITH_DELAY = tracks(RATE, [(), (2,), (2, 2, 2)], delay=True, samples=N)
PASS = Track(
    [0, 2e-3, 2e-3, 7e-3],
    gain_db=[0, -9, -2, -5],
    delay=[9e-5, 9.01e-5, 3e-5, 2.96e-5],
    freq_offset=[4e4, -3e3, 1e3, 9e3],
    repeat=True,
)
FLAT_PASS = Track(**PASS.columns() | {"delay": None})


def mimo(track, **options):
    return alphamu.MimoFader(*FADING, track=track, **USUAL | PATHS | options)


@settings(max_examples=25)
@given(WITH_DELAY, st.lists(st.integers(0, N), max_size=6), st.sampled_from([1, 3]))
def test_cuts_and_threads_change_no_bit(track, cuts, threads):
    x, fader = noise(2, N), mimo(track, threads=threads)
    pieces = [fader.apply(piece) for piece in np.split(x, sorted(cuts), axis=1)]
    assert_array_equal(np.hstack(pieces), mimo(track).apply(x))


@settings(max_examples=20)
@given(WITH_DELAY, st.integers(0, 3000), st.integers(0, 60) | st.integers(0, 5000))
def test_skipping_and_taking_gains_are_as_silence(track, start, gap):
    x = noise(2, N)
    x[:, start : start + gap] = 0
    expected = mimo(track).apply(x)[:, start + gap :]
    for passing in ("skip", "gains"):
        fader = mimo(track)
        fader.apply(x[:, :start])
        getattr(fader, passing)(gap)
        assert_array_equal(fader.apply(x[:, start + gap :]), expected)


@settings(max_examples=15)
@given(WITH_DELAY, st.sampled_from([2, 13, 1096]))
def test_stepped_gains_are_those_of_the_stream(track, step):
    # Without fading, since the stream interpolates that between knots and a step does not.
    whole, stepped = (mimo(track, kappa=[np.inf] * 2) for _ in range(2))
    expected = whole.gains(N // step * step)[..., ::step]
    assert_allclose(stepped.gains(N // step, step), expected, atol=CLOSE, rtol=CLOSE)


@settings(max_examples=15)
@given(WITH_DELAY, WITH_DELAY, st.integers(1, 3000))
def test_copies_go_on_from_a_track_that_was_set_on_the_way(first, second, length):
    x, fader = noise(2, 3000), mimo(first)
    for change in ({"track": second}, {"samp_rate": 1.5 * RATE}, {"shadow_db": 3}):
        fader.apply(x[:, :length])
        fader.update(**change)
    fader.apply(x[:, :100])
    twins = [copy.copy(fader), pickle.loads(pickle.dumps(fader))]
    expected = fader.apply(x)
    for twin in twins:
        assert twin.track() == second
        assert_array_equal(twin.apply(x), expected)


@pytest.mark.parametrize(
    ("make", "track"),
    [
        (alphamu.Fader, FLAT_PASS),
        (reference.Fader, FLAT_PASS),
        (alphamu.SelectiveFader, PASS),
        (alphamu.SelectiveFader, Track([0, 1], delay=[[0, 1e-5]] * 2, phase=[0, 3])),
    ],
)
def test_copies_and_resets_of_each_fader(make, track):
    x, fader = noise(3000), make(*FADING, track=track, **USUAL)
    first = fader.apply(x)
    fader.set_track(track)
    fader.apply(x)
    twin = pickle.loads(pickle.dumps(fader))
    assert_array_equal(twin.apply(x), fader.apply(x))
    twin.reset()
    assert_array_equal(twin.apply(x), first)
    assert repr(track) in repr(twin)


def test_a_copy_keeps_the_paths_of_a_track_that_has_been_taken_away():
    fader = alphamu.SelectiveFader(*FADING, track=Track([0], delay=[[0, 1e-5]]))
    fader.apply(noise(100))
    fader.set_track(None)
    assert_array_equal(copy.copy(fader).apply(noise(100)), fader.apply(noise(100)))


def test_other_changes_leave_the_track_where_it_is():
    fader, own = (alphamu.Fader(*FADING, track=each, **USUAL) for each in (FLAT_PASS, None))
    factors = []
    for change in ({"doppler": 50}, {"mu": 2}, {"freq_offset": 700}, {"gain_db": -3}, {}):
        factors.append(fader.gains(1500) / own.gains(1500))
        fader.update(**change)
        own.update(**change)
    alone = alphamu.Fader(2, 1, 0, RATE, kappa=np.inf, phase="none", track=FLAT_PASS)
    assert_allclose(np.concatenate(factors), alone.gains(7500), atol=CLOSE)


@pytest.mark.parametrize(
    ("block", "fader", "track"),
    [
        (alphamu.fading_channel_cc, alphamu.Fader, FLAT_PASS),
        (reference.fading_channel_cc, reference.Fader, FLAT_PASS),
        (alphamu.selective_channel_cc, alphamu.SelectiveFader, PASS),
    ],
)
def test_a_block_gives_the_faders_signal_and_gains(block, fader, track):
    x, options = noise(N), USUAL | {"track": track}
    signal, gains = run(block(*FADING, **options), x, outputs=2, longest_call=700).streams
    assert_array_equal(signal, fader(*FADING, **options).apply(x))
    assert_array_equal(gains, fader(*FADING, **options).gains(N).ravel())


def test_the_sources_follow_a_track():
    x, options = noise(N), USUAL | {"track": FLAT_PASS}
    gains = alphamu.Fader(*FADING, **options).gains(N)
    assert_array_equal(run(alphamu.fading_source_c(*FADING, **options), x).signal, gains)
    envelopes = [run(alphamu.fading_source_f(*FADING, **options), x).signal]
    envelopes.append(alphamu.Fader(*FADING, **options).envelope(N))
    assert_allclose(envelopes, [np.abs(gains)] * 2, rtol=CLOSE)


@pytest.mark.parametrize(
    ("block", "fader", "track"),
    [
        (alphamu.fading_channel_cc, alphamu.Fader, FLAT_PASS),
        (alphamu.selective_channel_cc, alphamu.SelectiveFader, PASS),
    ],
)
def test_time_tags_move_the_track_and_the_shadowing(block, fader, track):
    bursts, options = noise(2, 1000), USUAL | {"track": track}
    bursts[:, :30] = bursts[:, -200:] = 0
    tags = [tag(0, "rx_time", time_stamp(7)), tag(1000, "rx_time", time_stamp(3607, 0.25))]
    y = run(block(*FADING, follow_time=True, **options), bursts.ravel(), tags=tags).signal
    twin = fader(*FADING, **options)
    first = twin.apply(bursts[0])
    twin.skip(3600.25 * RATE - 1000)
    assert_array_equal(y, np.r_[first, twin.apply(bursts[1])])
