# SPDX-License-Identifier: GPL-3.0-or-later
"""The MIMO channel's arithmetic, ports and arguments."""

import numpy as np
import pytest
from gnuradio import alphamu, blocks, gr
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from .delay_lines import CHANGES, FILTERS, GAIN, frozen
from .rig import PATHS, collected, listed, noise, selective_fader, tag

START = (2.4, 1.3, 1e-3)


def signals(n_tx, n):
    return noise(n_tx * n).reshape(n_tx, n)


def run_mimo(block, x, tags=None, outputs=None):
    top = gr.top_block()
    sinks = [blocks.vector_sink_c() for _ in range(outputs or block.n_rx())]
    for port, row in enumerate(x):
        top.connect(
            blocks.vector_source_c(row, False, 1, (tags or {}).get(port, [])), (block, port)
        )
    for port, sink in enumerate(sinks):
        top.connect((block, port), sink)
    top.run()
    return np.array([collected(sink) for sink in sinks]), [listed(sink.tags()) for sink in sinks]


@pytest.mark.usefixtures("simd_target")
@pytest.mark.parametrize(("n_tx", "n_rx"), [(1, 2), (2, 2), (3, 1), (2, 5), (4, 4)])
@pytest.mark.parametrize("doppler", [1e-5, 3e-4, 1e-2])
@pytest.mark.parametrize("flat", [False, True])
def test_each_output_is_the_sum_over_inputs_and_paths(n_tx, n_rx, doppler, flat):
    options = {"n_tx": n_tx, "n_rx": n_rx, "method": "inverse"} | ({} if flat else PATHS)
    fader, twin = (alphamu.MimoFader(2, 1, doppler, **options) for _ in range(2))
    x, h = signals(n_tx, 9000), twin.gains(9000)
    filters = [[1]] if flat else FILTERS
    assert h.shape == (n_rx, n_tx, len(filters), 9000)
    assert fader.latency() == (0 if flat else 11)
    delayed = np.array([[np.convolve(row, taps)[:9000] for taps in filters] for row in x])
    assert_allclose(fader.apply(x), np.einsum("rtpn,tpn->rn", h, delayed), rtol=0, atol=1e-5)


#: A cluster, more whole delays than the mixer adds at once, and more lone paths than it copies.
CROWD = [*np.linspace(0, 2, 9), *range(10, 160, 3), *np.arange(170, 280, 9.3)]


@pytest.mark.usefixtures("simd_target")
@pytest.mark.parametrize("n_rx", [1, 2, 3])
@pytest.mark.parametrize("doppler", [1e-6, 2e-5, 1e-4])
def test_a_crowd_of_paths_is_their_sum_in_any_chunks(n_rx, doppler):
    options = {"delays": CROWD, "powers_db": [0] * len(CROWD), "method": "inverse"}
    whole, cut, twin = (
        alphamu.MimoFader(2, 1, doppler, n_tx=1, n_rx=n_rx, **options) for _ in range(3)
    )
    x = signals(1, 3000)
    delayed = np.array([frozen([delay]).apply(x[0]) / GAIN for delay in CROWD])
    terms = twin.gains(3000)[:, 0] * delayed
    y = whole.apply(x)
    assert (abs(y - terms.sum(axis=1)) <= 1e-5 * abs(terms).sum(axis=1)).all()
    pieces = np.split(x, np.cumsum(np.arange(1, 200, 13)), axis=1)
    assert_array_equal(np.hstack([cut.apply(piece) for piece in pieces]), y)


def test_one_link_is_the_selective_channel():
    x = signals(1, 5000)
    y = alphamu.MimoFader(*START, n_tx=1, n_rx=1, noise_db=-9, **PATHS).apply(x)
    assert_array_equal(y[0], selective_fader(*START, noise_db=-9).apply(x[0]))


@settings(max_examples=30)
@given(
    antennas=st.tuples(st.integers(1, 3), st.integers(1, 3)),
    options=st.sampled_from([{}, PATHS]),
    correlation=st.sampled_from(["low", "medium", "high"]),
    threads=st.integers(1, 3),
    script=st.lists(st.tuples(CHANGES, st.lists(st.integers(0, 5000), max_size=3)), max_size=3),
)
def test_neither_chunks_nor_threads_change_a_bit(antennas, options, correlation, threads, script):
    options = options | {"n_tx": antennas[0], "n_rx": antennas[1], "correlation": correlation}
    whole, cut = (
        alphamu.MimoFader(2.4, 1.3, 1e-5, window=16, threads=n, **options) for n in (1, threads)
    )
    for change, lengths in [({}, [700]), *script]:
        x = signals(antennas[0], sum(lengths) + 1)
        whole.update(**change)
        cut.update(**change)
        y = whole.apply(x)
        assert np.isfinite(y).all()
        pieces = np.split(x, np.cumsum(lengths, dtype=int), axis=1)
        assert_array_equal(np.hstack([cut.apply(piece) for piece in pieces]), y)


