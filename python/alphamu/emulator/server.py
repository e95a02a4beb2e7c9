# SPDX-License-Identifier: GPL-3.0-or-later
"""The emulator's loop, which waits on every socket and keeps the time."""

from __future__ import annotations

import queue
import resource
import selectors
import threading
import time
from collections.abc import Callable
from typing import Any

import zmq

from .control import answer
from .display import Display
from .ports import Port, TxPort, bind, new_socket, readable
from .scenario import DEFAULT_CONTROL, Scenario
from .station import Station
from .status import Watch
from .testbed import Testbed
from .timeline import PACE_SECONDS

_REFRESH_SECONDS = 0.5
_IDLE_SECONDS = 0.05
#: A socket, the two ends of its monitor, a listener and a connection, and some to spare.
_DESCRIPTORS_A_PORT = 8


class _Worker:
    """A thread that prepares events. It does not hold up the end of the program."""

    def __init__(self) -> None:
        self._jobs: queue.SimpleQueue[Callable[[], None] | None] = queue.SimpleQueue()
        self.submit = self._jobs.put
        threading.Thread(target=self._work, name="prepare", daemon=True).start()

    def _work(self) -> None:
        while job := self._jobs.get():
            job()


class Server:
    """Runs a scenario on ZeroMQ sockets. They open on entering it as a context manager."""

    def __init__(self, scenario: Scenario, display: Display) -> None:
        self._display = display
        self._worker = _Worker()
        self._testbed = Testbed(scenario, display.log, self._worker.submit)
        self._stations: dict[str, Station] = {}
        self._owner: dict[Port, Station] = {}
        self._touched: set[Port] = set()
        self._control: Any = None
        self._watch = Watch(
            self._testbed,
            lambda radio, antenna: self._stations[radio.name].rx[antenna].asking,
            lambda radio: self._stations[radio.name].trouble(),
        )

    def __enter__(self) -> Server:
        self._context = zmq.Context()
        self._selector = selectors.DefaultSelector()
        try:
            self._open()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_exception: object) -> None:
        self._worker.submit(None)
        for port in self._owner:
            port.close()
        self._selector.close()
        self._context.destroy(0)

    def run(self) -> None:
        """Serve the radios until a signal's handler raises an exception."""
        stations, timelines = list(self._stations.values()), self._testbed.timelines
        for station in stations:
            station.follow_connections()
        self._obey()
        refresh_at = 0.0
        while True:
            paced = any(timeline.paced for timeline in timelines)
            self._take_in(0 if self._touched else PACE_SECONDS if paced else _IDLE_SECONDS)
            now = time.monotonic()
            for timeline in timelines:
                timeline.tick(now)
            # Requests go out first, so that the radios work while their samples are faded.
            for station in stations:
                station.ask()
            for station in stations:
                station.answer()
            if now >= refresh_at:
                refresh_at = now + _REFRESH_SECONDS
                self._watch.refresh(now)
                self._display.draw(self._watch.status() if self._display.live else None)

    def _open(self) -> None:
        scenario = self._testbed.scenario
        ports = sum(len(radio.tx) + len(radio.rx) for radio in scenario.radios.values())
        _allow_descriptors(_DESCRIPTORS_A_PORT * ports + 64)
        self._context.max_sockets = 6 * ports + 64
        for name in scenario.radios:
            station = Station(name, self._testbed, self._context, self._touched, self._reopen)
            self._stations[name] = station
            for port in station.ports:
                self._owner[port] = station
                self._register(port)
        listening = self._open_control(scenario.control)
        self._display.log(f"ready for {', '.join(scenario.radios)}{listening}")

    def _open_control(self, given: str | bool) -> str:
        if not given:
            return ""
        address = DEFAULT_CONTROL if given is True else given
        socket = new_socket(self._context, zmq.REP, address)
        try:
            bind(socket, address, "control")
        except OSError:
            socket.close()
            if given is not True:
                raise
            return (
                f"; it takes no control messages, since {address} is in use and the scenario "
                "names no other address as control"
            )
        self._control = socket
        self._selector.register(socket.fd, selectors.EVENT_READ, (None, False))
        return f"; control messages go to {address}"

    def _register(self, port: Port) -> None:
        self._selector.register(port.socket.fd, selectors.EVENT_READ, (port, False))
        self._selector.register(port.monitor.fd, selectors.EVENT_READ, (port, True))
        self._touched.add(port)

    def _reopen(self, port: TxPort) -> None:
        self._selector.unregister(port.socket.fd)
        self._selector.unregister(port.monitor.fd)
        port.reopen()
        self._register(port)

    def _take_in(self, seconds: float) -> None:
        """Wait for the sockets, and read those that have something. Connections come first."""
        for key, _ in self._selector.select(seconds):
            port, is_monitor = key.data
            if port is None:
                self._obey()
            elif is_monitor:
                self._owner[port].follow_connections()
            else:
                self._touched.add(port)
        while self._touched:
            port = self._touched.pop()
            self._owner[port].read(port)

    def _obey(self) -> None:
        while self._control and readable(self._control):
            message = b"".join(self._control.recv_multipart())
            self._control.send(answer(message, self._testbed, self._watch))


def _allow_descriptors(count: int) -> None:
    """Raise the limit on open files to what the sockets need. ZeroMQ aborts if it runs out."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if hard != resource.RLIM_INFINITY and hard < count:
        raise OSError(
            f"the scenario's ports need {count} open files, and the system allows {hard}; raise "
            "the limit that 'ulimit -Hn' shows"
        )
    if soft != resource.RLIM_INFINITY and soft < count:
        resource.setrlimit(resource.RLIMIT_NOFILE, (count, hard))
