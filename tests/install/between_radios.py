# SPDX-License-Identifier: GPL-3.0-or-later
"""Pass samples through the `gr-alphamu emulate` on PATH, on sockets in the current folder."""

import subprocess
from pathlib import Path

import numpy as np
import zmq

SCENARIO = """
samp_rate = 1e6
control = "ipc://control"
radios.a.tx = "ipc://tx"
radios.b.rx = "ipc://rx"
links.air = { from = "a", to = "b", doppler = 0, kappa = inf, gain_db = -20 }
"""


def relayed(samples):
    context = zmq.Context()
    context.rcvtimeo, context.linger = 120_000, 0
    with context.socket(zmq.REP) as transmitter, context.socket(zmq.REQ) as receiver:
        transmitter.bind("ipc://tx")
        receiver.connect("ipc://rx")
        receiver.send(b"\xff")
        transmitter.recv()
        transmitter.send(samples.tobytes())
        return np.frombuffer(receiver.recv(), np.complex64)


if __name__ == "__main__":
    Path("scenario.toml").write_text(SCENARIO)
    with subprocess.Popen(["gr-alphamu", "emulate", "scenario.toml"]) as emulator:
        try:
            received = relayed(np.ones(1000, np.complex64))
            status = subprocess.check_output(
                ["gr-alphamu", "control", "--address", "ipc://control"]
            )
        finally:
            emulator.terminate()
    assert received.size and b"air" in status
    np.testing.assert_allclose(np.abs(received), 0.1, rtol=1e-5)
    print("relayed")
