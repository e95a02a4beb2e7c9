# SPDX-License-Identifier: GPL-3.0-or-later
"""The commands, with mock radios on loopback sockets."""

import signal as signals
import socket
import subprocess
import sys

import numpy as np
import pytest
from gnuradio import blocks, gr, zeromq
from gnuradio.alphamu.cli import main
from gnuradio.alphamu.emulator import read_scenario

from .processes import PATIENCE, WIRE, Radio, emulating, free_addresses, until, write_scenario
from .rig import offline, signal


def test_radios_that_were_there_first_hear_the_offline_samples(tmp_path):
    *a, address = free_addresses(7)
    ports = {"enb": {"tx": a[:2], "rx": a[2:4]}, "ue": {"tx": a[4:5], "rx": a[5:]}}
    links = """noise_db = -20
        [links.cell]
        between = ["enb", "ue"]
        profile = "ETU"
        doppler = 70
        [[events]]
        at = 0.0123
        link = "cell"
        mu = 2.5
    """
    file = write_scenario(tmp_path, ports, links, address, start_wait="inf")
    cuts = np.cumsum([1, 0, 5000, 333, 200_000])
    sent = {"enb": signal(1, 2, 210_000), "ue": signal(2, 1, 210_000)}
    heard = {"enb": [], "ue": []}
    with (
        Radio(**ports["enb"]) as enb,
        Radio(**ports["ue"], request=b"\0") as ue,
        emulating(file, address) as emulator,
    ):
        for down, up in zip(*(np.split(x, cuts, axis=1) for x in sent.values()), strict=True):
            enb.send(down)
            heard["ue"].append(ue.receive(down.shape[1]))
            ue.send(up)
            heard["enb"].append(enb.receive(up.shape[1]))
        emulator.process.send_signal(signals.SIGINT)
        assert emulator.process.wait(PATIENCE) == 128 + signals.SIGINT
    for name, pieces in heard.items():
        assert np.array_equal(np.hstack(pieces), offline(read_scenario(file), name, sent, 210_000))
    assert "\x1b" not in emulator.output.read_text()


@pytest.mark.slow
def test_gnu_radios_own_blocks_can_be_the_radios(tmp_path):
    tx, rx, address = free_addresses(3)
    link = '[links.x]\nfrom = "a"\nto = "b"\ndoppler = 70'
    file = write_scenario(tmp_path, {"a": {"tx": tx}, "b": {"rx": rx}}, link, address, "inf")
    x = signal(0, 1, 300_000)
    top, heard, size = gr.top_block(), blocks.vector_sink_c(), gr.sizeof_gr_complex
    top.connect(blocks.vector_source_c(x[0], True), zeromq.rep_sink(size, 1, tx))
    top.connect(zeromq.req_source(size, 1, rx), blocks.head(size, x.size), heard)
    with emulating(file, address):
        top.start()
        try:
            until(lambda: heard.nitems_read(0) == x.size, "all samples have come")
        finally:
            top.stop()
            top.wait()
    assert np.array_equal(heard.data(), read_scenario(file).fader("x", "a").apply(x)[0])


class Cell:
    """A base station whose signal is its own count of samples, and two handsets on wires."""

    def __init__(self, emulator, ports, enb):
        self.emulator, self.ports, self.enb = emulator, ports, enb
        self.time = 0

    def step(self, *handsets):
        """Pass a subframe. Each handset sends back what it hears, if it has joined by then."""
        x = np.arange(self.time, self.time + 1000)
        self.enb.send([x])
        echoes = np.zeros(1000)
        for ue, start in handsets:
            if (heard := x[x >= start]).size:
                assert np.array_equal(ue.receive(heard.size)[0], heard)
                ue.send([heard])
                echoes += x * (x >= start)
        assert np.array_equal(self.enb.receive(1000)[0], echoes)
        self.time += 1000

    def start(self, name):
        radio = Radio(**self.ports[name])
        return radio, self.emulator.await_radio(name)


