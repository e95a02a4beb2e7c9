# SPDX-License-Identifier: GPL-3.0-or-later
"""A seed and a script of changes give the same bits however the stream is cut."""

import numpy as np
import pytest
from gnuradio.alphamu import Fader
from gnuradio.alphamu.parameters import EXACT_MIN_MU
from hypothesis import given, settings
from hypothesis import strategies as st

alphas = st.floats(0.1, 50)
mus = st.floats(EXACT_MIN_MU, 6) | st.sampled_from([0.5, 1, 1.5, 4.5])
dopplers = st.sampled_from([0, 1e-9, 1e-5, 3e-4, 1e-3, 7e-3, 0.09, 0.5])
options = st.fixed_dictionaries(
    {
        "seed": st.integers(0, 2**64 - 1),
        "method": st.sampled_from(["rank", "inverse", "exact"]),
        "phase": st.sampled_from(["uniform", "none", "rayleigh"]),
        "mixture": st.sampled_from(["stream", "once"]),
        "window": st.sampled_from([16, 101, 2048]),
        "spectrum": st.sampled_from(["jakes", "flat", "gaussian"]),
    }
)
changes = st.fixed_dictionaries(
    {},
    optional={
        "alpha": alphas,
        "mu": mus,
        "doppler": dopplers,
        "r_hat": st.none() | st.floats(0.1, 9),
        "kappa": st.sampled_from([0, 0, 0.2, 40, np.inf]),
        "freq_offset": st.sampled_from([0, 2e-5, -3e-4]) | st.floats(-0.5, 0.5),
        "gain_db": st.floats(-60, 20),
    },
)
lengths = st.integers(0, 70) | st.integers(0, 9000)
pieces = st.lists(st.tuples(st.sampled_from(["gains", "skip", "apply"]), lengths), max_size=5)


@settings(max_examples=150)
@given(alphas, mus, dopplers, options, st.lists(st.tuples(pieces, changes), min_size=1, max_size=8))
def test_any_cut_and_any_skip_give_the_same_bits(alpha, mu, doppler, options, script):
    whole, cut = (Fader(alpha, mu, doppler, **options) for _ in range(2))
    for requests, change in script:
        expected = whole.gains(sum(n for _, n in requests))
        assert np.isfinite(expected).all()
        for call, n in requests:
            if call == "skip":
                cut.skip(n)
            else:
                got = cut.gains(n) if call == "gains" else cut.apply(np.ones(n, np.complex64))
                np.testing.assert_array_equal(got, expected[:n])
            expected = expected[n:]
        whole.update(**change)
        cut.update(**change)
    np.testing.assert_array_equal(cut.gains(3000), whole.gains(3000))


@pytest.mark.parametrize("mu", [0.3, 0.75, 1.3, 12.6])
@pytest.mark.parametrize("window", [16, 2048, 2729])
def test_a_skip_over_many_blocks_lands_on_the_same_bits(mu, window):
    expected = Fader(2, mu, 0.1, window=window).gains(400_000)
    fader = Fader(2, mu, 0.1, window=window)
    for start in (7_001, 60_000, 130_313, 380_000):
        fader.skip(start - fader.position())
        np.testing.assert_array_equal(fader.gains(20_000), expected[start : start + 20_000])


def test_reset_starts_over_with_the_present_parameters():
    fader = Fader(2, 1, 1e-2, seed=5)
    fader.gains(1000)
    fader.update(alpha=3, mu=1.3)
    fader.reset()
    np.testing.assert_array_equal(fader.gains(5000), Fader(3, 1.3, 1e-2, seed=5).gains(5000))


@pytest.mark.parametrize(("method", "n"), [("rank", 2**61), ("exact", 2**40)])
def test_a_skip_past_the_limits_is_refused_and_changes_nothing(method, n):
    fader = Fader(2, 1.3, 1e-2, method=method)
    with pytest.raises(ValueError, match="n must"):
        fader.skip(n)
    assert fader.position() == 0
