# SPDX-License-Identifier: GPL-3.0-or-later
"""`Track` as a value: what it accepts, and that it cannot change."""

import copy
import pickle
import subprocess
import sys
import warnings

import numpy as np
import pytest
from gnuradio import alphamu
from gnuradio.alphamu import Track
from gnuradio.alphamu.parameters import LIMITS
from numpy.testing import assert_allclose, assert_array_equal

INF, NAN = np.inf, np.nan


def example(**changes):
    columns = {"gain_db": [0, -INF, -3], "delay": [[0, 1e-6]] * 3, "repeat": True}
    return Track([0, 1, 2.5], **columns | changes)


def test_columns_come_back_as_given_and_cannot_be_changed():
    given = np.array([0.0, -6.0, -3.0])
    track = example(gain_db=given)
    given[0] = 9
    assert_array_equal(track.gain_db, [0, -6, -3])
    assert (track.delay.shape, track.phase, track.repeat) == ((3, 2), None, True)
    with pytest.raises(ValueError, match="read-only"):
        track.time[0] = 1
    with pytest.raises(ValueError, match="WRITEABLE"):
        track.time.flags.writeable = True
    with pytest.raises(AttributeError):
        track.time = [1, 2, 3]


def test_equal_tracks_compare_and_hash_alike():
    track = example()
    twins = [example(), Track(**track.columns()), copy.deepcopy(track)]
    assert {track, *twins, pickle.loads(pickle.dumps(track))} == {track}
    changes = [{"repeat": False}, {"gain_db": None}, {"gain_db": [0, -INF, -4]}, {"phase": [0] * 3}]
    for change in [*changes, {"gain_db": [[0, 0], [-INF, -INF], [-3, -3]]}]:
        assert example(**change) != track
    assert track != "track.csv"


def test_the_repr_is_short():
    assert repr(example()) == "<Track: 3 rows from 0 to 2.5 s, gain_db, delay[2], repeating>"


@pytest.mark.parametrize(
    ("time", "columns", "words"),
    [
        ([0, 2, 1], {"phase": [0, 0, 0]}, "time.*row 2|row 2.*time"),
        ([0, NAN], {"phase": [0, 0]}, "time.*row 1|row 1.*time"),
        ([0, INF], {"phase": [0, 0]}, "time.*row 1|row 1.*time"),
        ([0, 1], {"gain_db": [0, NAN]}, "gain_db.*row 1|row 1.*gain_db"),
        ([0, 1], {"gain_db": [INF, 0]}, "gain_db.*row 0|row 0.*gain_db"),
        ([0, 1], {"gain_db": [0, 9000]}, "gain_db.*row 1|row 1.*gain_db"),
        ([0, 1], {"delay": [[0, 0], [0, -1e-9]]}, "delay.*row 1|row 1.*delay"),
        ([0, 1], {"freq_offset": [0, -INF]}, "freq_offset.*row 1|row 1.*freq_offset"),
        ([0, 1], {"phase": [0, 0, 0]}, "phase"),
        ([0, 1], {"phase": np.zeros((2, 2, 2))}, "phase"),
        ([0, 1], {"phase": np.zeros((2, 0))}, "phase"),
        ([0, 1], {"delay": np.zeros((2, 1, 1, 2))}, "delay"),
        ([0, 1], {"delay": np.zeros((2, 2)), "phase": np.zeros((2, 3))}, "paths"),
        ([0, 1], {"phase": np.ma.masked_equal([1, 0], 0)}, "phase has no value in row 1"),
        ([0, 1], {"gain_db": -3}, "gain_db needs a value for each row"),
        ([[0, 1]], {"phase": [0, 0]}, "time"),
        ([], {"phase": []}, "row"),
        ([1, 1], {"phase": [0, 1], "repeat": True}, "repeat"),
    ],
)
def test_a_bad_table_is_refused_with_its_row_or_column(time, columns, words):
    with pytest.raises(ValueError, match=words):
        Track(time, **columns)


