# SPDX-License-Identifier: GPL-3.0-or-later
"""GNU Radio's own synchronisers follow a train's Doppler shift and a drifting clock."""

import numpy as np
import pytest
from gnuradio import alphamu, blocks, digital, gr
from gnuradio import filter as gr_filter
from scipy import signal

pytestmark = pytest.mark.slow

SPS = 4
PULSE = np.array(gr_filter.firdes.root_raised_cosine(SPS, SPS, 1, 0.35, 16 * SPS + 1))


def qpsk(n):
    return np.exp(0.5j * np.pi * (np.random.default_rng(1).integers(4, size=n) + 0.5))


def through(x, *chain):
    """The last block's complex output, and its three float outputs."""
    top, sinks = gr.top_block(), [blocks.vector_sink_c(), *(blocks.vector_sink_f() for _ in "123")]
    top.connect(blocks.vector_source_c(x), *chain)
    for port, sink in enumerate(sinks):
        top.connect((chain[-1], port), sink)
    top.run()
    return [np.array(sink.data()) for sink in sinks]


def wrong_symbols(received, sent, settled):
    """Errors after the loops have settled, at the delay and rotation that they settled on."""
    match = signal.correlate(sent[: 2 * settled], received[settled - 500 : settled], "valid")
    start = np.argmax(np.abs(match)) + 500
    turn = 1j ** np.rint(np.angle(match[start - 500]) / (np.pi / 2))
    n = min(len(received) - settled, len(sent) - start)
    phases = np.angle(received[settled:][:n] * turn / sent[start:][:n])
    return np.count_nonzero(np.abs(phases) > np.pi / 4), n


@pytest.mark.parametrize(
    ("doppler", "kmh", "spacing", "distance"), [(750, 300, 300, 2), (1340, 350, 1000, 50)]
)
def test_a_costas_loop_follows_a_train(doppler, kmh, spacing, distance):
    rate, speed, average = 100e3, kmh / 3.6, 200
    track = alphamu.tracks.high_speed_train(doppler, speed, spacing, distance)
    sent = qpsk(int(1.3 * track.time[-1] * rate))  # past the repeat, and a third base station
    channel = alphamu.fading_channel_cc(2, 1, 0, rate, kappa=np.inf, noise_db=-20, track=track)
    received, frequency, *_ = through(sent, channel, digital.costas_loop_cc(0.03, 4))

    t = np.arange(len(sent)) / rate % (2 * spacing / speed)
    x = np.where(t <= spacing / speed, spacing / 2 - speed * t, speed * t - 1.5 * spacing)
    miss = frequency * rate / (2 * np.pi) - doppler * x / np.hypot(distance, x)
    miss = miss[5000 : len(miss) // average * average].reshape(-1, average).mean(axis=1)
    errors, symbols = wrong_symbols(received, sent, 5000)
    print(f"{miss.std():.2f} Hz RMS, {np.abs(miss).max():.1f} Hz at worst, {errors} in {symbols}")
    # The loop lags by sqrt(2) / 0.03 symbols, and noise moves its mean over 2 ms by under 2 Hz RMS.
    lag = doppler * speed / distance * np.sqrt(2) / 0.03 / rate
    assert np.abs(miss).max() < lag + 5 * 2
    assert errors == 0


@pytest.mark.parametrize("ppm", [20, -20, 0])
def test_the_symbol_synchroniser_follows_a_drifting_clock(ppm):
    rate, carrier, sent, settled = 1e6, 20e6, qpsk(500_000), 10_000
    x = signal.upfirdn(PULSE, sent, SPS)
    track = alphamu.tracks.clock_offset(ppm, carrier, len(x) / rate)
    channel = alphamu.selective_channel_cc(2, 1, 0, rate, kappa=np.inf, noise_db=-15, track=track)
    matched = gr_filter.fir_filter_ccf(1, PULSE / SPS)
    timing = digital.symbol_sync_cc(digital.TED_GARDNER, SPS, 0.002, 1.0, 1.0, 0.01)
    symbols, _, period, _ = through(x, channel, matched, timing)
    received, frequency, *_ = through(symbols, digital.costas_loop_cc(0.01, 4))

    fast = (SPS / period[settled:].mean() - 1) * 1e6
    hertz = frequency[settled:].mean() * rate / SPS / (2 * np.pi)
    errors, count = wrong_symbols(received, sent, settled)
    print(f"{fast:.3f} ppm, {hertz:.3f} Hz, {errors} in {count}")
    # Locked loops end within a tenth of a symbol, and of a turn, of where they should.
    assert fast == pytest.approx(ppm, abs=0.1 / count * 1e6)
    assert hertz == pytest.approx(ppm * carrier / 1e6, abs=0.1 / count * rate / SPS)
    assert errors == 0
