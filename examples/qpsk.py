#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Fade a QPSK signal, and compare what arrives with theory. qpsk.grc does the same in GRC."""

import numpy as np
from gnuradio import alphamu, blocks, gr
from gnuradio.alphamu import theory

ALPHA, MU = 2.4, 1.3


def main() -> None:
    """Print the mean power, and the time spent in the deepest 1% of fades."""
    symbols = np.exp(0.5j * np.pi * (np.random.default_rng(1).integers(4, size=10_000) + 0.5))
    source = blocks.vector_source_c(symbols, repeat=True)
    head = blocks.head(gr.sizeof_gr_complex, 2_000_000)
    channel = alphamu.fading_channel_cc(ALPHA, MU, doppler=1000.0, samp_rate=100e3, seed=1)
    received = blocks.vector_sink_c()

    flowgraph = gr.top_block()
    flowgraph.connect(source, head, channel, received)
    flowgraph.run()

    envelope = np.abs(received.data())
    deep = theory.ppf(0.01, ALPHA, MU)
    print(f"mean power: {np.mean(envelope**2):.4f} (expected 1)")
    print(f"time below {deep:.3f}: {np.mean(envelope < deep):.4f} (expected 0.01)")


if __name__ == "__main__":
    main()