@pytest.mark.parametrize(
    ("columns", "words"),
    [({"gain_db": [1j, 1]}, "from_cir"), ({"delay": "01"}, "delay"), ({"repeat": "no"}, "repeat")],
)
def test_a_wrong_type_is_refused(columns, words):
    with pytest.raises(TypeError, match=words):
        Track([0, 1], **columns)


def test_a_track_past_the_limit_is_refused_before_it_is_copied():
    with pytest.raises(ValueError, match=f"{LIMITS['max_track_values']:,} numbers"):
        Track(np.broadcast_to(0.0, 2**40))


def test_a_channel_takes_a_track_or_its_file_and_gives_it_back(tmp_path):
    track, path = Track([0, 1], gain_db=[0, -6]), tmp_path / "a.csv"
    track.write(path)
    for given in (track, path, str(path)):
        assert alphamu.Fader(2, 1, 0, track=given).track() == track
    assert alphamu.Fader(2, 1, 0).track() is None
    with pytest.raises(TypeError, match="track must be a Track"):
        alphamu.Fader(2, 1, 0, track=[0, 1])


def test_a_flowgraph_with_a_track_does_not_wait_for_scipy(tmp_path):
    code = """
import sys
from gnuradio import alphamu
alphamu.tracks.high_speed_train(750, 83, 300, 2).write("train.csv")
alphamu.fading_channel_cc(2, 1, 0, 1e6, track="train.csv")
assert "scipy" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", code], check=True, cwd=tmp_path)


def test_impulse_responses_become_gain_phase_and_delay():
    track = Track.from_cir([0, 1], [[1, 0.1j], [-10, 0.1j]], [0, 2e-6])
    assert_allclose(track.gain_db, [[0, -20], [20, -20]])
    assert_allclose(track.phase, [[0, np.pi / 2], [np.pi, np.pi / 2]])
    assert_array_equal(track.delay, [[0, 2e-6]] * 2)


def test_an_absent_path_is_silent_and_never_sweeps_while_it_can_be_heard():
    tau = np.array([[-1, 3, -1, -1, 5, -1, 7, -1], [-1] * 8]).T
    track = Track.from_cir(range(8), np.exp(0.1j * tau), tau)
    assert_array_equal(track.time, [0, 1, 2, 3, 4, 5, 5, 6, 7])
    assert_array_equal(track.delay[:, 0], [3, 3, 3, 5, 5, 5, 7, 7, 7])
    assert_allclose(track.phase, track.delay / 10)
    assert_array_equal(np.argwhere(track.gain_db > -INF), [[1, 0], [4, 0], [7, 0]])


def test_rows_that_are_too_far_apart_get_a_warning():
    time, shifts = np.arange(50.0), np.linspace(-1, 1, 12)
    with pytest.warns(UserWarning, match="closer together") as caught:
        Track.from_cir(time, np.exp(2j * np.pi * np.outer(time, 3.3 * shifts)), 0 * shifts)
    assert caught[0].filename == __file__
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        Track.from_cir(time, np.exp(2j * np.pi * np.outer(time, 0.3 * shifts)), 0 * shifts)


@pytest.mark.parametrize(
    ("a", "tau", "words"),
    [
        (np.ones((3, 2)), [0, 0], "each of the 2 times"),
        (np.ones((1, 2, 1, 2, 3, 2)), [0, 0, 0], "moveaxis"),
        (np.ones((2, 2, 2, 3)), np.zeros((2, 2)), r"tau must have the shape \(3,\) or \(2, 3\)"),
        ([[1], [NAN]], [0], "a must be finite, but row 1"),
        ([[1], [1]], [[0], [NAN]], "tau must be finite, but row 1"),
    ],
)
def test_bad_impulse_responses_are_refused(a, tau, words):
    with pytest.raises(ValueError, match=words):
        Track.from_cir([0, 1], a, tau)
