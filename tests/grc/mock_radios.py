# SPDX-License-Identifier: GPL-3.0-or-later
"""Virtual radios that use ZeroMQ as srsRAN's do."""

import numpy as np
import zmq

SUBFRAME = 23_040
PATIENCE_MS = 30_000


class Radio:
    """Binds a REP socket to send, and connects a REQ socket to receive.

    Its requests are one byte. It answers any request with a whole subframe, whatever number of
    samples was asked for.
    """

    def __init__(self, context, tx_port, rx_port):
        self.tx, self.rx = context.socket(zmq.REP), context.socket(zmq.REQ)
        self.tx.rcvtimeo = self.rx.rcvtimeo = PATIENCE_MS
        self.tx.bind(tx_port)
        self.rx.connect(rx_port)

    def send(self, samples):
        self.tx.recv()
        self.tx.send(samples.astype(np.complex64).tobytes())

    def receive(self, count):
        data = b""
        while len(data) < 8 * count:
            self.rx.send(b"\xff")
            data += self.rx.recv()
        return np.frombuffer(data, np.complex64)


def in_lock_step(enb, ue, signal):
    """Each radio sends a subframe only when the other's has arrived. Return what both heard."""
    downlink, uplink = [], []
    for subframe in signal.reshape(-1, SUBFRAME):
        enb.send(subframe)
        downlink.append(ue.receive(SUBFRAME))
        ue.send(subframe.conj())
        uplink.append(enb.receive(SUBFRAME))
    return np.concatenate(downlink), np.concatenate(uplink)
