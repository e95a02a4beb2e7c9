# SPDX-License-Identifier: GPL-3.0-or-later
"""Delays that a track moves, against tones, whose value is known at any time."""

import copy
import pickle

import numpy as np
import pytest
from gnuradio import alphamu
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from .delay_lines import LATENCY
from .rig import noise

RATE = 1e6
PROMISE_DB = -55
FASTEST = 100e-6  # seconds a second, which is also samples a sample
SETTLED = 200  # by this sample the tone's start has left every path


def tone(frequency, times):
    return np.exp(2j * np.pi * frequency * times)


def track(rows, delays):
    """Takes both in samples."""
    return alphamu.Track(np.divide(rows, RATE), delay=np.divide(delays, RATE))


def channel(own, moved, doppler=0.0, kind=alphamu.SelectiveFader, **options):
    paths = {"delays": np.divide(own, RATE), "powers_db": [0] * len(own)}
    return kind(2.4, 1.3, doppler * RATE, RATE, **paths, track=moved, window=16, **options)


def error_db(fader, frequency, delays):
    """The worst sample's error, against the sum of the gains' sizes. Delays are (paths, n)."""
    k = np.arange(delays.shape[-1])
    gains = copy.copy(fader).gains(len(k))
    y = fader.apply(tone(frequency, k))
    exact = (gains * tone(frequency, k - LATENCY - delays)).sum(axis=0)
    return 20 * np.log10((abs(y - exact) / abs(gains).sum(axis=0))[SETTLED:].max())


def sweep(slope, n=20_000):
    """A track whose delay moves steadily, and that delay at each sample."""
    delays = 0.3 + slope * (np.arange(n + 1) - (n if slope < 0 else 0))
    return track([0, n], delays[[0, n]]), delays[None, :n]


@pytest.mark.parametrize("slope", [FASTEST, -FASTEST, 23e-6])
def test_a_moving_delay_is_exact_resampling_across_the_band(slope):
    moved, delays = sweep(slope, round(1.1 / abs(slope)))  # through every fraction of a sample
    for frequency in np.linspace(-0.4, 0.4, 17):
        assert error_db(channel([0], moved), frequency, delays) < PROMISE_DB


@pytest.mark.usefixtures("simd_target")
@pytest.mark.parametrize("slope", [1e-9, 1.2e-5, FASTEST, 2e-4, 2.1e-4, -0.01, 0.3])
@pytest.mark.parametrize("doppler", [0, 1e-3, 0.01])
def test_any_slope_holds_under_any_fading(slope, doppler):
    moved, delays = sweep(slope, 6000)
    assert error_db(channel([0], moved, doppler), 0.4, delays) < PROMISE_DB


@pytest.mark.parametrize("doppler", [1e-5, 1e-3, 0.01])
@pytest.mark.parametrize("per_path", [False, True])
@pytest.mark.parametrize("frequency", [-0.4, 0.13, 0.37])
def test_the_whole_channel_or_each_path_follows_its_rows(frequency, per_path, doppler):
    own = np.array([0, 0.4, 1.5, 7, 61.25])
    rows = np.array([0, 5000.5, 9000, 9100, 21_000, 30_000])
    slopes = FASTEST * np.random.default_rng(1).choice([-1, -0.3, 0, 0.6, 1], (5, len(own)))
    added = 4 + np.cumsum(np.r_[np.zeros((1, len(own))), slopes * np.diff(rows)[:, None]], axis=0)
    added = added if per_path else added[:, :1]
    k = np.arange(32_000)
    delays = own[:, None] + [np.interp(k, rows, column) for column in added.T]
    fader = channel(own, track(rows, added if per_path else added[:, 0]), doppler)
    assert error_db(fader, frequency, delays) < PROMISE_DB


@pytest.mark.parametrize("n_rx", [2, 3, 4])
def test_every_link_of_a_mimo_channel_moves(n_rx):
    own, frequencies = np.array([0, 0.4, 9.5]), np.array([0.4, -0.31])[:, None, None]
    moved, delays = sweep(FASTEST)
    k = np.arange(delays.size)
    fader = channel(own, moved, 1e-5, alphamu.MimoFader, n_tx=2, n_rx=n_rx)
    gains = copy.copy(fader).gains(len(k))
    exact = (gains * tone(frequencies, k - LATENCY - own[:, None] - delays)).sum(axis=(1, 2))
    error = abs(fader.apply(tone(frequencies[:, 0], k)) - exact) / abs(gains).sum(axis=(1, 2))
    assert 20 * np.log10(error[:, SETTLED:].max()) < PROMISE_DB


