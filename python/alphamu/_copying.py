# SPDX-License-Identifier: GPL-3.0-or-later
"""How the C++ faders print, and how they are copied and pickled."""

from __future__ import annotations

import warnings
from typing import Any

from . import alphamu_python
from .parameters import taken_by


def _arguments(fader: Any, owner: str) -> dict[str, Any]:
    """The keywords that make a fader like this one, but for a named profile's live powers."""
    values = {name: getattr(fader, name)() for name in taken_by(owner)}
    if values.get("profile") or not values.get("delays"):
        values.pop("delays", None)
        values.pop("powers_db", None)
    return values


def representation(fader: Any, owner: str) -> str:
    """Return the call that makes such a fader, without the arguments that have their default."""
    table = taken_by(owner)
    values = _arguments(fader, owner)
    own: dict[str, Any] = {}
    if values.get("profile"):
        own = alphamu_python._profile_defaults(values["profile"], values["delay_spread"])
        if own["powers_db"] != fader.powers_db():  # so it is that profile no longer
            own = {}
            values |= {"profile": None, "delay_spread": None}
            values |= {"delays": fader.delays(), "powers_db": fader.powers_db()}
    shown = (
        f"{name}={value!r}"
        for name, value in values.items()
        if value != own.get(name, table[name].default)
    )
    return f"{type(fader).__name__}({', '.join(shown)})"


def reduced(fader: Any, owner: str) -> tuple[Any, ...]:
    """Return what ``__reduce__`` does."""
    powers_db = fader.powers_db() if "powers_db" in taken_by(owner) else []
    parts = (type(fader), owner, _arguments(fader, owner), powers_db, fader._state())
    return rebuilt, parts, getattr(fader, "__dict__", None) or None


def rebuilt(
    kind: Any, owner: str, arguments: dict[str, Any], powers_db: list[float], state: bytes
) -> Any:
    """Return a fader that goes on from a stored state. Pickles name this function."""
    fader = kind.__new__(kind)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # the original has given them
        getattr(alphamu_python, owner).__init__(fader, **arguments)
    if powers_db:
        fader.set_powers_db(powers_db)
    fader._restore(state)
    return fader
