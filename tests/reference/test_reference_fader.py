# SPDX-License-Identifier: GPL-3.0-or-later
"""The NumPy engine as a whole: the same statistics as the C++ one, by itself."""

import copy
import inspect
import pickle
import subprocess
import sys

import numpy as np
import pytest
from gnuradio import alphamu
from gnuradio.alphamu import reference
from hypothesis import given
from hypothesis import strategies as st
from scipy import special

from ..engine.checks import SIGMAS, Tally, correlation, correlation_tolerance

OUTAGES = [0.01, 0.1, 0.5, 0.9]


@pytest.mark.parametrize(
    ("method", "mu"), [("rank", 1.3), ("inverse", 0.75), ("classical", 0.5), ("exact", 0.75)]
)
@pytest.mark.parametrize("periods", [1000, pytest.param(5000, marks=pytest.mark.slow)])
def test_statistics_match_the_theory_and_the_cpp_engine(method, mu, periods):
    ours, theirs = (
        Tally.of(make(2.4, mu, 1e-2, method=method), periods, OUTAGES)
        for make in (reference.Fader, alphamu.Fader)
    )
    ours.assert_distribution()
    ours.assert_crossings()
    # Both miss the same short fades, so these compare at every level.
    difference = np.abs(ours.crossings - theirs.crossings)
    both = ours.crossings + theirs.crossings
    assert np.all(difference < ours.rate_tolerance * np.sqrt(ours.fades * both))


def test_clarkes_channel():
    h = reference.Fader(2, 1, 0.1, method="classical").gains(200_000)
    expected = special.j0(2 * np.pi * 0.1 * np.arange(50))
    assert np.abs(correlation(h, h, 50) - expected).max() < correlation_tolerance(2e4)
    assert abs(np.mean(h**2)) < SIGMAS * np.sqrt(2 / 2e4)


@pytest.mark.parametrize("method", ["rank", "exact"])
def test_cuts_and_skips_leave_the_gains_alone(method):
    whole, cut = (reference.Fader(2, 1.3, 1e-2, method=method, window=64) for _ in range(2))
    expected = whole.gains(30_000)
    np.testing.assert_array_equal(np.r_[cut.gains(1), cut.gains(5000)], expected[:5001])
    cut.skip(20_000)
    np.testing.assert_array_equal(cut.gains(4999), expected[25_001:])
    cut.reset()
    np.testing.assert_array_equal(cut.apply(np.full(9, 2)), 2 * expected[:9])


@pytest.mark.parametrize("method", ["rank", "exact"])
def test_changes_do_not_make_the_gain_jump(method):
    fader = reference.Fader(2, 1.3, 1e-6, method=method, window=64)
    pieces = [fader.gains(100)]
    changes = [{"mu": 0.7}, {"alpha": 4}, {"mu": 3}, {"kappa": 2}, {"kappa": np.inf}, {"kappa": 0}]
    for change in [*changes, {"gain_db": -6}, {"doppler": 0}, {"r_hat": 0.2}]:
        fader.update(**change)
        pieces.append(fader.gains(900))
    assert 0 < np.abs(np.diff(np.concatenate(pieces))).max() < 3 / 2048


@pytest.mark.parametrize("method", ["rank", "exact"])
def test_a_copy_continues_the_same_stream(method):
    fader = reference.Fader(2, 1.3, 0.01, method=method, window=64, seed=None, noise_db=-9)
    fader.gains(9000)
    fader.update(mu=2.2, freq_offset=0.1)
    fader.gains(500)
    twins = [copy.copy(fader), copy.deepcopy(fader), pickle.loads(pickle.dumps(fader))]
    expected = fader.apply(np.ones(9000))
    for twin in twins:
        np.testing.assert_array_equal(twin.apply(np.ones(9000)), expected)


def test_the_repr_builds_the_same_fader():
    fader = reference.Fader(2, 1.5, 0.01, method="classical", kappa=2)
    text = "reference.Fader(alpha=2.0, mu=1.5, doppler=0.01, method='classical', kappa=2.0)"
    assert repr(fader) == text
    np.testing.assert_array_equal(eval(text).gains(9), fader.gains(9))


def test_arguments_go_by_name_and_bad_ones_change_nothing():
    fader = reference.Fader(2, 1, 0.01)
    fader.set_alpha(alpha=3)
    with pytest.raises(ValueError, match="mu must be"):
        fader.update(alpha=4, mu=0)
    with pytest.raises(TypeError, match="did you mean 'kappa'"):
        fader.update(kapa=1)
    with pytest.raises(TypeError, match="no argument 'seed'"):
        fader.update(seed=1)
    assert (fader.alpha(), fader.mu()) == (3, 1)


def test_it_has_the_cpp_faders_methods():
    public = [name for name in dir(alphamu.Fader) if not name.startswith("_")]
    assert [name for name in public if not hasattr(reference.Fader, name)] == []
    ours, theirs = reference.Fader(2, 1, 0), alphamu.Fader(2, 1, 0)
    for name in inspect.signature(reference.Fader).parameters:
        assert getattr(ours, name)() == getattr(theirs, name)()


def test_it_runs_with_the_extension_emptied():
    code = """
import sys, unittest.mock
extension = unittest.mock.Mock(__version__="")
sys.modules["gnuradio.alphamu.alphamu_python"] = extension
from gnuradio.alphamu import reference
for method in ("rank", "exact"):
    assert reference.Fader(2, 1.3, 0.01, method=method).gains(10).all()
assert extension.mock_calls == []
"""
    subprocess.run([sys.executable, "-c", code], check=True)


@given(
    st.lists(st.tuples(st.integers(-3, 3) | st.floats(allow_nan=False), st.floats(allow_nan=False)))
)
def test_rank_match_agrees_with_the_cpp_one(pairs):
    order, samples = np.array(pairs, float).reshape(-1, 2).T
    matched = reference.rank_match(order, samples)
    np.testing.assert_array_equal(matched[np.argsort(order, kind="stable")], np.sort(samples))
    np.testing.assert_array_equal(alphamu.rank_match(order, samples), matched)


@pytest.mark.parametrize("match", [reference.rank_match, alphamu.rank_match])
def test_rank_match_breaks_ties_by_position_and_refuses_what_has_no_order(match):
    assert list(match([5, 1, 5, 0], [40, 30, 20, 10])) == [30, 20, 40, 10]
    for order, samples in [([1, 2], [1]), ([1, np.nan], [1, 2]), ([1, 2], [np.nan, 2])]:
        with pytest.raises(ValueError, match=r"length|NaN"):
            match(order, samples)
