# SPDX-License-Identifier: GPL-3.0-or-later
"""A change to a link or to a radio's noise. Scenario files and control messages share this form."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from . import keys
from .links import LIVE_HINTS, LIVE_KEYS, read_changes
from .radios import NOISE_KEYS, read_noise

if TYPE_CHECKING:
    from .scenario import Scenario

_LAST_POSITION = 2**60


@dataclass(frozen=True)
class Event:
    """New values for the link or radio ``name``, from the sample at ``position`` on."""

    #: Either "link" or "radio".
    kind: str
    name: str
    #: None stands for as soon as possible.
    position: int | None
    changes: Mapping[str, Any]

    def __str__(self) -> str:
        return ", ".join(f"{key} = {value!s:.80}" for key, value in self.changes.items())


def read_event(table: Any, scenario: Scenario) -> Event:
    """Check an event against the scenario's links and radios."""
    if isinstance(table, dict) and "radio" in table and "link" not in table:
        kind = "radio"
        keys.check_table(table, ("at", kind, *NOISE_KEYS))
        name = _name(kind, table[kind], scenario)
        changes: Mapping[str, Any] = read_noise(table, receives=bool(scenario.radios[name].rx))
    else:
        kind = "link"
        keys.check_table(table, ("at", kind, *LIVE_KEYS), LIVE_HINTS)
        if kind not in table:
            raise ValueError('it must say what it changes, as in link = "cell" or radio = "ue1"')
        name = _name(kind, table[kind], scenario)
        given = {key: value for key, value in table.items() if key in LIVE_KEYS}
        changes = read_changes(given, scenario.links[name], scenario.folder)
    if not changes:
        example = "gain_db = -20" if kind == "link" else "snr_db = 10"
        raise ValueError(f"it changes nothing; add a value such as {example}")
    position = None
    if "at" in table:
        seconds = keys.number("at", table["at"], 0, _LAST_POSITION / scenario.samp_rate)
        position = round(seconds * scenario.samp_rate)
    return Event(kind, name, position, changes)


def _name(kind: str, name: Any, scenario: Scenario) -> str:
    known = {"link": list(scenario.links), "radio": list(scenario.radios)}
    other = "radio" if kind == "link" else "link"
    if name in known[other] and name not in known[kind]:
        raise ValueError(
            f"{name} is a {other}, but these values change a {kind}; the {kind}s are "
            + ", ".join(known[kind])
        )
    return keys.one_of(kind, name, known[kind], kind)
