# SPDX-License-Identifier: GPL-3.0-or-later
"""One radio's ports, joined to its place on the timeline."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from .ports import Port, RxPort, TxPort
from .testbed import Testbed


class Station:
    """Moves samples between a radio's sockets and the testbed.

    Every socket that it uses is added to ``touched``, since ZeroMQ may then have taken in a message
    without signalling it. ``reopen`` is called to replace a port's sockets.
    """

    def __init__(
        self,
        name: str,
        testbed: Testbed,
        context: Any,
        touched: set[Port],
        reopen: Callable[[TxPort], None],
    ) -> None:
        self.radio = testbed.radios[name]
        self._timeline = testbed.timeline_of[name]
        self._log = testbed.log
        self._touched = touched
        self._reopen = reopen
        #: The port whose reply was not samples, and why. It lasts until that port disconnects.
        self._fault: tuple[TxPort, str] | None = None
        self._crowded = False
        described = testbed.scenario.radios[name]
        self.rx = [RxPort(context, address, f"radios.{name}.rx") for address in described.rx]
        self.tx = [TxPort(context, address) for address in described.tx]
        self.ports: list[Port] = [*self.tx, *self.rx]

    def follow_connections(self) -> None:
        """Let the radio leave if any port was lost, and count it as connected when all are."""
        lost = [port.lost() for port in self.rx]
        for port in self.tx:
            while port.lost():
                lost.append(True)
                self.read(port)
                self._reopen(port)
                if self._fault and self._fault[0] is port:
                    self._fault = None
        if any(lost):
            self._timeline.leave(self.radio)
        self.radio.connected = not self._fault and all(port.connected for port in self.ports)
        crowded = [port.address for port in self.rx if len(port.peers) > 1]
        if crowded and not self._crowded:
            self._log(
                f"a second receiver has connected to {crowded[0]}, which is {self.radio.name}'s. "
                "It gets nothing while the first is there, so give each radio its own rx_port"
            )
        self._crowded = bool(crowded)

    def read(self, port: Port) -> None:
        """Take in what has come on one of its ports."""
        if isinstance(port, RxPort):
            port.listen()
            return
        assert isinstance(port, TxPort) and self.radio.transmitter
        antenna = self.tx.index(port)
        for parts in port.replies():
            if self._fault:
                continue
            try:
                if len(parts) != 1:
                    raise ValueError(f"a reply has {len(parts)} parts, where samples have one")
                self.radio.transmitter.take(antenna, parts[0])
            except ValueError as error:
                self._fault = port, f"on {port.address} {error}"
                self._log(
                    f"{self.radio.name}: {self._fault[1]}. It counts as absent until it restarts"
                )
                self._timeline.leave(self.radio)

    def ask(self) -> None:
        """Ask for more samples on each antenna that has room for them."""
        for antenna, port in enumerate(self.tx):
            if port.idle and self._timeline.wants(self.radio, antenna):
                port.ask()
                self._touched.add(port)

    def answer(self) -> None:
        """Send a reply to each antenna that has asked, if there are samples for it."""
        for antenna, port in enumerate(self.rx):
            if port.asking and (samples := self._timeline.reply(self.radio, antenna)) is not None:
                assert self.radio.receiver
                if port.answer(samples):
                    self.radio.receiver.deliver(antenna)
                self._touched.add(port)

    def trouble(self) -> str | None:
        """Return what keeps the radio from being connected, unless it is simply not there."""
        if self._fault:
            return self._fault[1]
        missing = [port.address for port in self.ports if not port.connected]
        if 0 < len(missing) < len(self.ports):
            return f"only some of its ports are connected, and not {', '.join(missing)}"
        return None
