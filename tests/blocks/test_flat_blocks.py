# SPDX-License-Identifier: GPL-3.0-or-later
"""The flat blocks are the Fader's stream, whatever the scheduler does."""

import numpy as np
import pytest
from gnuradio import alphamu
from numpy.testing import assert_allclose, assert_array_equal

from .rig import SOURCES, noise, run, twin

FLAT = [*SOURCES, alphamu.fading_channel_cc]


@pytest.mark.parametrize("make", FLAT)
@pytest.mark.parametrize(("longest_call", "n"), [(1, 1500), (61, 20_000), (None, 50_001)])
@pytest.mark.parametrize("doppler", [1e-5, 0.03])
def test_block_equals_fader_however_it_is_cut(make, longest_call, n, doppler):
    x = noise(n)
    _, expected = twin(make, 2.4, 1.3, doppler, seed=5, window=64)
    result = run(make(2.4, 1.3, doppler, seed=5, window=64), x, longest_call=longest_call)
    assert_array_equal(result.signal, expected(x))


@pytest.mark.parametrize("make", FLAT)
@pytest.mark.parametrize(
    "option",
    [
        {"r_hat": 3.0},
        {"seed": 2**64 - 1},
        {"method": "inverse"},
        {"method": "exact"},
        {"mixture": "once"},
        {"window": 32},
        {"spectrum": "flat"},
        {"spectrum": "gaussian"},
    ],
    ids=str,
)
def test_each_option_reaches_the_engine(make, option):
    x = noise(8000)
    output = run(make(2.4, 1.3, 40, 1000, **option), x).signal
    assert_array_equal(output, twin(make, 2.4, 1.3, 40, 1000, **option)[1](x))
    assert not np.array_equal(output, twin(make, 2.4, 1.3, 40, 1000)[1](x))


def test_no_phase_gives_the_envelope():
    x = noise(5000)
    gains = run(alphamu.fading_source_c(2, 1.5, 0.01, method="classical", phase="none"), x).signal
    envelope = run(alphamu.fading_source_f(2, 1.5, 0.01, method="classical"), x).signal
    assert not gains.imag.any()
    assert_allclose(gains.real, envelope, rtol=1e-5)


def test_second_output_carries_the_gains_that_were_applied():
    x = noise(30_000)
    y, gains = run(alphamu.fading_channel_cc(2.4, 1.3, 1e-3), x, outputs=2).streams
    assert_array_equal(gains, alphamu.Fader(2.4, 1.3, 1e-3).gains(len(x)))
    assert_array_equal(y, run(alphamu.fading_channel_cc(2.4, 1.3, 1e-3), x).signal)
    assert_allclose(y, gains.astype(complex) * x, rtol=3e-7)


def test_a_drawn_seed_repeats_the_run():
    x = noise(1000)
    block = alphamu.fading_channel_cc(2.4, 1.3, 0.01, seed=None)
    assert block.seed() != alphamu.fading_channel_cc(2.4, 1.3, 0.01, seed=None).seed()
    again = alphamu.Fader(2.4, 1.3, 0.01, seed=block.seed())
    assert_array_equal(run(block, x).signal, again.apply(x))


def test_a_nan_spoils_only_its_own_sample():
    x = noise(5000)
    clean = alphamu.Fader(2.4, 1.3, 0.01).apply(x)
    x[[0, 1234]] = np.nan
    y = run(alphamu.fading_channel_cc(2.4, 1.3, 0.01), x).signal
    assert np.flatnonzero(y != clean).tolist() == [0, 1234]
