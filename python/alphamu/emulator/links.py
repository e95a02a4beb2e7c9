# SPDX-License-Identifier: GPL-3.0-or-later
"""A link as a scenario describes it: the channel of each direction, and the changes it takes."""

from __future__ import annotations

import hashlib
import math
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from .._settings import CHANNEL_KEYS, ChannelSettings
from .._settings.profiles import find_profile
from ..parameters import live_in
from . import keys

if TYPE_CHECKING:
    from .scenario import Scenario

_FADER = "MimoFader"
_ENDS = ("between", "from", "to", "reciprocal")
_NOISE = "noise is added once at each receiver, so give it to the radio"
_ANTENNAS = "a radio has one antenna for each address that its tx or rx lists"
_HINTS = {
    "noise_db": _NOISE,
    "snr_db": _NOISE,
    "n_tx": _ANTENNAS,
    "n_rx": _ANTENNAS,
    "samp_rate": "all the radios share the one at the top of the scenario",
}

#: The channel's keys that a link takes, and those of them that an event may change.
LINK_KEYS = tuple(key for key in CHANNEL_KEYS if key not in _HINTS)
LIVE_KEYS = tuple(k for k in LINK_KEYS if k in (*live_in(_FADER), "speed_kmh", "carrier"))
#: Why an event may not change each of the other keys.
LIVE_HINTS = _HINTS | {
    key: f"it is fixed when the link is made, and only {', '.join(LIVE_KEYS)} can change"
    for key in LINK_KEYS
    if key not in LIVE_KEYS
}


def seed_for(seed: int, *names: object) -> int:
    """Return the seed of one part of a scenario, which no other part affects."""
    text = "/".join(map(str, (seed, *names)))
    return int.from_bytes(hashlib.sha256(text.encode()).digest()[:8], "big")


@dataclass(frozen=True, eq=False)
class Way:
    """One direction of a link.

    Both directions are described from the link's first radio to its second. The way back is
    ``transposed``, which swaps the sides of its correlation, line of sight and track.
    """

    link: str
    source: str
    target: str
    settings: ChannelSettings
    transposed: bool

    def fader(self) -> Any:
        """Return a new fader for this direction."""
        fader = self.settings.fader(_FADER)
        return fader.reciprocal() if self.transposed else fader

    @cached_property
    def _spare(self) -> Any:
        return self.settings.fader(_FADER)

    def check(self, changes: Mapping[str, Any]) -> None:
        """Refuse the changes that its fader would."""
        # These two mean something else to a new fader than to one that runs.
        own = {key: changes[key] for key in ("track", "powers_db") if key in changes}
        if own:
            self._spare.update(**own)
        others = ChannelSettings(**{key: changes[key] for key in changes if key not in own})
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # the link itself has given them
            (self.settings | others).resolved(_FADER)


def read_link(name: str, table: Any, scenario: Scenario) -> tuple[Way, ...]:
    """Check one of the tables under ``links``, and return its directions."""
    keys.check_table(table, (*_ENDS, *LINK_KEYS), _HINTS)
    first, second = _ends(table, scenario)
    reciprocal = table.get("reciprocal", False)
    if not isinstance(reciprocal, bool):
        raise ValueError(
            f"reciprocal must be true or false, without quotes, got {reciprocal!r:.60}"
        )
    if reciprocal and "between" not in table:
        raise ValueError("reciprocal needs between, since from and to give no way back")

    usual = ChannelSettings(alpha=2.0, mu=1.0, seed=seed_for(scenario.seed, "link", name))
    stated = ChannelSettings.from_mapping(table, scenario.folder, names=LINK_KEYS, others=_ENDS)
    a, b = scenario.radios[first], scenario.radios[second]
    shape = ChannelSettings(samp_rate=scenario.samp_rate, n_tx=len(a.tx), n_rx=len(b.rx))
    forth = _with_doppler(name, usual | stated | shape)
    seed = forth.resolved(_FADER)["seed"]
    forth |= ChannelSettings(seed=seed)
    if "between" not in table:
        return (Way(name, first, second, forth, False),)

    counts = (
        f"{first} has {len(a.tx)} antennas in tx and {len(a.rx)} in rx, and {second} has "
        f"{len(b.tx)} and {len(b.rx)}"
    )
    if reciprocal and (len(a.tx), len(b.tx)) != (len(a.rx), len(b.rx)):
        raise ValueError(f"reciprocal needs as many antennas to send as to receive, but {counts}")
    back_seed = seed if reciprocal else seed_for(seed, "back")
    back = forth | ChannelSettings(n_tx=len(a.rx), n_rx=len(b.tx), seed=back_seed)
    with keys.at_key(f"{counts}, so give each direction its own link, with from and to"):
        back.resolved(_FADER)
    several = len(a.rx) * len(b.tx) > 1
    return Way(name, first, second, forth, False), Way(name, second, first, back, several)


def read_changes(table: Mapping[str, Any], ways: Sequence[Way], folder: Path) -> dict[str, Any]:
    """Return the checked keywords for the faders' ``update``."""
    if isinstance(track := table.get("track"), str) and (folder / track).is_fifo():
        raise ValueError(f"track must be a file, since waiting for the pipe {track} could hang")
    stated = ChannelSettings.from_mapping(table, folder, names=LIVE_KEYS)
    known = ("samp_rate", "carrier") if "speed_kmh" in stated else ("samp_rate",)
    changes = (ways[0].settings.only(known) | stated).keywords()
    del changes["samp_rate"]
    for way in ways:
        way.check(changes)
    return changes


def _ends(table: Mapping[str, Any], scenario: Scenario) -> tuple[str, str]:
    given = [key for key in ("between", "from", "to") if key in table]
    if given not in (["between"], ["from", "to"]):
        raise ValueError(
            'a link needs either between = ["gnb", "ue1"] for both ways, or from = "gnb" and '
            'to = "ue1" for one way'
        )
    if given == ["between"]:
        pair = table["between"]
        if not isinstance(pair, list) or len(pair) != 2 or pair[0] == pair[1]:
            raise ValueError(
                f'between must list two different radios, as in ["gnb", "ue1"], got {pair!r:.60}'
            )
        ends = [("between", name) for name in pair]
    else:
        ends = [(key, table[key]) for key in given]
    first, second = (keys.one_of(key, name, scenario.radios, "radio") for key, name in ends)
    needs = [(first, "tx"), (second, "rx")]
    if given == ["between"]:
        needs += [(second, "tx"), (first, "rx")]
    for name, side in needs:
        if not getattr(scenario.radios[name], side):
            raise ValueError(
                f"the radio {name} has no {side}; add one, or use from and to for the direction "
                "that it does have"
            )
    return first, second


def _with_doppler(name: str, settings: ChannelSettings) -> ChannelSettings:
    """Let a link that states no movement stand still, unless its profile has a Doppler spread."""
    if {"doppler", "speed_kmh", "carrier"} & settings.keys():
        return settings
    if settings.get("profile") and find_profile(settings["profile"]).doppler:
        return settings
    settings |= ChannelSettings(doppler=0.0)
    values = settings.resolved(_FADER)
    own_paths = len(values["delays"]) if {"profile", "delays"} & settings.keys() else 1
    if np.min(values["kappa"]) < math.inf or np.size(values["kappa"]) < own_paths:
        warnings.warn(
            f"the link {name} has no doppler, so its gains are random constants. Give doppler in "
            "hertz for fading, or kappa = inf for none",
            stacklevel=1,
        )
    return settings
