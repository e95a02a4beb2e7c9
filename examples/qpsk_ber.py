#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Measure the bit error rate of QPSK through alpha-mu fading, beside the theoretical curve.

    bit pairs -> mapper -> channel -> + noise -> x conj(gain) -> decisions

The noise is added after the fading, and the channel's gain output is the receiver's
perfect estimate of the channel.
"""

import argparse
from typing import NamedTuple

import numpy as np
from gnuradio import alphamu, analog, blocks, digital, gr
from gnuradio.alphamu import theory
from scipy import stats

DOPPLER = 0.02  # cycles per symbol
BATCHES = 50
CONFIDENCE = 0.99
MIN_SYMBOLS = 100_000  # 40 Doppler periods a batch, so that batches are all but independent
MAX_SYMBOLS = 100_000_000  # every decision is kept in memory


class Estimate(NamedTuple):
    """A bit error rate with its confidence interval."""

    ber: float
    low: float
    high: float


def bit_errors(channel: gr.basic_block, snr_db: float, symbols: int, seed: int) -> np.ndarray:
    """Return how many bits of each symbol are wrong, at a mean Eb/N0 of ``snr_db``."""
    qpsk = digital.constellation_qpsk()  # Gray-coded
    points = np.array(qpsk.points())
    noise_power = 0.5 * 10 ** (-snr_db / 10)  # a symbol of unit energy holds two bits

    # GNU Radio takes a seed of 0 to mean a different stream for each run.
    source = analog.random_uniform_source_b(0, 4, 2 * seed + 1)
    noise = analog.noise_source_c(analog.GR_GAUSSIAN, noise_power**0.5, 2 * seed + 2)
    sent = blocks.head(gr.sizeof_char, symbols)
    mapper = digital.chunks_to_symbols_bc(points / np.abs(points))
    add = blocks.add_cc()
    equaliser = blocks.multiply_conjugate_cc()
    decisions = digital.constellation_decoder_cb(qpsk.base())
    differences = blocks.xor_bb()
    count = digital.map_bb([0, 1, 1, 2])
    sink = blocks.vector_sink_b()

    flowgraph = gr.top_block()
    flowgraph.connect(source, sent, mapper, channel, add, equaliser, decisions, differences)
    flowgraph.connect(noise, (add, 1))
    flowgraph.connect((channel, 1), (equaliser, 1))
    flowgraph.connect(sent, (differences, 1))
    flowgraph.connect(differences, count, sink)
    flowgraph.run()
    return np.array(sink.data(), dtype=np.uint8)


def measure(
    alpha: float, mu: float, snr_db: float, symbols: int, seed: int, confidence: float = CONFIDENCE
) -> Estimate:
    """Estimate the bit error rate.

    Errors come in bursts, so a binomial interval would be too narrow. This one comes from
    the scatter between batches that each span many fades, and needs some 100 errors.
    """
    channel = alphamu.fading_channel_cc(alpha, mu, DOPPLER, seed=seed)
    errors = bit_errors(channel, snr_db, symbols, seed)
    rates = [batch.mean() / 2 for batch in np.array_split(errors, BATCHES)]
    ber = float(np.mean(rates))
    margin = float(stats.t.ppf((1 + confidence) / 2, BATCHES - 1) * stats.sem(rates))
    return Estimate(ber, max(ber - margin, 0.0), ber + margin)


def main() -> None:
    """Print one row for each SNR."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--alpha", type=float, default=2.4)
    parser.add_argument("--mu", type=float, default=1.3)
    parser.add_argument("--snr-db", type=float, nargs="+", default=[0, 5, 10, 15, 20], help="Eb/N0")
    parser.add_argument("--symbols", type=float, default=2e6, help="for each SNR")
    args = parser.parse_args()
    if not MIN_SYMBOLS <= args.symbols <= MAX_SYMBOLS:
        parser.error(f"--symbols must be from {MIN_SYMBOLS:g} to {MAX_SYMBOLS:g}")
    try:
        curve = theory.ber(args.snr_db, args.alpha, args.mu)
    except ValueError as error:
        parser.error(str(error))

    print(f"Eb/N0 (dB)     theory   measured   {CONFIDENCE:.0%} interval")
    for seed, (snr_db, expected) in enumerate(zip(args.snr_db, curve, strict=True), start=1):
        ber, low, high = measure(args.alpha, args.mu, snr_db, int(args.symbols), seed)
        enough = 2 * ber * args.symbols >= 100
        interval = f"{low:.3e} to {high:.3e}" if enough else "too few errors; raise --symbols"
        print(f"{snr_db:10g}  {expected:.3e}  {ber:.3e}   {interval}")


if __name__ == "__main__":
    main()
