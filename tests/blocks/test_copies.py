# SPDX-License-Identifier: GPL-3.0-or-later
"""repr, copy and pickle of the faders."""

import copy
import functools
import pickle
import threading

import numpy as np
import pytest
from gnuradio import alphamu
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from .rig import PATHS, noise, selective_fader

mimo_fader = functools.partial(alphamu.MimoFader, n_tx=1, correlation="medium", **PATHS)
FADERS = [alphamu.Fader, selective_fader, mimo_fader]
COPIERS = [copy.copy, copy.deepcopy, lambda fader: pickle.loads(pickle.dumps(fader))]
CHANGES = st.fixed_dictionaries(
    {},
    optional={
        "alpha": st.floats(0.5, 8),
        "mu": st.floats(0.6, 5),
        "doppler": st.sampled_from([0, 1e-4, 0.02]),
        "samp_rate": st.floats(1, 20),
        "kappa": st.sampled_from([0, 3, np.inf]),
        "freq_offset": st.floats(-0.5, 0.5),
        "gain_db": st.floats(-20, 0),
        "noise_db": st.none() | st.floats(-30, 0),
        "shadow_db": st.sampled_from([0, 6]),
        "track": st.sampled_from([None, alphamu.Track([0, 900], gain_db=[0, -9], phase=[1, 3])]),
    },
)


def faded(fader, n):
    return fader.apply(noise(n)[None] if isinstance(fader, alphamu.MimoFader) else noise(n))


@settings(max_examples=60)
@given(
    st.sampled_from(FADERS),
    st.sampled_from(COPIERS),
    st.sampled_from(["rank", "inverse", "exact"]),
    st.lists(st.tuples(st.integers(0, 3000), CHANGES), max_size=4),
    st.integers(0, 3000),
    CHANGES,
)
def test_a_copy_goes_on_with_the_same_stream(make, copier, method, script, last, later):
    method = "inverse" if make is mimo_fader and method == "exact" else method
    fader = make(2.4, 1.3, 0.01, method=method, window=16, seed=5)
    for n, change in script:
        faded(fader, n)
        fader.update(**change)
    faded(fader, last)
    other = copier(fader)
    assert (repr(other), other.position()) == (repr(fader), fader.position())
    for _ in range(2):
        assert_array_equal(faded(other, 2500), faded(fader, 2500))
        other.update(**later)
        fader.update(**later)


@pytest.mark.parametrize("copier", COPIERS)
def test_a_drawn_seed_and_a_profiles_new_powers_are_copied(copier):
    fader = alphamu.SelectiveFader(2, 1, 300, 1e6, profile="TDL-D", delay_spread=1e-6, seed=None)
    faded(fader, 100)
    fader.set_powers_db(-np.arange(len(fader.delays())))
    assert_array_equal(faded(copier(fader), 3000), faded(fader, 3000))


def test_a_copy_has_the_parameters_of_the_moment_of_its_state():
    fader, done = alphamu.Fader(2, 1, 0, kappa=np.inf), threading.Event()

    def toggle():
        while not done.is_set():
            fader.update(gain_db=-40, samp_rate=100, freq_offset=30)
            fader.update(gain_db=0, samp_rate=1, freq_offset=0)

    setter = threading.Thread(target=toggle)
    setter.start()
    try:
        copies = [copy.copy(fader) for _ in range(100)]
    finally:
        done.set()
        setter.join()
    for each in copies:
        each.skip(5000)
        assert 20 * np.log10(abs(each.gains(1)[0])) == pytest.approx(each.gain_db(), abs=1e-3)


def test_a_state_brings_its_own_live_parameters():
    fader, other = alphamu.Fader(3, 2.5, 0.02, gain_db=-7), alphamu.Fader(2, 1, 0.01)
    fader.gains(100)
    other.gains(999)
    other._restore(fader._state())
    assert repr(other) == repr(fader)
    assert_array_equal(other.gains(3000), fader.gains(3000))


class Named(alphamu.Fader):
    pass


def test_a_subclass_keeps_its_type_and_attributes():
    fader = Named(2, 1, 0.01)
    fader.name = "uplink"
    other = pickle.loads(pickle.dumps(fader))
    assert (type(other), other.name) == (Named, "uplink")


@pytest.mark.parametrize("make", FADERS)
@pytest.mark.parametrize("spoil", [lambda s: s[:-1], lambda s: s + b"0", lambda s: b"\xff" + s[1:]])
def test_a_state_of_another_shape_is_refused(make, spoil):
    rebuild, (*parts, state), _ = make(2, 1, 0.01).__reduce__()
    with pytest.raises(ValueError, match="state"):
        rebuild(*parts, spoil(state))


@pytest.mark.parametrize(
    "call",
    [
        "Fader(alpha=2.4, mu=1.3, doppler=0.01)",
        "Fader(alpha=2.0, mu=1.0, doppler=70.0, samp_rate=1000000.0, seed=7, kappa=3.0)",
        "SelectiveFader(alpha=2.0, mu=[1.0, 2.0], doppler=0.0, delays=[0.0, 2.5], "
        "powers_db=[0.0, -3.0])",
        "SelectiveFader(alpha=2.0, mu=1.0, doppler=5.0, samp_rate=1000000.0, profile='TDL-E', "
        "delay_spread=1e-07)",
        "MimoFader(alpha=2.0, mu=1.0, doppler=0.01, n_rx=4, correlation='high')",
        "MimoFader(alpha=2.0, mu=1.0, doppler=0.01, n_tx=1, los_matrix=[[1j], [(1+0j)]])"
        ".reciprocal()",
        "SelectiveFader(alpha=2.0, mu=1.0, doppler=1.0, samp_rate=8000.0, profile='CCIR520-Poor')",
        "SelectiveFader(alpha=2.0, mu=1.0, doppler=1.0, samp_rate=8000.0, profile='CCIR520-Poor', "
        "spectrum='jakes')",
    ],
)
def test_repr_is_the_call_that_makes_the_fader(call):
    assert repr(eval(call, vars(alphamu))) == call
