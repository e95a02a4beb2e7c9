# SPDX-License-Identifier: GPL-3.0-or-later
"""Blocks in flowgraphs that are stopped, locked and changed while they run."""

import itertools
import time

import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr
from numpy.testing import assert_array_equal

from .rig import (
    BLOCKS,
    CHANNELS,
    SOURCES,
    collected,
    is_source,
    item_size,
    noise,
    post,
    sink_for,
    twin,
    wait_until,
)

START = (2.4, 1.3, 0.01)


class Paced:
    """A block between a repeating signal and a sink, slowed so that a test can step in."""

    def __init__(self, block, x):
        self.top, self.sink = gr.top_block(), sink_for(block)
        self.throttle = blocks.throttle(item_size(block), 1e6)
        if not is_source(block):
            self.top.connect(blocks.vector_source_c(x, True), block)
        self.top.connect(block, self.throttle, self.sink)

    def __enter__(self):
        self.top.start(1000)
        return self

    def __exit__(self, *_):
        self.top.stop()
        self.top.wait()

    def advance(self, n=3000):
        goal = self.sink.nitems_read(0) + n
        wait_until(lambda: self.sink.nitems_read(0) >= goal)


class Tap(gr.sync_block):
    """A source that gives out what it was handed, and then waits for more."""

    def __init__(self):
        super().__init__("tap", None, [np.complex64])
        self.left = np.zeros(0)

    def work(self, _, outputs):
        n = min(len(self.left), len(outputs[0]))
        if n:
            outputs[0][:n], self.left = self.left[:n], self.left[n:]
        else:
            time.sleep(0.002)
        return n


# GNU Radio 3.10.5 empties every buffer on unlock(), whichever blocks they join. So a channel is
# locked when its buffers are empty, and a source may lose what its buffers held but no more.
@pytest.mark.parametrize("make", CHANNELS)
def test_a_channel_loses_nothing_to_lock_and_unlock(make):
    x = noise(20_000)
    top, tap, sink = gr.top_block(), Tap(), blocks.vector_sink_c()
    top.connect(tap, make(*START), sink)
    top.start()
    try:
        for start, end in itertools.pairwise([0, 5, 3000, 3001, len(x)]):
            tap.left = x[start:end]
            wait_until(lambda end=end: sink.nitems_read(0) and len(sink.data()) == end)
            top.lock()
            top.unlock()
    finally:
        top.stop()
        top.wait()
    assert_array_equal(collected(sink), twin(make, *START)[1](x))


@pytest.mark.parametrize("make", SOURCES)
def test_a_source_goes_on_after_lock_and_unlock(make):
    with Paced(make(*START), None) as graph:
        graph.advance()
        graph.top.lock()
        graph.top.unlock()
        graph.advance(20_000)
    output = collected(graph.sink)
    held = 2 * 65536 // output.itemsize  # two buffers of the usual size
    stream = twin(make, *START)[1](np.ones(len(output) + held))
    cut = np.argmax(np.r_[output != stream[: len(output)], True])
    assert cut >= 3000
    assert output[cut:].tobytes() in stream[cut:].tobytes()


@pytest.mark.parametrize("make", BLOCKS)
def test_a_stopped_block_goes_on_where_it_was(make):
    block, (_, expected) = make(*START), twin(make, *START)
    graph = Paced(block, np.ones(100))
    for _ in range(3):
        with graph:
            graph.advance()
        # GNU Radio drops what lies in its buffers, so the sink may have seen less.
        produced, output = expected(np.ones(block.nitems_written(0))), collected(graph.sink)
        assert len(output) >= 3000
        assert_array_equal(output, produced[: len(output)])
        graph.sink.reset()


@pytest.mark.parametrize("make", CHANNELS)
def test_a_signal_may_be_run_in_parts(make):
    x = noise(9000)
    top, source, sink = gr.top_block(), blocks.vector_source_c([]), blocks.vector_sink_c()
    top.connect(source, make(*START), sink)
    for part in np.split(x, [5, 4000]):
        source.set_data(part)
        top.run()
    assert_array_equal(collected(sink), twin(make, *START)[1](x))


@pytest.mark.parametrize("make", BLOCKS)
def test_messages_to_a_running_block_keep_their_order_and_outlast_a_bad_one(make):
    block = make(*START)
    with Paced(block, np.ones(100)) as graph:
        graph.advance()
        for command in ({"mu": 9.3, "alpha": 5}, {"alpha": 3}, {"mu": -1, "alpha": 4}, {"mu": 7.7}):
            post(block, command)
        wait_until(lambda: block.empty_handled_p(pmt.intern("cmd")))
    assert (block.alpha(), block.mu()) == (3, 7.7)


@pytest.mark.parametrize("make", BLOCKS)
def test_setters_and_messages_while_running(make):
    block = make(*START)
    with Paced(block, np.ones(100)) as graph:
        for alpha, mu, doppler in itertools.product([1.5, 3], [0.7, 2, 4.4], [0, 0.1, 0.01]):
            block.set_alpha(alpha)
            block.set_doppler(doppler)
            post(block, {"mu": mu, "samp_rate": 1 + mu})
            graph.advance(500)
        post(block, {"r_hat": 1000.0})
        wait_until(lambda: block.r_hat() == 1000)
        graph.advance(60_000)
    output = collected(graph.sink)
    assert (block.alpha(), block.mu(), block.doppler()) == (3, 4.4, 0.01)
    assert np.isfinite(output).all()
    assert abs(output[:1000]).mean() < 5
    assert abs(output[-10_000:]).mean() > 200
