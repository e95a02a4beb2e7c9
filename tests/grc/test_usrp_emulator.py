# SPDX-License-Identifier: GPL-3.0-or-later
"""The compiled USRP emulator, with a mock for all of UHD: the real one would look for radios."""

import time
from types import SimpleNamespace
from unittest.mock import Mock

import numpy as np
import pytest
from gnuradio import blocks, gr

from ..blocks.rig import wait_until
from .support import load_with_mock

DEVICE_TIME = 1234.5


class Radio(gr.hier_block2):
    """A stock source or sink behind the methods of a USRP block."""

    def __init__(self, inner):
        ports = gr.io_signature(1, 1, gr.sizeof_gr_complex), gr.io_signature(0, 0, 0)
        is_sink = inner.input_signature().max_streams() != 0
        super().__init__("radio", *(ports if is_sink else ports[::-1]))
        self.connect(*((self, inner) if is_sink else (inner, self)))
        for setting in ("samp_rate", "center_freq", "antenna", "gain", "start_time"):
            setattr(self, f"set_{setting}", Mock())
        self.get_time_now = lambda: DEVICE_TIME


class NotYetSending(gr.sync_block):
    """A transmitter before its start time."""

    def __init__(self):
        super().__init__("waiting", [np.complex64], None)

    def work(self, input_items, output_items):
        time.sleep(0.01)
        return 0


def emulator(compiled, source, sink):
    uhd = SimpleNamespace(
        usrp_source=lambda *_: Radio(source),
        usrp_sink=lambda *_: Radio(sink),
        stream_args=dict,
        time_spec=float,
    )
    return load_with_mock(compiled / "usrp_emulator.py", "uhd", uhd)


def sent_for(compiled, signal, **settings):
    sink = blocks.vector_sink_c()
    top = emulator(compiled, blocks.vector_source_c(signal), sink).usrp_emulator(**settings)
    top.run()
    return np.array(sink.data()), top.backoff


@pytest.mark.parametrize(("alpha", "mu"), [(2.4, 1.3), (2, 1), (1, 0.5)])
def test_it_leaves_headroom_for_the_peaks(compiled, alpha, mu):
    sent, backoff = sent_for(compiled, [1 + 1j] * 500_000, alpha=alpha, mu=mu, doppler=5e4)
    peaks = np.maximum(np.abs(sent.real), np.abs(sent.imag))
    # Half a million samples at a rate of one in a million, of which the phase spares most.
    assert len(sent) == 500_000 and np.count_nonzero(peaks > 1) <= 2
    assert peaks.max() > 0.4, "range is being wasted"
    assert np.mean(peaks / backoff > 1) > 0.1, "this input would not clip anyway"


def test_gain_and_noise_are_set_against_the_receivers_full_scale(compiled):
    n = 40_000
    plain, _ = sent_for(compiled, [1] * n)
    sent, backoff = sent_for(compiled, [1] * n, gain_db=-20, noise_db=-30)
    noise = (sent - 0.1 * plain) / backoff
    assert np.mean(np.abs(noise) ** 2) == pytest.approx(1e-3, rel=4 / np.sqrt(n))


@pytest.mark.parametrize(("flags", "latency"), [([], 0.02), (["--latency", "5m"], 0.005)])
def test_the_sink_starts_one_latency_after_the_source(compiled, monkeypatch, flags, latency):
    module = emulator(compiled, blocks.vector_source_c([1] * 100), blocks.vector_sink_c())
    monkeypatch.setattr(module, "signal", Mock())
    # With run_options "prompt" it would read stdin, and quit at once if that is /dev/null.
    module.input = Mock(side_effect=AssertionError("it reads stdin"))
    made = []

    def make(**settings):
        made.append(module.usrp_emulator(**settings))
        return made[0]

    module.main(make, module.argument_parser().parse_args(flags))
    (receiving,), (sending,) = (
        radio.set_start_time.call_args.args for radio in (made[0].receiver, made[0].transmitter)
    )
    assert receiving > DEVICE_TIME
    assert sending - receiving == pytest.approx(latency)


def test_its_buffers_hold_what_arrives_before_the_sink_starts(compiled):
    source, sink = blocks.vector_source_c([1] * 100, repeat=True), NotYetSending()
    top = emulator(compiled, source, sink).usrp_emulator(latency=0.1, samp_rate=5e6)
    top.start()
    try:
        wait_until(lambda: source.nitems_written(0) >= 0.1 * 5e6)
    finally:
        top.stop()
        top.wait()
    assert sink.nitems_read(0) == 0


@pytest.mark.parametrize("latency", (0, -1, 20, np.nan))
def test_a_latency_out_of_range_is_refused(compiled, latency):
    with pytest.raises(SystemExit, match="--latency must be above 0 and at most 1 s"):
        emulator(compiled, None, None).usrp_emulator(latency=latency)