@pytest.fixture(scope="module")
def cell(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cell")
    *a, address = free_addresses(6)
    a.append(f"ipc://{folder}/rx")
    ports = {name: {"tx": [a.pop(0)], "rx": [a.pop(0)]} for name in ("enb", "ue1", "ue2")}
    links = "".join(f'[links.{n}]\nbetween = ["enb", "{n}"]\n{WIRE}\n' for n in ("ue1", "ue2"))
    file = write_scenario(folder, ports, links, address, start_wait=0)
    with emulating(file, address) as emulator, Radio(**ports["enb"]) as enb:
        emulator.await_radio("enb")
        yield Cell(emulator, ports, enb)
        emulator.process.terminate()
        assert emulator.process.wait(PATIENCE) == 128 + signals.SIGTERM


def settle(cell, *handsets):
    while cell.time < max(start for _, start in handsets) + 3000:
        cell.step(*handsets)


@pytest.mark.parametrize(("stays", "restarts"), [("ue1", "ue2"), ("ue2", "ue1")])
def test_a_handset_restarts_in_the_middle_of_a_request_while_another_runs(cell, stays, restarts):
    cell.step()
    steady = cell.start(stays)
    for _ in range(3):
        other = cell.start(restarts)
        settle(cell, steady, other)
        other[0].ask()
        other[0].close()
        cell.emulator.await_radio(restarts, present=False)
        cell.step(steady)
    steady[0].close()
    cell.emulator.await_radio(stays, present=False)


def test_a_stranger_on_a_port_disturbs_nobody(cell):
    ue = cell.start("ue1")
    place = cell.ports["ue1"]["rx"][0]
    socket.create_connection(("127.0.0.1", int(place.rpartition(":")[2]))).close()
    with ue[0], Radio(rx=[place]) as second:
        second.ask()
        cell.emulator.await_line("a second receiver has connected")
        settle(cell, ue)
        assert not second.rx[0].poll(0)
    cell.emulator.await_radio("ue1", present=False)


def test_a_reply_that_is_not_whole_samples_is_named_and_holds_up_nobody(cell):
    with cell.start("ue1")[0] as ue:
        ue.send([bytes(12)])
        cell.emulator.await_line(f"ue1: on {cell.ports['ue1']['tx'][0]} a reply of 12 bytes is not")
        cell.step()
    ue = cell.start("ue1")
    with ue[0]:
        settle(cell, ue)
    cell.emulator.await_radio("ue1", present=False)


def test_a_radio_with_a_missing_port_is_named(cell):
    with Radio(rx=cell.ports["ue1"]["rx"]):
        cell.emulator.await_line(f"and not {cell.ports['ue1']['tx'][0]}")
        cell.step()


def test_a_port_in_use_is_named(cell, capsys):
    assert main(["emulate", str(cell.emulator.output.with_suffix(".toml"))]) == 2
    message = capsys.readouterr().err
    assert f"radios.enb.rx: cannot listen on {cell.ports['enb']['rx'][0]}" in message
    assert "in use" in message


def test_control_changes_a_link_and_prints_the_status(cell, capsys):
    control = ["control", "--address", cell.emulator.address, "--timeout", str(PATIENCE)]
    assert main([*control, "ue2", "--doppler", "12.5"]) == 0
    assert "ue2 changes at" in capsys.readouterr().out
    assert main(control) == 0
    rows = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert ["enb", "present"] in [row[:2] for row in rows]
    assert ["ue2", "enb", "<->", "ue2", "2", "1", "inf", "12.5", "0", "0"] in rows
    assert main([*control, "eu2", "--gain-db", "-20"]) == 2
    assert "did you mean 'ue2'?" in capsys.readouterr().err


def test_control_says_so_when_nobody_answers(capsys):
    (address,) = free_addresses(1)
    assert main(["control", "--address", address, "--timeout", "0.01"]) == 2
    assert f"no emulator answered at {address}" in capsys.readouterr().err


def test_a_signal_ends_the_process_even_if_its_handler_never_returns():
    code = """if True:
        import signal, time
        from gnuradio.alphamu.emulator.ending import ending_promptly
        signal.signal(signal.SIGTERM, lambda *_: time.sleep(3600))
        with ending_promptly():
            signal.raise_signal(signal.SIGTERM)
    """
    ended = subprocess.run([sys.executable, "-c", code], timeout=PATIENCE)
    assert ended.returncode == 128 + signals.SIGTERM
