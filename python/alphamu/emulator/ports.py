# SPDX-License-Identifier: GPL-3.0-or-later
"""The ZeroMQ sockets that face a radio, and how they tell whether it is there.

A radio binds a REP socket to send and connects a REQ socket to receive. Its counterparts here are
DEALER and ROUTER, which speak the same protocol but do not lock up when a peer dies in the middle
of a request. Only the connection tells whether a radio is present, never a timeout, since a slow
radio must be waited for.
"""

from __future__ import annotations

import errno
import itertools
import os
import socket as bsd
from collections import defaultdict, deque
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import zmq
from zmq.utils.monitor import recv_monitor_message

#: The longest message from a transmitter, in bytes. ZeroMQ drops a peer that sends more.
LONGEST_MESSAGE = 2**28
#: With more requests on their way, a radio can send again without waiting for a round trip.
_REQUESTS_AHEAD = 4
_LONGEST_REQUEST = 2**20
_RECONNECT_MS = 50

# Plain integers, since pyzmq's enumerations cost more than the calls that take them.
_EVENTS, _POLLIN, _NOBLOCK = int(zmq.EVENTS), int(zmq.POLLIN), int(zmq.NOBLOCK)
_MORE = int(zmq.NOBLOCK | zmq.SNDMORE)
_SRCFD = 2  # a message option, which newer releases of pyzmq do not name
_monitors = itertools.count()


def readable(socket: Any) -> bool:
    """Return whether a message is waiting. Its descriptor signals again only after a False."""
    return bool(socket.get(_EVENTS) & _POLLIN)


def new_socket(context: Any, kind: int, address: str, longest: int = _LONGEST_REQUEST) -> Any:
    """Return a socket for ``address`` that takes messages of up to ``longest`` bytes."""
    socket = context.socket(kind)
    socket.linger = 0
    socket.maxmsgsize = longest
    socket.ipv6 = "[" in address
    socket.reconnect_ivl = _RECONNECT_MS
    # A host that is switched off closes no connection. A slow radio's kernel answers the probes.
    socket.tcp_keepalive = 1
    socket.tcp_keepalive_idle = socket.tcp_keepalive_intvl = 1
    socket.tcp_keepalive_cnt = 5
    return socket


def bind(socket: Any, address: str, key: str) -> None:
    """Bind a socket, or raise an `OSError` that names the scenario's ``key``."""
    try:
        _refuse_live_path(address)
        socket.bind(address)
    except zmq.ZMQError as error:
        hint = (
            "Stop the program that uses the port, which may be another emulator, or choose another "
            "port"
            if error.errno == errno.EADDRINUSE
            else "The emulator binds this address, so it must be one of this machine's"
        )
        reason = os.strerror(error.errno or 0).lower()
        raise OSError(f"{key}: cannot listen on {address} ({reason}). {hint}") from None


def _refuse_live_path(address: str) -> None:
    """ZeroMQ would replace whatever has the name of an ipc:// address, even a file."""
    path = address.removeprefix("ipc://")
    if path != address and os.path.exists(path):
        with bsd.socket(bsd.AF_UNIX) as probe:
            if not Path(path).is_socket() or probe.connect_ex(path) == 0:
                raise zmq.ZMQError(errno.EADDRINUSE)


class Port:
    """One antenna's socket for one direction, with a monitor of its connections."""

    socket: Any
    monitor: Any

    def __init__(self, context: Any, address: str) -> None:
        self.address = address
        self.connected = False
        self._context = context

    def _open(self, kind: int, longest: int) -> None:
        self.socket = new_socket(self._context, kind, self.address, longest)
        events = zmq.EVENT_ACCEPTED | zmq.EVENT_HANDSHAKE_SUCCEEDED | zmq.EVENT_DISCONNECTED
        name = f"inproc://monitor-{next(_monitors)}"
        self.socket.monitor(name, events)
        self.monitor = self._context.socket(zmq.PAIR)
        self.monitor.rcvhwm = 0  # a full queue would block ZeroMQ's own thread
        self.monitor.connect(name)

    def _events(self) -> Iterator[tuple[int, int]]:
        while readable(self.monitor):
            message = recv_monitor_message(self.monitor)
            yield message["event"], int(message["value"])

    def close(self) -> None:
        """Close the socket and its monitor, and drop what they hold."""
        self.socket.monitor(None, 0)
        self.monitor.close(0)
        self.socket.close(0)


