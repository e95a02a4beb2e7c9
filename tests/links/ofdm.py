# SPDX-License-Identifier: GPL-3.0-or-later
"""gr-digital's packet OFDM: 64 carriers, QPSK, no error correction."""

import numpy as np
from gnuradio import blocks, digital, gr

from .air import Link, packet_losses, through

PACKET_BYTES = 96
SPARE_PACKETS = 8  # at the end, where the flowgraph may stop with some under way
GAP = 80  # samples of silence; back to back, the receiver misses 4% of packets even unfaded


class Ofdm(Link):
    samp_rate = 1e6
    snr_db = 25.0

    def __init__(self, packets, doppler):
        self.doppler = doppler
        shape = (packets + SPARE_PACKETS, PACKET_BYTES)
        self.packets = np.random.default_rng(1).integers(0, 256, shape, np.uint8)
        super().__init__()

    def transmit(self):
        tagger = blocks.stream_to_tagged_stream(gr.sizeof_char, 1, PACKET_BYTES, "packet_length")
        bursts = through([tagger, digital.ofdm_tx(bps_payload=2)], self.packets, np.complex64)
        return np.pad(bursts.reshape(len(self.packets), -1), ((0, 0), (GAP, 0))).ravel()

    def receive(self, samples):
        received = through([digital.ofdm_rx(bps_payload=2)], samples, np.uint8)
        return packet_losses(self.packets[:-SPARE_PACKETS], received)
