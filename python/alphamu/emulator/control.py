# SPDX-License-Identifier: GPL-3.0-or-later
"""Control messages, which are JSON objects: answering one, and sending one."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

import zmq

from .events import read_event
from .keys import at_key
from .ports import new_socket
from .status import Watch
from .testbed import Testbed

_LONGEST_ANSWER = 2**24


def answer(message: bytes, testbed: Testbed, watch: Watch) -> bytes:
    """Obey a message, and return the answer or the reason for a refusal."""
    try:
        try:
            request = json.loads(message)
        except (ValueError, RecursionError):
            request = None
        if not isinstance(request, dict):
            raise ValueError(
                'a message must be a JSON object, such as {"link": "cell", "gain_db": -20}, or {} '
                "for the status"
            )
        if not request:
            return json.dumps({"ok": True, **watch.status()}).encode()
        scenario = testbed.scenario
        with at_key(""):
            event = read_event(request, scenario)
        position = testbed.change(event)
        done = {event.kind: event.name, "at": position / scenario.samp_rate, "sample": position}
        return json.dumps({"ok": True, **done}).encode()
    except (ValueError, TypeError, MemoryError) as error:
        return json.dumps({"ok": False, "error": str(error) or "out of memory"}).encode()


def ask(address: str, request: Mapping[str, Any], seconds: float) -> dict[str, Any]:
    """Send a message to the emulator at ``address``, and return its answer."""
    with zmq.Context() as context, new_socket(context, zmq.REQ, address, _LONGEST_ANSWER) as socket:
        socket.connect(address)
        socket.send(json.dumps(request).encode())
        if not socket.poll(1000 * seconds):
            raise OSError(
                f"no emulator answered at {address} within {seconds:g} s; start 'gr-alphamu "
                "emulate', or give its scenario's control address with --address"
            )
        try:
            reply = json.loads(socket.recv())
        except ValueError:
            reply = None
    if not isinstance(reply, dict) or "ok" not in reply:
        raise OSError(f"what answered at {address} is not the control port of an emulator")
    return reply
