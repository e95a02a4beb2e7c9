# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks of a scenario's keys and plain values. Every error names the key."""

from __future__ import annotations

import difflib
import ipaddress
import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from ..parameters import check_between

_TCP = re.compile(r"tcp://(\*|[A-Za-z0-9][A-Za-z0-9._-]*|\[[0-9A-Fa-f:.]+\]):([0-9]{1,5})")
#: The longest path that every system takes for a Unix socket, in bytes.
_LONGEST_PATH = 103
_NAME = re.compile(r"\w[\w.+-]{0,63}")


@contextmanager
def at_key(key: str) -> Iterator[None]:
    """Raise whatever is refused inside as a `ValueError` that begins with ``key``."""
    try:
        yield
    except (ValueError, TypeError, OSError) as error:
        reason = str(error)
        if isinstance(error, OSError) and error.filename:
            reason = f"{error.filename}: {error.strerror}"
        raise ValueError(f"{key}: {reason}" if key else reason) from None


def suggestion(word: str, known: Collection[str], kind: str) -> str:
    """Name the known word that is nearest, or else list them."""
    if near := difflib.get_close_matches(word.lower()[:60], list(known), 1):
        return f"did you mean {near[0]!r}?"
    return f"the {kind}s are {', '.join(known)}" if known else f"there are no {kind}s"


def check_table(value: Any, known: Collection[str], hints: Mapping[str, str] | None = None) -> None:
    """Refuse all but a table of ``known`` keys. ``hints`` has advice on some that are not."""
    if not isinstance(value, dict):
        raise ValueError(f"it must be a table of keys and values, got {value!r:.60}")
    for key in value:
        if hints and key in hints:
            raise ValueError(f"{key} does not belong here; {hints[key]}")
        if key not in known:
            raise ValueError(f"unknown key {key!r:.60}; {suggestion(key, known, 'key')}")


def check_name(name: str) -> None:
    """Refuse a name of a radio or link that would not pass as one word on a command line."""
    if not _NAME.fullmatch(name):
        raise ValueError("a name must be one word of up to 64 letters and digits, such as ue1")


def one_of(key: str, name: Any, known: Collection[str], kind: str) -> str:
    """Return ``name`` if it is that of a known radio or link."""
    if not isinstance(name, str) or name not in known:
        hint = suggestion(str(name), known, kind)
        where = f"{key}: " * (key != kind)
        raise ValueError(f"{where}the {kind} {name!r:.60} does not exist; {hint}")
    return name


def number(key: str, value: Any, low: float, high: float) -> float:
    """Return a number within a range."""
    if isinstance(value, bool) or not isinstance(value, (int, float)):
        hint = "; write it without quotes or a unit, as in 11.52e6" * isinstance(value, str)
        raise ValueError(f"{key} must be a number, got {value!r:.60}{hint}")
    return check_between(key, value, low, high)


def address(key: str, value: Any, *, bound: bool) -> str:
    """Return a ZeroMQ address. A port alone is on loopback, and only what is ``bound`` takes *."""
    if isinstance(value, int) or (isinstance(value, str) and value.isdecimal()):
        value = f"tcp://127.0.0.1:{value}"
    if isinstance(value, str) and value.startswith("ipc://") and value.isprintable():
        if not 0 < len(value.encode()) - len("ipc://") <= _LONGEST_PATH or "*" in value:
            raise ValueError(f"{key} needs a path of 1 to {_LONGEST_PATH} bytes after ipc://")
        return value
    found = _TCP.fullmatch(value) if isinstance(value, str) else None
    if not found or not 0 < int(found[2]) < 2**16:
        raise ValueError(
            f'{key} must be an address such as "tcp://127.0.0.1:2000", with a port from 1 to '
            f"65535, got {value!r:.60}"
        )
    host, port = "127.0.0.1" if found[1] == "localhost" else found[1], int(found[2])
    if host == "*" and not bound:
        raise ValueError(
            f'{key} is connected to, so it needs a host in place of *, as in "tcp://127.0.0.1:{port}"'
        )
    return f"tcp://{host}:{port}"


def is_local(place: str) -> bool:
    """Return whether only this machine can reach an address."""
    if found := _TCP.fullmatch(place):
        try:
            return ipaddress.ip_address(found[1].strip("[]")).is_loopback
        except ValueError:
            return False
    return True
