# SPDX-License-Identifier: GPL-3.0-or-later
"""The presets against the standards' formulas and against geometry, between their rows too."""

import numpy as np
import pytest
from gnuradio.alphamu import tracks
from numpy.testing import assert_allclose, assert_array_equal

C, EARTH, GM = 299_792_458, 6371e3, 3.986e14
HERTZ, SECONDS, DECIBELS = 1e-3, 1e-11, 1e-4


def inside_each_interval(track):
    shares = np.random.default_rng(1).random(len(track.time) - 1)
    return track.time[:-1] + shares * np.diff(track.time)


@pytest.mark.parametrize(
    ("spacing", "distance", "kmh", "doppler"),
    [(300, 2, 300, 750), (1000, 50, 350, 1340), (300, 2, 300, 1150), (1e5, 0.01, 30, 100)],
)
def test_the_train_follows_3gpps_two_branches(spacing, distance, kmh, doppler):
    speed = kmh / 3.6
    track = tracks.high_speed_train(doppler, speed, spacing, distance)
    t = inside_each_interval(track)
    x = np.where(t <= spacing / speed, spacing / 2 - speed * t, speed * t - 1.5 * spacing)
    expected = doppler * x / np.sqrt(distance**2 + x**2)
    assert np.abs(np.interp(t, track.time, track.freq_offset) - expected).max() < HERTZ
    assert (track.repeat, track.delay, track.gain_db) == (True, None, None)
    assert track.time[[0, -1]] == pytest.approx([0, 2 * spacing / speed])


@pytest.mark.parametrize("rate", [0.04, 0.13])
def test_the_moving_delay_is_one_period_of_a_sine(rate):
    track = tracks.moving_delay(10e-6, rate)
    t = inside_each_interval(track)
    error = np.interp(t, track.time, track.delay) - 5e-6 * (1 + np.sin(rate * t))
    assert np.abs(error).max() < SECONDS
    assert track.repeat and track.time[-1] == pytest.approx(2 * np.pi / rate)


@pytest.mark.parametrize("seed", range(8))
def test_birth_and_death_take_turns_and_never_meet_even_across_the_repeat(seed):
    track = tracks.birth_death(seed)
    assert_allclose(track.time[::2], 0.191 * np.arange(4096))
    assert_array_equal(track.time[1:-1:2], track.time[2::2])
    assert_array_equal(track.delay[::2], track.delay[1::2])
    places = np.rint(track.delay[::2] * 1e6)
    assert_allclose(track.delay[::2], places * 1e-6)
    assert set(places.ravel()) == set(range(11))
    assert np.all(places[:, 0] != places[:, 1])
    moved = np.roll(places, -1, axis=0) != places
    assert not moved[1::2, 0].any() and not moved[::2, 1].any()
    # One of the ten free places is the path's own.
    assert moved.sum() == pytest.approx(0.9 * 4096, abs=4.5 * np.sqrt(0.09 * 4096))
    assert_allclose(2 * 10 ** (track.gain_db / 10), 1)
    assert track.repeat and track == tracks.birth_death(seed) != tracks.birth_death(seed + 1)


def test_a_satellite_overhead_has_the_known_figures():
    track = tracks.satellite_pass(600e3, 2.4884e9)
    assert track.freq_offset[[0, -1]] == pytest.approx([57.36e3, -57.36e3], abs=5)
    assert track.delay[0] == pytest.approx(9.44e-3, abs=5e-6)
    assert np.diff(track.delay)[0] / track.time[1] == pytest.approx(-23.05e-6, abs=5e-9)
    assert (track.delay.min(), track.gain_db.max()) == (pytest.approx(600e3 / C), 0)
    # The carrier's phase is the delay's, although only its frequency is in the table.
    turns = np.cumsum(np.diff(track.time) * (track.freq_offset[1:] + track.freq_offset[:-1]) / 2)
    assert np.abs(turns + 2.4884e9 * (track.delay[1:] - track.delay[0])).max() < 0.1


@pytest.mark.parametrize(("altitude", "highest", "lowest"), [(550e3, 40, 10), (8062e3, 75, 0)])
def test_a_satellite_pass_agrees_with_positions_in_space(altitude, highest, lowest):
    track = tracks.satellite_pass(altitude, 2e9, max_elevation=highest, min_elevation=lowest)
    orbit, up = EARTH + altitude, np.radians(highest)
    # The station stands on the z axis, and looks along y at the top of the pass.
    station, sight = np.array([0, 0, EARTH]), np.array([0, np.cos(up), np.sin(up)])
    nearest = np.roots([1, 2 * station @ sight, EARTH**2 - orbit**2]).max()
    top, along, rate = station + nearest * sight, np.array([orbit, 0, 0]), np.sqrt(GM / orbit**3)
    t = np.r_[0, inside_each_interval(track), track.time[-1]]
    angle = rate * (t - t[-1] / 2)[:, None]
    ray = top * np.cos(angle) + along * np.sin(angle) - station
    velocity = rate * (along * np.cos(angle) - top * np.sin(angle))
    distance = np.linalg.norm(ray, axis=1)
    assert_allclose(np.degrees(np.arcsin(ray[:, 2] / distance))[[0, -1]], lowest, atol=1e-9)
    shift = -2e9 / C * np.sum(ray * velocity, axis=1) / distance
    amplitude = np.interp(t, track.time, 10 ** (track.gain_db / 20))
    assert np.abs(np.interp(t, track.time, track.delay) - distance / C).max() < SECONDS
    assert np.abs(np.interp(t, track.time, track.freq_offset) - shift).max() < HERTZ
    assert np.abs(20 * np.log10(amplitude * distance / nearest)).max() < DECIBELS


@pytest.mark.parametrize(("ppm", "delay"), [(20, [2e-3, 0]), (-20, [0, 2e-3])])
def test_a_fast_clock_gains_time_and_raises_the_carrier(ppm, delay):
    track = tracks.clock_offset(ppm, 1e9, 100)
    assert_allclose(
        [track.time, track.delay, track.freq_offset], [[0, 100], delay, [ppm * 1e3] * 2]
    )


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: tracks.satellite_pass(600, 2e9), "altitude"),
        (lambda: tracks.satellite_pass(6e5, 2e9, max_elevation=9, min_elevation=9), "never rises"),
        (lambda: tracks.high_speed_train(750, 0, 300, 2), "speed"),
        (lambda: tracks.moving_delay(np.nan, 1), "span"),
        (lambda: tracks.clock_offset(20, 1e9, -1), "duration"),
        (lambda: tracks.birth_death(-1), "seed"),
    ],
)
def test_bad_arguments_are_named(call, words):
    with pytest.raises(ValueError, match=words):
        call()
