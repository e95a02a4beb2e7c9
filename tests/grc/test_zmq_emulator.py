# SPDX-License-Identifier: GPL-3.0-or-later
"""The compiled ZeroMQ emulator between mock radios. No test opens its default ports."""

import re
import signal
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from types import SimpleNamespace

import numpy as np
import pmt
import pytest
import zmq
from gnuradio import alphamu, blocks, gr, zeromq

from ..blocks.rig import wait_until
from .mock_radios import SUBFRAME, Radio, in_lock_step
from .support import carrier, load, load_with_mock

ANY_LOCAL_PORT = "tcp://127.0.0.1:*"
SOCKETS = ("enb-tx", "enb-rx", "ue-tx", "ue-rx", "cmd-address")


@contextmanager
def between_radios(script, *flags):
    """Run the emulator as a service would, with no stdin, on sockets in a folder of its own."""
    with tempfile.TemporaryDirectory() as folder:
        at = {name: f"ipc://{folder}/{name}" for name in SOCKETS}
        addresses = [f"--{name}={address}" for name, address in at.items()]
        command = [sys.executable, script, *addresses, *flags]
        context = zmq.Context()
        with subprocess.Popen(command, stdin=subprocess.DEVNULL) as process:
            try:
                enb = Radio(context, at["enb-tx"], at["enb-rx"])
                yield process, enb, Radio(context, at["ue-tx"], at["ue-rx"])
            finally:
                process.kill()
                context.destroy(linger=0)


def link(seed, samples, samp_rate=23.04e6, **settings):
    fader = alphamu.MimoFader(2.4, 1.3, 70.0, samp_rate, n_tx=1, n_rx=1, seed=seed, **settings)
    return fader.apply(samples[None])[0]


def test_it_fades_both_directions_until_it_is_stopped(compiled):
    sent = carrier(8 * SUBFRAME)
    settings = {"profile": "TDL-C", "delay_spread": 3e-7, "gain_db": -12, "noise_db": -40}
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in settings.items()]
    with between_radios(compiled / "zmq_emulator.py", *flags) as (process, enb, ue):
        downlink, uplink = in_lock_step(enb, ue, sent)
        assert process.poll() is None
        process.send_signal(signal.SIGTERM)
        assert process.wait(30) == 0
    np.testing.assert_array_equal(downlink, link(1, sent, **settings))
    np.testing.assert_array_equal(uplink, link(2, sent.conj(), **settings))


def with_endless_timeouts(compiled, folder, buffers):
    source = (compiled / "zmq_emulator.py").read_text()
    source, count = re.subn(r"(req_source\(.*), \d+, False", r"\1, 10**9, False", source)
    assert count == 2
    if not buffers:
        source = re.sub(r".*set_min_output_buffer.*", "", source)
    (folder / "patient.py").write_text(source)
    return folder / "patient.py"


def test_no_subframe_waits_for_a_timeout(compiled, tmp_path):
    """Enough subframes to go round the buffers twice."""
    with between_radios(with_endless_timeouts(compiled, tmp_path, buffers=True)) as (_, enb, ue):
        assert len(in_lock_step(enb, ue, carrier(50 * SUBFRAME))[1]) == 50 * SUBFRAME


def test_one_timeout_does_not_cause_the_next(compiled):
    """GNU Radio lets a source that gave nothing sleep for 250 ms, which holds up both radios."""
    source = (compiled / "zmq_emulator.py").read_text()
    timeouts_ms = list(map(int, re.findall(r"req_source\(.*, (\d+), False", source)))
    assert len(timeouts_ms) == 2 and min(timeouts_ms) > 2 * 250


@pytest.mark.skipif(int(gr.minor_version().split(".")[0]) > 5, reason="known up to 3.10.5")
def test_a_subframe_would_wait_with_the_usual_buffers(compiled, tmp_path):
    with between_radios(with_endless_timeouts(compiled, tmp_path, buffers=False)) as (_, enb, ue):
        enb.send(carrier(SUBFRAME))
        ue.rx.rcvtimeo = 500
        with pytest.raises(zmq.Again):
            ue.receive(SUBFRAME)


@pytest.mark.parametrize(
    ("flags", "rate", "connects", "binds"),
    [
        ([], 23.04e6, {"2000", "2101"}, {"2100", "2001"}),
        (["--samp-rate", "11.52M"], 11.52e6, {"2000", "2101"}, {"2100", "2001"}),
        (["--tx-address", "a"], 1.92e6, {"a"}, {"2001"}),
        (["--rx-address", "b", "--samp-rate", "1M"], 1e6, {"2000"}, {"b"}),
    ],
)
def test_defaults_are_srsrans_or_with_an_old_flag_the_old_ones(
    compiled, flags, rate, connects, binds
):
    opened = {"connect": set(), "bind": set()}

    def recording(how, stand_in):
        def make(size, _, address, *_rest):
            if not address.startswith("inproc://"):
                opened[how].add(address.removeprefix("tcp://127.0.0.1:"))
            return stand_in(size)

        return make

    class NoCommands(gr.basic_block):
        def __init__(self, *_):
            super().__init__("commands", None, None)
            self.message_port_register_out(pmt.intern("out"))

    mock = SimpleNamespace(
        req_source=recording("connect", blocks.null_source),
        rep_sink=recording("bind", blocks.null_sink),
        pull_msg_source=NoCommands,
    )
    module = load_with_mock(compiled / "zmq_emulator.py", "zeromq", mock)
    top = module.zmq_emulator(**vars(module.argument_parser().parse_args(flags)))
    assert opened == {"connect": connects, "bind": binds}
    assert top.channel.samp_rate() == top.uplink.samp_rate() == rate


def test_one_way_between_gnu_radios_own_blocks_and_with_commands(compiled):
    sent = carrier(100_000)
    radios = gr.top_block()
    transmitter = zeromq.rep_sink(gr.sizeof_gr_complex, 1, ANY_LOCAL_PORT)
    emulator = load(compiled / "zmq_emulator.py").zmq_emulator(
        tx_address=transmitter.last_endpoint(),
        rx_address=ANY_LOCAL_PORT,
        cmd_address=ANY_LOCAL_PORT,
    )
    receiver = zeromq.req_source(gr.sizeof_gr_complex, 1, emulator.to_receiver.last_endpoint())
    received = blocks.vector_sink_c()
    radios.connect(blocks.vector_source_c(sent), transmitter)
    radios.connect(receiver, received)
    emulator.start()
    radios.start()
    try:
        wait_until(lambda: receiver.nitems_written(0) == received.nitems_read(0) == len(sent))
        with zmq.Context() as context, context.socket(zmq.PUSH) as control:
            control.linger = 0
            control.connect(emulator.commands.last_endpoint())
            control.send(pmt.serialize_str(pmt.to_pmt({"mu": 0.7, "doppler": 300.0})))
            wait_until(lambda: emulator.channel.mu() == emulator.uplink.mu() == 0.7)
    finally:
        for top in (radios, emulator):
            top.stop()
            top.wait()
    assert emulator.channel.doppler() == 300
    np.testing.assert_array_equal(received.data(), link(1, sent, 1.92e6))
