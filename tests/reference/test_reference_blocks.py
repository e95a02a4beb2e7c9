# SPDX-License-Identifier: GPL-3.0-or-later
"""The NumPy blocks in flowgraphs."""

import gc
import weakref

import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr
from gnuradio.alphamu import reference

N = 10_000
ARGUMENTS = {"alpha": 2.4, "mu": 1.3, "doppler": 100, "samp_rate": 1e4, "seed": 4, "window": 64}


@pytest.mark.parametrize(
    ("source", "sink", "call"),
    [
        (reference.fading_source_c, blocks.vector_sink_c, "gains"),
        (reference.fading_source_f, blocks.vector_sink_f, "envelope"),
    ],
)
def test_sources_give_the_faders_values(source, sink, call):
    expected = getattr(reference.Fader(**ARGUMENTS), call)(N)
    flowgraph, block, out = gr.top_block(), source(**ARGUMENTS), sink()
    flowgraph.connect(block, blocks.head(expected.itemsize, N), out)
    flowgraph.run(777)
    np.testing.assert_array_equal(out.data(), expected)


@pytest.mark.parametrize("outputs", [1, 2])
def test_the_channel_multiplies_and_keeps_tags(outputs):
    x = np.exp(0.1j * np.arange(N)).astype(np.complex64)
    tag = gr.tag_utils.python_to_tag(
        {"offset": 4321, "key": pmt.intern("mark"), "value": pmt.PMT_T}
    )
    flowgraph, channel = gr.top_block(), reference.fading_channel_cc(**ARGUMENTS)
    sinks = [blocks.vector_sink_c() for _ in range(outputs)]
    flowgraph.connect(blocks.vector_source_c(x, tags=[tag]), channel)
    for port, sink in enumerate(sinks):
        flowgraph.connect((channel, port), sink)
    flowgraph.run(777)
    gains = reference.Fader(**ARGUMENTS).gains(N)
    for sink, expected in zip(sinks, [x * gains, gains], strict=False):
        np.testing.assert_allclose(sink.data(), expected, rtol=1e-6)
    assert [tag.offset for tag in sinks[0].tags()] == [4321]


def test_noise_reaches_the_output_and_not_the_gains():
    arguments = {**ARGUMENTS, "kappa": 2, "noise_db": -10}
    flowgraph, channel = gr.top_block(), reference.fading_channel_cc(**arguments)
    out, gains = blocks.vector_sink_c(), blocks.vector_sink_c()
    flowgraph.connect(blocks.vector_source_c([1] * N), channel, out)
    flowgraph.connect((channel, 1), gains)
    flowgraph.run(777)
    np.testing.assert_array_equal(out.data(), reference.Fader(**arguments).apply(np.ones(N)))
    np.testing.assert_array_equal(gains.data(), reference.Fader(**ARGUMENTS, kappa=2).gains(N))


def test_what_a_block_cannot_do_is_refused():
    with pytest.raises(ValueError, match=r"follow_time needs the C\+\+ block"):
        reference.fading_channel_cc(**ARGUMENTS, follow_time=True)
    with pytest.raises(TypeError, match="noise_db"):
        reference.fading_source_c(**ARGUMENTS, noise_db=0)


def wrapped(block):
    ports = gr.io_signature(1, 1, gr.sizeof_gr_complex)
    outer = gr.hier_block2("wrapper", ports, ports)
    outer.connect(outer, block, outer)
    return outer


@pytest.mark.parametrize("depth", [0, 1, 2])
def test_a_connected_block_lives_as_long_as_its_flowgraph(depth):
    flowgraph, sink = gr.top_block(), blocks.vector_sink_c()
    block = reference.fading_channel_cc(**ARGUMENTS)
    alive = weakref.ref(block)
    for _ in range(depth):
        block = wrapped(block)
    flowgraph.connect(blocks.vector_source_c([1] * N), block, sink)
    del block
    gc.collect()
    assert alive() is not None
    flowgraph.run()
    assert len(sink.data()) == N
    del flowgraph
    gc.collect()
    assert alive() is None
