# SPDX-License-Identifier: GPL-3.0-or-later
"""Fader and rank_match as Python sees them: arrays, counts, threads and Ctrl-C."""

import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from gnuradio import alphamu
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra import numpy as arrays
from numpy.testing import assert_allclose, assert_array_equal

from .rig import noise, selective_fader, wait_until


def usual(doppler=0.01):
    return alphamu.Fader(2.4, 1.3, doppler)


def test_all_calls_advance_one_stream():
    whole, fader = usual().gains(100_000), usual()
    gains, envelope = fader.gains(2e4), fader.envelope(np.int32(20_000))
    fader.skip(np.float32(4e4))
    faded = fader.apply(np.ones(20_000))
    assert (gains.dtype, envelope.dtype, faded.dtype) == (np.complex64, np.float32, np.complex64)
    assert_array_equal(gains, whole[:20_000])
    assert_allclose(envelope, abs(whole[20_000:40_000]), rtol=1e-5)
    assert_array_equal(faded, whole[80_000:])
    assert fader.position() == 100_000
    fader.reset()
    assert fader.position() == 0
    assert_array_equal(fader.gains(100), whole[:100])


def test_nothing_in_gives_nothing_out():
    fader = usual()
    fader.skip(0)
    assert fader.gains(0).shape == fader.envelope(0).shape == fader.apply([]).shape == (0,)
    assert fader.position() == 0


@pytest.mark.parametrize("call", ["gains", "envelope", "skip"])
@pytest.mark.parametrize("n", [-1, 2.5, np.nan, np.inf, 10**15, 2**63, 2**64, 1e30, 10**400])
def test_an_absurd_count_is_refused(call, n):
    fader = alphamu.Fader(2.4, 1.3, 0.01, method="exact")  # which walks through what it skips
    with pytest.raises(ValueError, match=r"^n must be a whole number from 0 to \d+, got "):
        getattr(fader, call)(n)
    assert fader.position() == 0


@pytest.mark.parametrize(("method", "doppler"), [("rank", 0.5), ("exact", 0), ("exact", 1e-16)])
def test_skip_reaches_the_last_position_and_no_further(method, doppler):
    fader = alphamu.Fader(2.4, 1.3, doppler, method=method)
    fader.skip(2**60 - 1)
    with pytest.raises(ValueError, match="from 0 to 1, got 2"):
        fader.skip(2)
    assert fader.position() == 2**60 - 1


@pytest.mark.parametrize("make", [alphamu.Fader, selective_fader])
def test_apply_takes_any_vector_and_leaves_it_alone(make):
    x = noise(400)
    x.flags.writeable = False
    unaligned = np.frombuffer(b"\0" + x.tobytes(), dtype=np.complex64, offset=1)
    for form in (x, x[::-2], x.astype(">c16"), x.real, x.real.astype(np.int16), list(x), unaligned):
        expected = make(2, 1, 0.01, window=16).apply(np.array(form, dtype=np.complex64))
        assert_array_equal(make(2, 1, 0.01, window=16).apply(form), expected)
    assert_array_equal(x, noise(400))


@pytest.mark.parametrize(
    ("x", "error"),
    [(np.ones((2, 3)), ValueError), (1.0, ValueError), (["1"], TypeError), (None, TypeError)],
)
def test_apply_refuses_what_is_not_a_vector(x, error):
    with pytest.raises(error, match=r"^x must be"):
        usual().apply(x)


def test_apply_refuses_a_view_whose_result_cannot_fit():
    with pytest.raises(ValueError, match="length of x must be"):
        usual().apply(np.broadcast_to(np.float32(1), 10**14))


def test_threads_get_unbroken_pieces_of_the_stream():
    n, fader = 200_000, usual()
    with ThreadPoolExecutor(4) as pool:
        pieces = list(pool.map(fader.gains, [n] * 8))
    expected = usual().gains(8 * n).reshape(8, n)
    assert {piece.tobytes() for piece in pieces} == {piece.tobytes() for piece in expected}


@pytest.mark.parametrize(("call", "n"), [("skip", 10**9), ("envelope", 10**8)])
def test_a_long_call_lets_threads_run_and_stops_on_ctrl_c(call, n):
    fader = alphamu.Fader(2, 5.3, 0.5, method="exact")

    def interrupt():
        wait_until(fader.position)  # which needs the GIL
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    usual_handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    thread = threading.Thread(target=interrupt)
    try:
        with pytest.raises(KeyboardInterrupt):
            thread.start()
            getattr(fader, call)(n)
    finally:
        thread.join()
        signal.signal(signal.SIGINT, usual_handler)

    assert 0 < fader.position() < n
    again = alphamu.Fader(2, 5.3, 0.5, method="exact")
    again.skip(fader.position())
    assert_array_equal(fader.gains(100), again.gains(100))


def interrupt(call):
    calls = []

    def handler(*_):
        calls.append(1)
        if len(calls) == 3:  # Python alone would merge the signals into one call, at the end
            raise KeyboardInterrupt

    usual_handler = signal.signal(signal.SIGVTALRM, handler)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.02, 0.02)
    try:
        with pytest.raises(KeyboardInterrupt):
            call()
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, usual_handler)


@pytest.mark.parametrize("make", [alphamu.MimoFader, alphamu.mimo_channel_cc])
def test_a_signal_handler_can_end_a_construction(make):
    interrupt(lambda: make(2, 200, 70, 1e7, profile="EPA", n_tx=4, n_rx=4))


def test_an_interrupted_change_still_takes_effect():
    fader, twin = (alphamu.MimoFader(2, 1, 70, 1e7, profile="EPA") for _ in range(2))
    interrupt(lambda: fader.set_mu(60))
    twin.set_mu(60)
    assert fader.mu() == twin.mu()
    assert_array_equal(fader.gains(100), twin.gains(100))


@st.composite
def real_vectors(draw, n):
    dtype = np.dtype(draw(st.sampled_from(["?", "i1", "u2", "i4", "i8", "u8", "f2", "f4", "f8"])))
    return draw(arrays.arrays(dtype, n, elements=arrays.from_dtype(dtype, allow_nan=False)))


@given(st.integers(0, 30).flatmap(lambda n: st.tuples(real_vectors(n), real_vectors(n))))
def test_rank_match_keeps_values_and_dtype(vectors):
    reference, samples = vectors
    matched = alphamu.rank_match(reference, samples)
    assert matched.dtype == samples.dtype
    assert_array_equal(matched[np.argsort(reference, kind="stable")], np.sort(samples))


def test_rank_match_tells_large_integers_apart():
    big = 2**62
    matched = alphamu.rank_match([big + 2, big, big + 1], [big + 5, big + 7, big + 6])
    assert matched.tolist() == [big + 7, big + 5, big + 6]


@pytest.mark.parametrize(
    ("reference", "samples", "error", "message"),
    [
        ([1, 2], [1], ValueError, "length"),
        ([1, np.nan], [1, 2], ValueError, "NaN"),
        ([1, 2], [np.nan, 2], ValueError, "NaN"),
        ([[1, 2]], [1, 2], ValueError, "reference must be one-dimensional"),
        ([1, 2], [1j, 2], TypeError, "samples must be an array of real numbers"),
    ],
)
def test_rank_match_explains_bad_input(reference, samples, error, message):
    with pytest.raises(error, match=message):
        alphamu.rank_match(reference, samples)
