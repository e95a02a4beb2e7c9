# SPDX-License-Identifier: GPL-3.0-or-later
"""Small flowgraphs and signals for the tests of the blocks."""

import subprocess
import sys
import textwrap
import time
from typing import NamedTuple

import numpy as np
import pmt
from gnuradio import alphamu, blocks, gr

PATHS = {"delays": [0, 2.5, 7.25], "powers_db": [0, -3, -6]}


def selective_block(*args, **options):
    return alphamu.selective_channel_cc(*args, **(PATHS | options))


def selective_fader(*args, **options):
    return alphamu.SelectiveFader(*args, **(PATHS | options))


def mimo_block(*args, **options):
    """One link, so that it fits wherever the selective channel does."""
    return alphamu.mimo_channel_cc(*args, **(PATHS | {"n_tx": 1, "n_rx": 1} | options))


SOURCES = [alphamu.fading_source_c, alphamu.fading_source_f]
MULTIPATH = [selective_block, mimo_block]
CHANNELS = [alphamu.fading_channel_cc, *MULTIPATH]
BLOCKS = SOURCES + CHANNELS
GENERATORS = [*BLOCKS, alphamu.Fader, selective_fader]


class Result(NamedTuple):
    streams: list
    tags: list

    @property
    def signal(self):
        return self.streams[0]


def noise(n, seed=1):
    parts = np.random.default_rng(seed).standard_normal(2 * n, dtype=np.float32)
    return parts.view(np.complex64)


def tag(offset, key, value):
    value = value if isinstance(value, pmt.pmt_base) else pmt.to_pmt(value)
    return gr.python_to_tag({"offset": offset, "key": pmt.intern(key), "value": value})


def time_stamp(seconds, fraction=0.0):
    return pmt.make_tuple(pmt.from_uint64(seconds), pmt.from_double(fraction))


def latency(block):
    return getattr(block, "latency", int)()


def python(code, **options):
    """Run a program in a process of its own."""
    command = [sys.executable, "-c", textwrap.dedent(code)]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, **options)


def listed(tags):
    return [(t.offset, str(t.key), pmt.write_string(t.value)) for t in tags]


def post(block, command):
    command = command if isinstance(command, pmt.pmt_base) else pmt.to_pmt(command)
    block.to_basic_block()._post(pmt.intern("cmd"), command)


def is_source(block):
    return isinstance(block, tuple(SOURCES))


def sink_for(block):
    real = isinstance(block, alphamu.fading_source_f)
    return blocks.vector_sink_f() if real else blocks.vector_sink_c()


def item_size(block):
    return block.output_signature().sizeof_stream_item(0)


def collected(sink):
    real = isinstance(sink, blocks.vector_sink_f)
    return np.array(sink.data(), dtype=np.float32 if real else np.complex64)


def run(block, x, *, tags=(), outputs=1, longest_call=None):
    """Pass x through a channel, or take as many samples from a source."""
    top = gr.top_block()
    sinks = [sink_for(block) for _ in range(outputs)]
    if is_source(block):
        top.connect(block, blocks.head(item_size(block), len(x)), sinks[0])
    else:
        top.connect(blocks.vector_source_c(x, False, 1, list(tags)), block)
        for port, sink in enumerate(sinks):
            top.connect((block, port), sink)
    if longest_call:
        block.set_max_noutput_items(longest_call)
    top.run()
    return Result([collected(sink) for sink in sinks], [listed(sink.tags()) for sink in sinks])


def twin(make, *args, **options):
    """The fader that should behave as the block does, and its function from input to output."""
    fader = (selective_fader if make in MULTIPATH else alphamu.Fader)(*args, **options)
    if make is alphamu.fading_source_c:
        return fader, lambda x: fader.gains(len(x))
    if make is alphamu.fading_source_f:
        return fader, lambda x: fader.envelope(len(x))
    return fader, fader.apply


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, "the flowgraph is stuck"
        time.sleep(0.002)


def tolerance(periods):
    """4.5 standard deviations of a mean product of two unit Rayleigh gains.

    Over T Doppler periods its variance is the integral of J0(2 pi t)**2 over +-T, divided by
    T, and that integral is below (ln T + 5) / pi**2. Milder fading varies less.
    """
    return 4.5 * np.sqrt((np.log(periods) + 5) / (np.pi**2 * periods))
