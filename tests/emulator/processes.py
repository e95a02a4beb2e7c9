# SPDX-License-Identifier: GPL-3.0-or-later
"""The emulator as a process on loopback, and mock radios that speak srsRAN's protocol to it."""

import json
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from functools import partial

import numpy as np
import zmq
from gnuradio.alphamu.emulator import control

PATIENCE = 120
"""Seconds after which a test has hung. No verdict depends on a shorter time."""
WIRE = 'kappa = inf\nphase = "none"'
"""The keys of a link whose gain is exactly 1."""


def free_addresses(count):
    with ExitStack() as stack:
        held = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        return [f"tcp://127.0.0.1:{each.getsockname()[1]}" for each in held]


def write_scenario(folder, ports, links, address, start_wait):
    text = f'samp_rate = 1e6\ncontrol = "{address}"\nstart_wait = {start_wait}\n'
    for name, sides in ports.items():
        text += f"[radios.{name}]\n"
        text += "".join(f"{key} = {json.dumps(value)}\n" for key, value in sides.items())
    file = folder / "scenario.toml"
    file.write_text(text + links)
    return file


def until(condition, what, seconds=PATIENCE):
    """Return the first true result of ``condition``."""
    end = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < end, f"gave up waiting until {what}"
        time.sleep(0.02)
    return result


@contextmanager
def running(command, output, **options):
    """Run a program that writes to the file ``output``, and does not outlive the block."""
    with output.open("w") as file:
        process = subprocess.Popen(command, stdout=file, stderr=file, **options)
    with process:
        try:
            yield process
        finally:
            process.kill()


class Emulator:
    def __init__(self, process, output, address):
        self.process, self.output, self.address = process, output, address

    def ask(self, **message):
        return control.ask(self.address, message, PATIENCE)

    def await_radio(self, name, present=True):
        """Return the sample at which the radio joined."""
        until(lambda: self.ask()["radios"][name]["present"] == present, f"{name} is {present=}")
        return self.ask()["radios"][name]["joined_at"]

    def await_line(self, words):
        until(lambda: words in self.output.read_text(), f"the log says {words!r}")


@contextmanager
def emulating(file, address):
    """Run the scenario in ``file``, whose control port is ``address``."""
    output = file.with_suffix(".out")
    command = [sys.executable, "-m", "gnuradio.alphamu", "emulate", file]
    # Tests that were started in the background would pass on a SIGINT that is ignored.
    heed_ctrl_c = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with running(command, output, preexec_fn=heed_ctrl_c) as process:
        until(lambda: "ready" in output.read_text() or process.poll() is not None, "it is ready")
        assert process.poll() is None, output.read_text()
        yield Emulator(process, output, address)


class Radio:
    """Binds REP to send and connects REQ to receive, and never repeats a request."""

    def __init__(self, tx=(), rx=(), request=b"\xff"):
        self._context = zmq.Context()
        self._context.rcvtimeo = 1000 * PATIENCE
        self._request = request
        self.tx = [self._context.socket(zmq.REP) for _ in tx]
        self.rx = [self._context.socket(zmq.REQ) for _ in rx]
        self._spare = [b""] * len(rx)
        self._asked = [False] * len(rx)
        for each, address in zip(self.tx, tx, strict=True):
            each.bind(address)
        for each, address in zip(self.rx, rx, strict=True):
            each.connect(address)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def close(self):
        self._context.destroy(0)

    def send(self, rows):
        """Send one message on each antenna."""
        for each, row in zip(self.tx, rows, strict=True):
            assert len(each.recv()) == 1
            each.send(row if isinstance(row, bytes) else np.asarray(row, np.complex64).tobytes())

    def ask(self, antenna=0):
        if not self._asked[antenna]:
            self.rx[antenna].send(self._request)
            self._asked[antenna] = True

    def receive(self, count):
        rows = []
        for antenna, each in enumerate(self.rx):
            data = self._spare[antenna]
            while len(data) < 8 * count:
                self.ask(antenna)
                data += each.recv()
                self._asked[antenna] = False
            rows.append(np.frombuffer(data, np.complex64, count))
            self._spare[antenna] = data[8 * count :]
        return np.array(rows)

    def receive_up_to(self, count):
        """Return what one antenna has been given, and wait only if that is nothing."""
        first = self.receive(min(count, 1))
        return np.hstack([first, self.receive(min(count - first.size, len(self._spare[0]) // 8))])