def test_each_output_has_its_own_noise():
    y = alphamu.MimoFader(*START, n_rx=4, noise_db=0).apply(np.zeros((2, 40_000)))
    assert_allclose(y @ y.conj().T / 40_000, np.eye(4), atol=4.5 / np.sqrt(40_000))


def test_the_block_is_the_fader_and_its_further_outputs_are_the_gains():
    options = {"n_tx": 3, "n_rx": 2, "correlation": "medium", "threads": 2} | PATHS
    x = signals(3, 20_000)
    streams, _ = run_mimo(alphamu.mimo_channel_cc(*START, **options), x, outputs=2 + 18)
    assert_array_equal(streams[:2], alphamu.MimoFader(*START, **options).apply(x))
    gains = alphamu.MimoFader(*START, **options).gains(20_000)
    assert_array_equal(streams[2:], gains.reshape(18, -1))


@pytest.mark.parametrize(("n_tx", "n_rx"), [(2, 2), (3, 2), (2, 3)])
@pytest.mark.parametrize(
    ("options", "lag"), [({}, 0), (PATHS, 11), (PATHS | {"move_tags": False}, 0)]
)
def test_tags_go_from_each_input_to_its_own_output(n_tx, n_rx, options, lag):
    block = alphamu.mimo_channel_cc(*START, n_tx=n_tx, n_rx=n_rx, **options)
    tags = {port: [tag(100 * port, "port", port)] for port in range(n_tx)}
    _, seen = run_mimo(block, signals(n_tx, 500), tags)
    inputs = [k if k < n_tx else 0 for k in range(n_rx)]
    assert seen == [[(100 * k + lag, "port", str(k))] for k in inputs]


def test_commands_are_read_from_the_first_input_only():
    block = alphamu.mimo_channel_cc(*START)
    tags = {
        0: [tag(300, "alphamu_cmd", {"noise_db": 0.0})],
        1: [tag(9, "alphamu_cmd", {"mu": 2.0})],
    }
    y, _ = run_mimo(block, np.zeros((2, 500)), tags)
    assert_array_equal(y != 0, [np.arange(500) >= 300] * 2)
    assert block.mu() == 1.3


NOT_DEFINITE = [[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]]


@pytest.mark.parametrize("make", [alphamu.MimoFader, alphamu.mimo_channel_cc])
@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"n_tx": 0}, "n_tx must be a whole number from 1 to 8"),
        ({"n_rx": 9}, "n_rx must be a whole number from 1 to 8"),
        ({"threads": 0}, "threads must"),
        ({"n_tx": 8, "n_rx": 8, "profile": "ETU"}, r"at most 512, got 8 \* 8 \* 9"),
        ({"correlation": "mild"}, "correlation must be one of low, medium"),
        ({"correlation": 0.5}, "a number is for tx_correlation"),
        ({"correlation": np.eye(3)}, "4 by 4 matrix, got 3 rows"),
        ({"correlation": np.eye(5000, dtype=bool)}, "at most 64 by 64"),
        ({"correlation": np.eye(4), "rx_correlation": 0.5}, "not both"),
        ({"tx_correlation": [[1, 0], [0]]}, "got a row of 1"),
        ({"tx_correlation": [[1, 0.5j], [0.5j, 1]]}, "tx_correlation must be Hermitian"),
        ({"rx_correlation": [[2, 0], [0, 2]]}, "rx_correlation must have a unit diagonal"),
        ({"rx_correlation": [[1, np.nan], [np.nan, 1]]}, "must be finite"),
        ({"n_rx": 3, "rx_correlation": NOT_DEFINITE}, "must be positive semi-definite"),
        ({"rx_correlation": 1.01}, "from 0 to 1"),
        ({"rx_correlation": "high"}, "a number or a matrix"),
        ({"method": "exact", "correlation": "high"}, "multiple of 0.5"),
    ],
)
def test_bad_antennas_are_refused_with_the_reason(make, options, words):
    with pytest.raises(ValueError, match=words):
        make(2.4, 1.3, 70, 1e7, **options)


@pytest.mark.parametrize("shape", [(9,), (3, 9), (9, 2), (1, 2, 9)])
def test_signals_of_another_shape_are_refused(shape):
    with pytest.raises(ValueError, match=r"shape \(n_tx, n\)"):
        alphamu.MimoFader(*START).apply(np.ones(shape))


def test_fully_correlated_links_are_one():
    h = alphamu.MimoFader(*START, tx_correlation=1, rx_correlation=1).gains(50_000)
    assert_allclose(h, np.broadcast_to(h[0, 0], h.shape), atol=1e-3)
