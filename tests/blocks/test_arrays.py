# SPDX-License-Identifier: GPL-3.0-or-later
"""Gains at every step-th sample, and the frequency response made of them."""

import copy

import numpy as np
import pytest
from gnuradio import alphamu
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from .rig import PATHS, noise, selective_fader, tolerance

#: docs/reference/engine.md allows the knots 4e-4 of a gain, which is rarely above 2.5.
KNOTS = 1e-3


def mimo_fader(*args, **options):
    return alphamu.MimoFader(*args, **(PATHS | {"n_rx": 3, "correlation": "medium"} | options))


FADERS = [alphamu.Fader, selective_fader, mimo_fader]
COURSE = {
    "shadow_db": 2,
    "shadow_periods": 5,
    "freq_offset": 0.013,
    "track": alphamu.Track([0, 9000], gain_db=[-3, -9], freq_offset=[0, 0.1], phase=[0, 2]),
}


@pytest.mark.parametrize("make", FADERS)
@pytest.mark.parametrize("step", [2, 8, 137, 5000])
@pytest.mark.parametrize("options", [{}, COURSE, {"method": "exact", "mu": 1.5, "doppler": 0.02}])
def test_a_step_picks_from_all_the_gains(make, step, options):
    fader = make(**({"alpha": 2.4, "mu": 1.3, "doppler": 3e-4} | options))
    fader.gains(77)
    fader.set_alpha(2)  # so that a ramp is under way
    other, n = copy.copy(fader), 20_000 // step
    assert_allclose(fader.gains(n, step), other.gains(n * step)[..., ::step], atol=KNOTS)
    assert fader.position() == other.position()
    assert_array_equal(fader.gains(100), other.gains(100))


@settings(max_examples=25)
@given(
    st.sampled_from(FADERS),
    st.sampled_from([1, 3, 50, 1096, 10**7]),
    st.lists(st.integers(0, 300), min_size=1, max_size=4),
)
def test_cuts_change_no_bit(make, step, counts):
    frequencies = np.linspace(-0.4, 0.4, 67)
    whole, cut = (make(2.4, 1.3, 1e-4, method="inverse", **COURSE) for _ in range(2))
    pieces = [cut.gains(n, step) for n in counts]
    assert_array_equal(np.concatenate(pieces, -1), whole.gains(sum(counts), step=step))
    pieces = [cut.frequency_response(frequencies, n, step) for n in counts]
    assert_array_equal(
        np.concatenate(pieces, -2), whole.frequency_response(frequencies, sum(counts), step)
    )


def test_threads_change_no_bit():
    """The call is large enough for both its gains and its sums to be shared."""
    one, two = (mimo_fader(2, 1.3, 1e-4, threads=k, **COURSE) for k in (1, 2))
    frequencies = np.linspace(-0.5, 0.5, 2000)
    assert_array_equal(*(each.frequency_response(frequencies, 256, 999) for each in (one, two)))


@pytest.mark.usefixtures("simd_target")
@pytest.mark.parametrize("moving", [False, True])
def test_the_response_sums_the_paths_at_their_delays(moving):
    n, step, frequencies = 300, 40, np.linspace(-0.5, 0.5, 131)
    ends = 1e6 + np.array([[0, 5, 0], [3, 1, 9]])
    track = alphamu.Track([0, n * step], delay=ends) if moving else None
    fader = mimo_fader(2, 1, 1e-3, track=track)
    added = np.linspace(*ends, n, endpoint=False) * moving
    turns = (added + PATHS["delays"])[:, :, None] * frequencies
    gains = copy.copy(fader).gains(n, step)
    expected = np.einsum("rtpn,npf->rtnf", gains, np.exp(-2j * np.pi * turns))
    assert_allclose(fader.frequency_response(frequencies, n, step), expected, atol=1e-5)


def test_the_shapes():
    flat = alphamu.Fader(2, 1, 0.01)
    gains = copy.copy(flat).gains(5, 9)
    assert_array_equal(flat.frequency_response([0, 0.3], n=5, step=9), np.c_[gains, gains])
    assert selective_fader(2, 1, 0.01).frequency_response([0.1], 4).shape == (4, 1)
    assert mimo_fader(2, 1, 0.01).frequency_response([], 4).shape == (3, 2, 4, 0)
    assert mimo_fader(2, 1, 0.01).frequency_response([0], 0).shape == (3, 2, 0, 1)


def test_silence_passes_through_the_delay_line():
    fader = selective_fader(2, 1, 0.01)
    fader.apply(noise(100))
    fader.frequency_response([0], 5, 10)
    assert not fader.apply(np.zeros(50)).any()


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda f: f.gains(5, 0), ValueError, "^step must"),
        (lambda f: f.gains(5, 1.5), ValueError, "^step must"),
        (lambda f: f.gains(5, 2**59), ValueError, "^step must"),
        (lambda f: f.gains(5, stride=2), TypeError, "did you mean 'step'"),
        (lambda f: f.gains(), TypeError, "needs n"),
        (lambda f: f.frequency_response([np.nan], 5), ValueError, "^frequencies"),
        (lambda f: f.frequency_response([2.4e9], 5), ValueError, "counted from the carrier"),
        (lambda f: f.frequency_response([1j], 5), TypeError, "^frequencies"),
        (lambda f: f.frequency_response(0.1, 5), ValueError, "one-dimensional"),
        (lambda f: f.frequency_response(np.zeros(10**6), 10**9), ValueError, "^n must"),
    ],
)
def test_a_bad_call_is_explained_and_moves_nothing(call, error, words):
    fader = selective_fader(2, 1, 0.01)
    with pytest.raises(error, match=words):
        call(fader)
    assert fader.position() == 0


@pytest.mark.parametrize("periods_a_symbol", [0.01, 0.05])
def test_ofdm_through_apply_differs_by_the_interference_of_theory(periods_a_symbol):
    size, prefix, used = 64, 32, np.r_[-24:24]
    symbols = round(600 / periods_a_symbol / 4)
    length = size + prefix
    fader = selective_fader(2, 1, periods_a_symbol / size, seed=3)
    other = copy.copy(fader)
    sent = np.zeros((symbols, size), complex)
    sent[:, used] = 1j ** np.random.default_rng(1).integers(4, size=(symbols, len(used)))
    x = np.fft.ifft(sent)[:, np.r_[-prefix:size]].ravel()
    # The window begins 12 samples into the prefix, which the filters' precursors reach.
    early, latency = 12, fader.latency()
    y = fader.apply(np.r_[x, np.zeros(latency)])[latency:].reshape(symbols, length)
    received = np.fft.fft(np.roll(y[:, prefix - early : length - early], -early, 1))[:, used]

    other.skip(latency + prefix - early + size // 2)
    response = other.frequency_response(used / size, symbols, length)
    measured = np.mean(abs(received - response * sent[:, used]) ** 2)

    # The gain is nearly a line, whose slope has the power 2 (pi f_D)^2. Its DFT spreads each
    # subcarrier over the others. The line's middle is half a sample before the response's.
    ramp = abs(np.fft.fft(np.arange(size) - size // 2) / size) ** 2
    spread = np.mean([ramp[used - k].sum() for k in used])
    expected = 2 * (np.pi * fader.doppler()) ** 2 * spread
    periods = symbols * length * fader.doppler()
    assert measured / expected == pytest.approx(1, abs=2 * tolerance(periods))
