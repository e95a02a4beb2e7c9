# SPDX-License-Identifier: GPL-3.0-or-later
"""How the C++ faders print, and how they are copied and pickled."""

from __future__ import annotations

import math
import warnings
from typing import Any

from . import alphamu_python
from .parameters import taken_by
from .tracks import Track


def _arguments(values: dict[str, Any], owner: str) -> dict[str, Any]:
    """The keywords that make a fader like this one, but for live powers on paths not its own."""
    arguments = {name: values[name] for name in taken_by(owner)}
    if values.get("profile") or values.get("from_track") or not values.get("delays"):
        arguments.pop("delays", None)
        arguments.pop("powers_db", None)
    return arguments


def representation(fader: Any, owner: str) -> str:
    """Return the call that makes such a fader, without the arguments that have their default."""
    values = fader._values()
    arguments = _arguments(values, owner)
    usual = {name: p.default for name, p in taken_by(owner).items()}
    if values.get("from_track"):
        usual |= {"kappa": math.inf, "normalize": False}
    elif values.get("profile"):
        own = next(p for p in alphamu_python._profiles() if p["name"] == values["profile"])
        if own["powers_db"] == values["powers_db"]:
            usual |= {name: own[name] for name in ("kappa", "los_doppler", "spectrum")}
        else:  # it is that profile no longer
            arguments |= {"profile": None, "delay_spread": None}
            arguments |= {name: values[name] for name in ("delays", "powers_db")}
    shown = (f"{name}={value!r}" for name, value in arguments.items() if value != usual[name])
    way = ".reciprocal()" if values.get("reciprocal") else ""
    return f"{type(fader).__name__}({', '.join(shown)}){way}"


def reduced(fader: Any, owner: str) -> tuple[Any, ...]:
    """Return what ``__reduce__`` does. The state holds the live values of its own moment."""
    values = fader._values()
    arguments = _arguments(values, owner) | {"track": None}
    if values.get("from_track"):  # any track with as many paths will define them
        arguments["track"] = Track([0], gain_db=[[0] * len(values["delays"])])
    parts = (type(fader), owner, arguments, values.get("reciprocal", False), fader._state())
    return rebuilt, parts, getattr(fader, "__dict__", None) or None


def rebuilt(
    kind: Any, owner: str, arguments: dict[str, Any], reciprocal: bool, state: bytes
) -> Any:
    """Return a fader that goes on from a stored state. Pickles name this function."""
    fader = kind.__new__(kind)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # the original has given them
        getattr(alphamu_python, owner).__init__(fader, **arguments)
    if reciprocal:
        fader = fader.reciprocal()
    fader._restore(state)
    return fader
