# SPDX-License-Identifier: GPL-3.0-or-later
"""A scenario: the radios, the links between them, and the events. Reading one opens no socket."""

from __future__ import annotations

import math
import os
import sys
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .._formats.text import read_text
from ..alphamu_python import Fader
from ..parameters import RANGES, check_one
from . import keys
from .events import Event, read_event
from .links import LINK_KEYS, Way, read_link, seed_for
from .radios import RadioSettings, read_radio

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

DEFAULT_CONTROL = "tcp://127.0.0.1:2002"

_KEYS = ("samp_rate", "seed", "control", "start_wait", "radios", "links", "events")
_HINTS = {key: "put it under a link, such as [links.cell]" for key in LINK_KEYS if key not in _KEYS}
_HINTS |= dict.fromkeys(("noise_db", "snr_db"), "put it under a radio, such as [radios.ue1]")
_START_WAIT_SECONDS = 1.0


@dataclass
class Scenario:
    """A checked scenario. `fader` and `noise_faders` build what the emulator runs."""

    samp_rate: float
    seed: int
    #: An address, True for `DEFAULT_CONTROL` if that is free, or False for none.
    control: str | bool
    #: For how many seconds the first radios wait for the others.
    start_wait: float
    #: The folder in which the names of tracks are looked up.
    folder: Path
    radios: dict[str, RadioSettings] = field(default_factory=dict)
    #: The one or two directions of each link.
    links: dict[str, tuple[Way, ...]] = field(default_factory=dict)
    events: list[Event] = field(default_factory=list)

    def fader(self, link: str, source: str) -> Any:
        """Return a new `MimoFader` for what the radio ``source`` sends over a link."""
        ways = self.links[keys.one_of("link", link, self.links, "link")]
        by_source = {way.source: way for way in ways}
        return by_source[keys.one_of("source", source, by_source, "transmitter")].fader()

    def noise_faders(self, radio: str) -> list[Any]:
        """Return a new `Fader` for each of a radio's receiving antennas, which only adds noise."""
        settings = self.radios[keys.one_of("radio", radio, self.radios, "radio")]
        level_db = settings.noise.get("noise_db")
        seeds = [seed_for(self.seed, "noise", radio, k) for k in range(len(settings.rx))]
        return [
            Fader(2, 1, 0, kappa=math.inf, phase="none", noise_db=level_db, seed=seed)
            for seed in seeds
        ]

    def ways_to(self, radio: str) -> list[Way]:
        """Return the directions of links that end at a radio, in the order of the file."""
        return [way for ways in self.links.values() for way in ways if way.target == radio]


def read_scenario(file: str | os.PathLike[str]) -> Scenario:
    """Read a scenario file, or raise a `ValueError` that names the file and the key."""
    with keys.at_key(str(file)):
        try:
            text = read_text(Path(file))
        except OSError as error:
            raise ValueError(error.strerror) from None
        return parse_scenario(text, Path(file).absolute().parent)


def parse_scenario(text: str, folder: Path) -> Scenario:
    """Check the text of a scenario whose tracks are in ``folder``."""
    try:
        content = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise ValueError(
            f"this is not valid TOML: {error}. Words go in plain double quotes, numbers are "
            "written like 11.52e6, and a key or table may appear only once"
        ) from None
    except RecursionError:
        raise ValueError("its lists or tables are nested too deeply") from None
    return scenario_of(content, folder)


def scenario_of(content: Mapping[str, Any], folder: Path) -> Scenario:
    """Check a scenario that is given as the tables of its file."""
    keys.check_table(content, _KEYS, _HINTS)
    if "samp_rate" not in content:
        raise ValueError(
            "samp_rate is missing; begin with the radios' rate, as samp_rate = 11.52e6"
        )
    control = content.get("control", True)
    with keys.at_key(""):
        scenario = Scenario(
            keys.number("samp_rate", content["samp_rate"], *RANGES["samp_rate"]),
            check_one("seed", content.get("seed", 0)),
            control if isinstance(control, bool) else keys.address("control", control, bound=True),
            keys.number("start_wait", content.get("start_wait", _START_WAIT_SECONDS), 0, math.inf),
            folder,
        )
    for name, table in _named_tables(content, "radios", "[radios.ue1]").items():
        with keys.at_key(f"radios.{name:.64}"):
            keys.check_name(name)
            scenario.radios[name] = read_radio(table)
    _check_addresses(scenario)
    for name, table in _named_tables(content, "links", "[links.cell]").items():
        with keys.at_key(f"links.{name:.64}"):
            keys.check_name(name)
            scenario.links[name] = read_link(name, table, scenario)
    for name, radio in scenario.radios.items():
        if radio.noise.get("snr_db") is not None and not scenario.ways_to(name):
            raise ValueError(
                f"radios.{name}: snr_db has no signal to go by, since no link leads to this radio; "
                "add one, or give noise_db"
            )
    _read_events(content.get("events", []), scenario)
    return scenario


def _named_tables(content: Mapping[str, Any], key: str, example: str) -> Mapping[str, Any]:
    tables = content.get(key)
    if not isinstance(tables, dict) or not tables:
        raise ValueError(f"the scenario needs {key}, each under its own name, such as {example}")
    return tables


def _check_addresses(scenario: Scenario) -> None:
    places = [("control", scenario.control)] if isinstance(scenario.control, str) else []
    for name, radio in scenario.radios.items():
        places += [(f"radios.{name}.tx", place) for place in radio.tx]
        places += [(f"radios.{name}.rx", place) for place in radio.rx]
    users: dict[str, str] = {}
    for key, place in places:
        same = place.replace("//*:", "//127.0.0.1:").replace("//0.0.0.0:", "//127.0.0.1:")
        if same in users:
            raise ValueError(f"{key}: {place} is also {users[same]}; each needs its own port")
        users[same] = key
    if scenario.control is True and DEFAULT_CONTROL in users:
        scenario.control = False
        warnings.warn(
            f"{users[DEFAULT_CONTROL]} has the usual control port, so the emulator takes no "
            "control messages unless the scenario names another as control",
            stacklevel=1,
        )
    if isinstance(scenario.control, str) and not keys.is_local(scenario.control):
        warnings.warn(f"anyone who can reach {scenario.control} can change the links", stacklevel=1)


def _read_events(tables: Any, scenario: Scenario) -> None:
    if not isinstance(tables, list):
        raise ValueError("events: each event begins with [[events]], in double brackets")
    for number, table in enumerate(tables, 1):
        with keys.at_key(f"event {number}"):
            event = read_event(table, scenario)
            if event.position is None:
                raise ValueError("at is missing; give the time in seconds, as in at = 10.0")
            scenario.events.append(event)
