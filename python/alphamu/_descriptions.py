# SPDX-License-Identifier: GPL-3.0-or-later
"""The signatures and docstrings of the C++ classes, from the table of parameters."""

from __future__ import annotations

import textwrap

from .parameters import CLASSES, PARAMETERS, REQUIRED, Parameter, live_in, taken_by

_TYPES = {
    "real": "float",
    "whole": "int",
    "flag": "bool",
    "choice": "str",
    "name": "str",
    "matrix": "str, float or matrix",
    "track": "Track or file name",
}


def constructor_signature(owner: str) -> str:
    """Return the arguments of ``__init__``."""
    positional, named = ["self"], ["*"]
    for name, p in taken_by(owner).items():
        default = "" if p.default is REQUIRED else f"={p.default_in(owner)!r}"
        (positional if p.positional else named).append(name + default)
    return ", ".join(positional + named)


def update_signature(owner: str) -> str:
    """Return the arguments of ``update``. None is a value, so one left out is an ellipsis."""
    return ", ".join(["self", "*", *(f"{name}=..." for name in live_in(owner))])


def getter_doc(name: str) -> str:
    """Return the docstring of a getter."""
    return f"{PARAMETERS[name].help}."


def setter_doc(name: str) -> str:
    """Return the docstring of a setter."""
    if name == "track":
        return "Follow a new track from its own time 0, at once. None removes the track."
    return f"Change {name} while the channel runs, with no jump in the gain."


def _entry(owner: str, p: Parameter) -> str:
    kind = "matrix" if p.name == "los_matrix" else _TYPES[p.type]
    if p.per_path and "paths" in CLASSES[owner]:
        kind += " or one per path"
    if p.nullable or p.default_in(owner) is None:
        kind += ", or None"
    facts = [p.help, p.allowed(), p.unit and f"In {p.unit}"]
    if p.from_profile and "paths" in CLASSES[owner]:
        facts.append("None takes the profile's own")
    text = " ".join(f"{fact}." for fact in facts if fact)
    return f"{p.name} : {kind}\n{textwrap.indent(textwrap.fill(text, 76), '    ')}"


def class_doc(owner: str, summary: str) -> str:
    """Return the docstring of a class."""
    live = f"These can change while it runs, from any thread: {', '.join(live_in(owner))}."
    if "block" in CLASSES[owner]:
        live += (
            " The message port 'cmd' takes a dict or a pair with those keys. A malformed"
            " command is logged and ignored whole."
        )
        if "input" in CLASSES[owner]:
            live += " A stream tag 'alphamu_cmd' holds the same, and applies from its sample on."
    live += " A bad value, here or in a setter, raises ValueError and changes nothing."
    entries = "\n".join(_entry(owner, p) for p in taken_by(owner).values())
    return f"{summary}\n\n{textwrap.fill(live, 80)}\n\nParameters\n----------\n{entries}"
