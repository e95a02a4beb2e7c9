# SPDX-License-Identifier: GPL-3.0-or-later
"""Ending soon after a signal, even from inside a long call of the engine."""

from __future__ import annotations

import os
import signal
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
_GRACE_SECONDS = 0.5


@contextmanager
def ending_promptly() -> Iterator[None]:
    """End the process if the block has not been left soon after a signal that it handles.

    Python runs a handler only between calls, and a new mu for hundreds of paths takes seconds.
    The emulator writes no file, so nothing is lost.
    """
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    reader, writer = socket.socketpair()
    left = threading.Event()

    def watch() -> None:
        with reader:
            while number := reader.recv(1):
                if number[0] in _SIGNALS and not left.wait(_GRACE_SECONDS):
                    os._exit(128 + number[0])

    with writer:
        writer.setblocking(False)
        threading.Thread(target=watch, name="ending", daemon=True).start()
        before = signal.set_wakeup_fd(writer.fileno())
        try:
            yield
        finally:
            left.set()
            signal.set_wakeup_fd(before)
