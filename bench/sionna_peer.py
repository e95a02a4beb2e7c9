# SPDX-License-Identifier: GPL-3.0-or-later
"""Sionna's channel for an OFDM slot, as a peer. It runs in a Python that has Sionna.

For each line that it reads, it prints the slots a second of its best batch size.
"""

import json
import sys
import time

import torch
from sionna.phy.channel import cir_to_ofdm_channel, subcarrier_frequencies
from sionna.phy.channel.tr38901 import TDL


def main(threads: int, symbols: int, subcarriers: int, spacing: float, symbol_rate: float) -> None:
    """Serve measurements until the input ends."""
    torch.set_num_threads(threads)
    model = TDL("C", 300e-9, 3e9, min_speed=30, num_rx_ant=2, num_tx_ant=2, device="cpu")
    frequencies = subcarrier_frequencies(subcarriers, spacing, device="cpu")

    def rate(batch: int) -> float:
        start, slots = time.perf_counter(), 0
        with torch.no_grad():
            while (taken := time.perf_counter() - start) < 0.2:
                cir_to_ofdm_channel(frequencies, *model(batch, symbols, symbol_rate))
                slots += batch
        return slots / taken

    rate(1)
    best = max((1, 4, 16, 64), key=rate)
    for _ in sys.stdin:
        print(rate(best), flush=True)


if __name__ == "__main__":
    main(*json.loads(sys.argv[1]))
