# SPDX-License-Identifier: GPL-3.0-or-later
"""The delay line: fractional delays, profiles, SIMD targets and chunking."""

import numpy as np
import pytest
from gnuradio import alphamu
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from .delay_lines import CHANGES, FILTERS, GAIN, LATENCY, frozen, impulse
from .rig import noise, run, selective_block, selective_fader

BAND = np.linspace(-0.4, 0.4, 161)


def errors(taps, delay):
    """The worst gain error in dB and group-delay error in samples, over 80% of the band."""
    lags = np.flatnonzero(taps)
    turns = np.exp(-2j * np.pi * np.outer(BAND, lags - delay))
    response = turns @ taps[lags]
    slope = turns @ (taps[lags] * (lags - delay))
    return abs(20 * np.log10(abs(response))).max(), abs((slope / response).real).max()


@pytest.mark.parametrize(
    "delay",
    [*np.linspace(0, 1, 41), 0.499, 0.501, 1e-8, 1e-6, 1 - 1e-6, 1 - 1e-8, 12.5, 65535.5, 65536],
)
def test_one_path_is_flat_and_has_its_delay(delay):
    taps = frozen([delay]).apply(impulse(int(delay) + 50)) / GAIN
    gain_error, delay_error = errors(taps, LATENCY + delay)
    assert gain_error < 0.01
    assert delay_error < 0.006


def test_the_measure_rejects_a_sinc_without_a_window():
    gain_error, delay_error = errors(np.sinc(np.arange(24) - 11.25), 11.25)
    assert gain_error > 0.1
    assert delay_error > 0.01


def test_a_whole_delay_is_exact():
    x = noise(3000)
    y = frozen([7e-6], 3e6).apply(x)
    assert_array_equal(y, np.r_[np.zeros(21 + LATENCY), GAIN * x][: len(x)])


@pytest.mark.parametrize("samp_rate", [1.92e6, 10e6, 30.72e6, 245.76e6])
@pytest.mark.parametrize("by_setter", [False, True])
def test_a_profile_keeps_its_physical_delays(samp_rate, by_setter):
    block = alphamu.selective_channel_cc(2, 1, 0, 5e6 if by_setter else samp_rate, profile="ETU")
    if by_setter:
        run(block, np.zeros(100))
        block.set_samp_rate(samp_rate)
    y, *gains = run(block, impulse(1300), outputs=10).streams
    assert block.latency() == LATENCY

    gains = np.array([gain[0] for gain in gains])
    lags = LATENCY + np.array(block.delays()) * samp_rate
    measured = np.exp(-2j * np.pi * np.outer(BAND, np.arange(len(y)))) @ y
    expected = np.exp(-2j * np.pi * np.outer(BAND, lags)) @ gains
    assert abs(measured - expected).max() < 0.002 * abs(gains).sum()


def test_a_higher_sample_rate_finds_the_input_that_has_already_passed():
    x = noise(200_000)
    changed = frozen([1.0], 10.5)
    changed.apply(x[:150_000])
    changed.set_samp_rate(65535.5)
    assert_array_equal(changed.apply(x[150_000:]), frozen([65535.5]).apply(x)[150_000:])


@pytest.mark.parametrize(
    ("name", "paths", "spread_ns"),
    [
        ("EPA", 7, 43.1),
        ("eva", 9, 356.7),
        ("Etu", 9, 990.9),
        ("tdla30", 12, 30.0),
        ("TDLB100", 12, 100.4),
        ("TdlC300", 12, 300.3),
    ],
)
def test_named_profiles_have_their_delay_spreads(name, paths, spread_ns):
    channel = alphamu.SelectiveFader(2, 1, 0, 1e7, profile=name, window=16)
    delays, powers = np.array(channel.delays()), 10 ** (np.array(channel.powers_db()) / 10)
    assert name.upper() in alphamu.profile_names()
    assert len(delays) == paths
    assert np.sqrt(np.cov(delays, aweights=powers, ddof=0)) * 1e9 == pytest.approx(
        spread_ns, abs=0.05
    )


@pytest.mark.usefixtures("simd_target")
def test_each_simd_target_matches_a_plain_sum_and_any_chunking():
    x = noise(70_001)  # longer than the ring of past samples
    y, *gains = run(selective_block(2.4, 1.3, 1e-3), x, outputs=4).streams
    plain = sum(
        gain * np.convolve(x, taps)[: len(x)] for gain, taps in zip(gains, FILTERS, strict=True)
    )
    assert_allclose(y, plain, rtol=0, atol=5e-6)

    channel = selective_fader(2.4, 1.3, 1e-3)
    pieces = np.split(x, np.cumsum(np.arange(370)))
    assert_array_equal(np.concatenate([channel.apply(piece) for piece in pieces]), y)


@pytest.mark.usefixtures("simd_target")
@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_a_bad_sample_spoils_only_the_outputs_it_reaches(bad):
    paths = {"delays": [0, 100.5], "powers_db": [0, 0], "window": 16}
    x = noise(70_000)
    clean = selective_fader(2, 1, 1e-3, **paths).apply(x)
    x[1000] = bad
    y = selective_fader(2, 1, 1e-3, **paths).apply(x)
    assert np.flatnonzero(y != clean).tolist() == [1000 + LATENCY, *range(1100, 1124)]


@settings(max_examples=40)
@given(
    delays=st.lists(st.floats(0, 3000), min_size=1, max_size=4),
    script=st.lists(st.tuples(CHANGES, st.lists(st.integers(0, 1500), max_size=4)), max_size=4),
    seed=st.integers(0, 2**64 - 1),
)
def test_any_script_gives_the_same_output_in_any_chunks(delays, script, seed):
    options = {"delays": delays, "powers_db": [0] * len(delays), "seed": seed, "window": 16}
    whole, cut = (alphamu.SelectiveFader(2.4, 1.3, 0.01, **options) for _ in range(2))
    for change, lengths in script:
        x = noise(sum(lengths) + 1)
        whole.update(**change)
        cut.update(**change)
        y = whole.apply(x)
        assert np.isfinite(y).all()
        assert_array_equal(
            np.concatenate(
                [cut.apply(piece) for piece in np.split(x, np.cumsum(lengths, dtype=int))]
            ),
            y,
        )
    assert whole.position() == cut.position()


def test_reset_forgets_the_input_and_starts_the_gains_again():
    x = noise(2000)
    channel = selective_fader(2.4, 1.3, 0.01)
    first = channel.apply(x)
    assert channel.position() == 2000
    channel.reset()
    assert channel.position() == 0
    assert_array_equal(channel.apply(x), first)