def test_the_check_rejects_a_delay_that_moves_in_whole_samples():
    _, delays = sweep(FASTEST)
    rows = np.repeat([2000, 12_000], 2)  # where the rounded delay changes
    assert error_db(channel([0], track(rows, [0, 1, 1, 2])), 0.4, delays) > 0


def test_the_check_rejects_a_delay_that_is_held_for_64_samples():
    _, delays = sweep(FASTEST)
    rows = np.arange(0, delays.size, 64)
    held = track(np.repeat(rows, 2)[1:], np.repeat(delays[0, rows + 31], 2)[:-1])
    assert error_db(channel([0], held), 0.4, delays) > PROMISE_DB


@pytest.mark.parametrize("sample", [777, 1024, 1025, 8191, 8192])
@pytest.mark.parametrize(("before", "after"), [(2, 90), (90.3, 0), (3.25, 3.26)])
def test_a_step_acts_on_its_sample(sample, before, after):
    delays = np.where(np.arange(9000) < sample, before, after)[None]
    step = track([sample, sample], [before, after])
    assert error_db(channel([0], step, 1e-5), 0.4, delays) < PROMISE_DB
    for wrong in (-1, 1):
        assert error_db(channel([0], step, 1e-5), 0.4, np.roll(delays, wrong)) > PROMISE_DB


def test_a_delay_of_2_to_the_24_samples_moves_as_accurately():
    call, calls, longest, slope = 2**16, 260, 2**24, -1e-6
    end = call * calls
    fader = channel([0.5], track([0, end], [longest, longest + slope * end]), phase="none")
    gain = copy.copy(fader).gains(1)[0, 0]
    frequency = 26_213 / call  # so that every call has the same input
    x = tone(frequency, np.arange(call)).astype(np.complex64)
    for first in range(0, end, call):
        y = fader.apply(x)
        if first + call < longest - 100:
            assert not y.any()
        elif first > longest:
            k = first + np.arange(call)
            exact = gain * tone(frequency, k - LATENCY - 0.5 - longest - slope * k)
            assert 20 * np.log10(abs(y - exact).max() / abs(gain)) < PROMISE_DB


@pytest.mark.parametrize("delay", [1000, 1100, 70_000])
def test_a_long_delay_is_exact_on_every_lap_of_its_memory(delay):
    x = noise(4 * delay + 40_000)
    fader = channel([0], track([0], [delay]), phase="none")
    gain = copy.copy(fader).gains(1)[0, 0]
    assert_array_equal(fader.apply(x), np.r_[np.zeros(delay + LATENCY), gain * x][: len(x)])


@st.composite
def moving_tracks(draw):
    """Rows for three paths, with steps, rests, slow drifts and fast sweeps."""
    gaps = draw(st.lists(st.sampled_from([0, 1, 70.5, 1500, 4000]), min_size=1, max_size=5))
    shape = (len(gaps) + 1, *draw(st.sampled_from([(), (3,)])))
    spread = draw(st.sampled_from([0.01, 0.2, 40]))
    values = np.random.default_rng(draw(st.integers(0, 99))).uniform(0, spread, shape)
    return track(np.cumsum([0, *gaps]), values + draw(st.sampled_from([0, 3000])))


@settings(max_examples=25)
@given(
    moved=moving_tracks(),
    doppler=st.sampled_from([1e-6, 1e-5, 1e-3, 0.01]),
    cuts=st.lists(st.integers(0, 12_000), max_size=6).map(sorted),
    n_rx=st.integers(1, 3),
    duplicate=st.sampled_from([copy.copy, lambda fader: pickle.loads(pickle.dumps(fader))]),
)
def test_cuts_copies_and_threads_change_no_bit(moved, doppler, cuts, n_rx, duplicate):
    whole, cut = (
        channel([0, 0.7, 30.2], moved, doppler, alphamu.MimoFader, n_tx=2, n_rx=n_rx, threads=n)
        for n in (1, 2)
    )
    x = noise(24_000).reshape(2, -1)
    pieces = []
    for piece in np.split(x, cuts, axis=1):
        pieces.append(cut.apply(piece))
        cut = duplicate(cut)
    assert_array_equal(np.concatenate(pieces, axis=1), whole.apply(x))