class TxPort(Port):
    """Asks a radio's transmitter for samples."""

    def __init__(self, context: Any, address: str) -> None:
        super().__init__(context, address)
        self._connect()

    def _connect(self) -> None:
        self._open(zmq.DEALER, LONGEST_MESSAGE)
        self.socket.connect(self.address)
        self._asked = 0

    def lost(self) -> bool:
        """Follow the connection. After a True, read the last `replies` and call `reopen`."""
        for event, _ in self._events():
            if event == zmq.EVENT_HANDSHAKE_SUCCEEDED:
                self.connected = True
            elif event == zmq.EVENT_DISCONNECTED and self.connected:
                self.connected = False
                return True
        return False

    def reopen(self) -> None:
        """Start afresh, so that no request that was meant for the last radio reaches the next."""
        self.close()
        self._connect()

    @property
    def idle(self) -> bool:
        """Whether it could have more requests on their way."""
        return self._asked < _REQUESTS_AHEAD

    def ask(self) -> None:
        """Ask for more samples."""
        while self._asked < _REQUESTS_AHEAD:
            self.socket.send(b"", _MORE)
            self.socket.send(b"\xff", _NOBLOCK)
            self._asked += 1

    def replies(self) -> Iterator[list[Any]]:
        """Yield the parts of each reply that has come."""
        socket = self.socket
        while readable(socket):
            frame, parts = socket.recv(_NOBLOCK, False), []
            while frame.more:
                frame = socket.recv(_NOBLOCK, False)
                parts.append(frame.buffer)
            self._asked -= 1
            yield parts


class RxPort(Port):
    """Answers a radio's receiver. If several connect, it serves the first until that one leaves."""

    def __init__(self, context: Any, address: str, key: str) -> None:
        super().__init__(context, address)
        #: The descriptors of the connections that have shaken hands, oldest first.
        self.peers: list[int] = []
        self._accepted: list[int] = []
        # A descriptor is used again, so a dead radio's request may stand beside the next one's.
        self._requests: dict[int, deque[list[Any]]] = defaultdict(lambda: deque(maxlen=1000))
        self._open(zmq.ROUTER, _LONGEST_REQUEST)
        self.socket.router_mandatory = 1
        bind(self.socket, address, key)

    def lost(self) -> bool:
        """Follow the connections, and return whether the radio that was being served has gone."""
        lost = False
        for event, descriptor in self._events():
            if event == zmq.EVENT_ACCEPTED:
                self._accepted.append(descriptor)
            elif event == zmq.EVENT_HANDSHAKE_SUCCEEDED:
                # This event does not say whose hand it was. A radio shakes at once.
                self.peers += self._accepted[-1:]
                del self._accepted[-1:]
            elif descriptor in self.peers:
                lost = lost or descriptor == self.peers[0]
                self.peers.remove(descriptor)
            elif descriptor in self._accepted:
                self._accepted.remove(descriptor)
        self.connected = bool(self.peers)
        return lost

    def listen(self) -> None:
        """Take in the requests that have come."""
        socket = self.socket
        while readable(socket):
            frames = [socket.recv(_NOBLOCK, False)]
            while frames[-1].more:
                frames.append(socket.recv(_NOBLOCK, False))
            self._requests[frames[-1].get(_SRCFD)].append(frames[:-1])

    @property
    def asking(self) -> bool:
        """Whether the radio is waiting for samples."""
        return bool(self.peers and self._requests[self.peers[0]])

    def answer(self, samples: Any) -> bool:
        """Send samples, or return False if the request came from a radio now gone."""
        try:
            for frame in self._requests[self.peers[0]].popleft():
                self.socket.send(frame, _MORE)
        except zmq.ZMQError as error:
            if error.errno not in (errno.EHOSTUNREACH, errno.EAGAIN):
                raise
            return False
        # A copy costs less than the thread that pyzmq wakes to free what it has not copied.
        self.socket.send(samples, _NOBLOCK)
        return True
