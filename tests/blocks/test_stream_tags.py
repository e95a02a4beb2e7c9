# SPDX-License-Identifier: GPL-3.0-or-later
"""Tags stay with their samples."""

import numpy as np
import pytest
from gnuradio import alphamu, blocks, gr

from .rig import (
    CHANNELS,
    MULTIPATH,
    latency,
    listed,
    noise,
    run,
    selective_block,
    tag,
    time_stamp,
    wait_until,
)


def moved(tags, by):
    return [(offset + by, key, value) for offset, key, value in listed(tags)]


@pytest.mark.parametrize("make", CHANNELS)
@pytest.mark.parametrize("longest_call", [3, None])
def test_radio_tags_pass_once(make, longest_call):
    tags = [
        tag(0, "rx_time", time_stamp(1_700_000_000, 0.25)),
        tag(1, "tx_sob", True),
        tag(1, "tx_time", time_stamp(12, 0.5)),
        tag(4095, "tx_eob", True),
        tag(4096, "rx_time", time_stamp(1_700_000_001, 0.75)),
        tag(8190, "alphamu_cmd", {"mu": 2.0}),
    ]
    block = make(2.4, 1.3, 1e-3)
    result = run(block, np.ones(9000), tags=tags, outputs=2, longest_call=longest_call)
    assert [len(stream) for stream in result.streams] == [9000, 9000]
    assert result.tags == [moved(tags, latency(block))] * 2


@pytest.mark.parametrize(("n_tx", "n_rx"), [(1, 2), (2, 3), (2, 2), (3, 1)])
def test_outputs_without_an_input_of_their_own_get_the_first_inputs_tags(n_tx, n_rx):
    top, block = gr.top_block(), alphamu.mimo_channel_cc(2, 1, 1e-3, n_tx=n_tx, n_rx=n_rx)
    tags = [[tag(0, "packet_len", 100), tag(5 + k, "input", k)] for k in range(n_tx)]
    for k in range(n_tx):
        top.connect(blocks.vector_source_c(np.ones(100), False, 1, tags[k]), (block, k))
    sinks = [blocks.vector_sink_c() for _ in range(n_rx + 2)]  # the last two take gains
    for k, sink in enumerate(sinks):
        top.connect((block, k), sink)
    top.run()
    expected = [tags[k if k < min(n_tx, n_rx) else 0] for k in range(len(sinks))]
    assert [listed(sink.tags()) for sink in sinks] == list(map(listed, expected))


@pytest.mark.parametrize("make", CHANNELS)
@pytest.mark.parametrize("longest_call", [1, 7, None])
def test_a_command_on_the_first_sample_is_as_good_as_an_argument(make, longest_call):
    change, x = {"gain_db": -60.0, "mu": 2.5, "noise_db": -90.0}, noise(300)
    tags = [tag(0, "alphamu_cmd", change)]
    got = run(make(2, 1, 0.01), x, tags=tags, longest_call=longest_call)
    assert np.array_equal(got.signal, run(make(alpha=2, doppler=0.01, **change), x).signal)
    assert [offset for offset, _, _ in got.tags[0]] == [latency(make(2, 1, 0.01))]


@pytest.mark.parametrize("delay", [0, 0.3])
def test_a_tagged_impulse_stays_with_its_tag(delay):
    x = np.zeros(500)
    x[100] = 1
    block = selective_block(2, 1, 0, delays=[delay], powers_db=[0])
    result = run(block, x, tags=[tag(100, "here", True)])
    [(offset, _, _)] = result.tags[0]
    assert offset == np.argmax(abs(result.signal)) == 100 + block.latency()


@pytest.mark.parametrize("missing", [0, 1])
def test_latency_zeros_bring_out_the_end_of_a_burst(missing):
    block = selective_block(2, 1, 0.01)
    x = np.r_[np.ones(200), np.zeros(block.latency() - missing)]
    tags = [tag(199, "tx_eob", True)]
    assert run(block, x, tags=tags).tags[0] == ([] if missing else moved(tags, block.latency()))


@pytest.mark.parametrize("make", MULTIPATH)
def test_tags_still_move_when_the_input_is_swapped_under_lock(make):
    top, block, sink = gr.top_block(), make(2, 1, 0.01), blocks.vector_sink_c()
    first = blocks.null_source(8), blocks.throttle(8, 1e5), block
    tags = [tag(9, "a", 1)]
    top.connect(*first, sink)
    top.start()
    top.lock()
    top.disconnect(*first)
    top.connect(blocks.vector_source_c(np.ones(100), False, 1, tags), block)
    top.unlock()
    try:
        wait_until(sink.tags)
    finally:
        top.stop()
        top.wait()
    assert listed(sink.tags()) == moved(tags, block.latency())


def bursts(count, length):
    tags = []
    for first in range(0, count * length, length):
        tags += [tag(first, "packet_len", length), tag(first, "tx_sob", True)]
        tags.append(tag(first + length - 1, "tx_eob", True))
    return tags


@pytest.mark.parametrize("make", MULTIPATH)
def test_tags_that_do_not_move_suit_a_tagged_stream_block(make, logged):
    tags, top, sink = bursts(10, 100), gr.top_block(), blocks.vector_sink_c()
    chain = make(2, 1, 0.01, move_tags=False), blocks.tagged_stream_mux(8, "packet_len")
    top.connect(blocks.vector_source_c(np.ones(1000), False, 1, tags), *chain, sink)
    top.run()
    assert len(sink.data()) == 1000
    assert sorted(listed(sink.tags())) == sorted(listed(tags))
    assert logged("move_tags") == []


@pytest.mark.parametrize("make", MULTIPATH)
@pytest.mark.parametrize("key", ["packet_len", "tx_sob"])
def test_moving_a_burst_tag_is_logged_once(make, key, logged):
    run(make(2, 1, 0.01), np.ones(1000), tags=[tag(at, key, 100) for at in (0, 100, 200)])
    [line] = logged("move_tags=False")
    assert key in line


def test_tags_that_need_no_advice_get_none(logged):
    run(alphamu.fading_channel_cc(2, 1, 0.01), np.ones(1000), tags=bursts(10, 100))
    run(selective_block(2, 1, 0.01), np.ones(1000), tags=[tag(0, "rx_freq", 1e9)])
    assert logged("move_tags") == []


@pytest.mark.parametrize("make", MULTIPATH)
def test_a_command_tag_that_does_not_move_applies_at_its_own_number(make):
    block = make(2, 1, 0.01, move_tags=False)
    y = run(block, np.zeros(200), tags=[tag(100, "alphamu_cmd", {"noise_db": 0.0})]).signal
    assert np.flatnonzero(y).tolist() == list(range(100, 200))
