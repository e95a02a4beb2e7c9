# SPDX-License-Identifier: GPL-3.0-or-later
"""What lies between a transmitter and its receiver: the fading block, then noise."""

import tempfile
from pathlib import Path

import numpy as np
from gnuradio import alphamu, blocks, gr

BATCHES = 50
"""Errors are counted in this many stretches, each of two Doppler periods or more."""


def through(chain, samples, dtype):
    """Run samples through a chain of blocks, and return what comes out."""
    with tempfile.TemporaryDirectory() as folder:
        given, taken = Path(folder, "in"), Path(folder, "out")
        samples.tofile(given)
        sink = blocks.file_sink(np.dtype(dtype).itemsize, str(taken))
        top = gr.top_block()
        top.connect(blocks.file_source(samples.itemsize, str(given)), *chain, sink)
        top.run()
        sink.close()
        sink.do_update()
        return np.fromfile(taken, dtype)


def packet_losses(sent, received):
    """The share of packets in each batch that did not arrive whole."""
    whole = {packet.tobytes() for packet in received.reshape(-1, sent.shape[1])}
    lost = [packet.tobytes() not in whole for packet in sent]
    return np.reshape(lost, (BATCHES, -1)).mean(axis=1)


class Link:
    """A transmission that can be received again and again, through different channels.

    A subclass gives the constants below, `transmit()`, and `receive(samples)`, which returns
    the error rate in each batch. The noise is NumPy's, and the same every time.
    """

    samp_rate: float
    doppler: float
    snr_db: float
    """Mean signal power, gaps left out, over the noise power in the whole sampled band."""

    def __init__(self):
        self.signal = self.transmit().astype(np.complex64)
        assert self.signal.size * self.doppler / self.samp_rate >= 2 * BATCHES
        power = np.mean(np.abs(self.signal[self.signal != 0]) ** 2) * 10 ** (-self.snr_db / 10)
        draws = np.random.default_rng(0).standard_normal(2 * self.signal.size, np.float32)
        self.noise = draws.view(np.complex64) * np.float32(np.sqrt(power / 2))
        self.results = {}

    def faded(self, mu, **options):
        """With a `correlation`, the signal takes one link of a 2x2 channel."""
        values = 2, mu, self.doppler, self.samp_rate
        if "correlation" not in options:
            return through([alphamu.fading_channel_cc(*values, **options)], self.signal, "c8")
        return alphamu.MimoFader(*values, **options).apply([self.signal, 0 * self.signal])[0]

    def errors(self, mu=None, **options):
        """Each batch's error rate in flat fading at alpha = 2, or unfaded if there is no mu."""
        key = (mu, *sorted(options.items()))
        if key not in self.results:
            faded = self.signal
            if mu is not None:
                faded = self.faded(mu, **options)
            self.results[key] = self.receive(faded + self.noise)
        return self.results[key]
