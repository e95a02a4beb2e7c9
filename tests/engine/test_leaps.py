# SPDX-License-Identifier: GPL-3.0-or-later
"""Correlated links refill together after a leap, and that changes none of their gains."""

import copy

import numpy as np
from gnuradio.alphamu import MimoFader
from hypothesis import given, settings
from hypothesis import strategies as st

CHANNELS = st.fixed_dictionaries(
    {
        "mu": st.sampled_from([0.3, 1.05, 2.5, 4.3]),
        "method": st.sampled_from(["rank", "rank", "inverse"]),
        "window": st.sampled_from([16, 333, 2048]),
        "n_tx": st.integers(1, 3),
        "threads": st.integers(1, 2),
    }
)


def twins(options, new_mu):
    """Two faders in the same state, which have run and may have changed their mu."""
    pair = [MimoFader(2, doppler=0.4, correlation="medium", **options) for _ in range(2)]
    for fader in pair:
        fader.gains(10)
        fader.set_mu(new_mu or options["mu"])
    return pair


@settings(max_examples=40)
@given(
    CHANNELS,
    st.sampled_from([None, 1.7]),
    st.lists(st.tuples(st.integers(0, 20_000), st.booleans()), min_size=1, max_size=3),
)
def test_skips_and_copies_land_on_the_unbroken_stream(options, new_mu, leaps):
    steady, leaping = twins(options, new_mu)
    for length, copied in leaps:
        leaping.skip(length)
        leaping = copy.copy(leaping) if copied else leaping
        np.testing.assert_array_equal(leaping.gains(300), steady.gains(length + 300)[..., length:])


@settings(max_examples=20)
@given(CHANNELS, st.sampled_from([None, 1.7]), st.integers(8, 4000))
def test_long_steps_land_on_the_unbroken_stream(options, new_mu, step):
    steady, stepping = twins(options, new_mu)
    n = 40_000 // step
    # A step's times are rounded otherwise than a frame's.
    np.testing.assert_allclose(
        stepping.gains(n, step), steady.gains(n * step)[..., ::step], rtol=0, atol=2e-3
    )
