# SPDX-License-Identifier: GPL-3.0-or-later
"""`ChannelSettings`, the one description of a channel that commands and files share."""

from __future__ import annotations

import copy
import difflib
import warnings
from collections.abc import Callable, Collection, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from .. import alphamu_python
from ..parameters import PARAMETERS, taken_by
from ..tracks import Track
from .keys import CHANNEL_KEYS, KEYS, decoded, encoded
from .profiles import find_profile
from .stored import FOLLOW_THE_PATHS, read_stored

# Each group stands in place of the other in its pair.
_RIVALS = (
    ({"profile", "delay_spread"}, {"delays", "powers_db"}),
    ({"correlation"}, {"tx_correlation", "rx_correlation"}),
    ({"doppler"}, {"speed_kmh", "carrier"}),
    ({"noise_db"}, {"snr_db", "snr_in_bursts", "input_power_db"}),
)
_TRACK_UNITS = {"time": "s", "delay": "s", "freq_offset": "Hz"}
_LOWEST_CARRIER = 1e4


def flag(name: str) -> str:
    """Return the flag of a key: ``--samp-rate`` for ``samp_rate``."""
    return "--" + name.replace("_", "-")


def _at_rate(value: Any, unit: str | None, samp_rate: float) -> Any:
    """Convert a value from samples to seconds, or from cycles per sample to hertz."""
    if isinstance(value, Track):
        columns = value.columns().items()
        return Track(**{k: _at_rate(v, _TRACK_UNITS.get(k), samp_rate) for k, v in columns})
    if isinstance(value, list):
        return [_at_rate(each, unit, samp_rate) for each in value]
    if value is None or unit not in ("s", "Hz"):
        return value
    return value / samp_rate if unit == "s" else value * samp_rate


class ChannelSettings(Mapping[str, Any]):
    """What has been stated about a channel. The C++ library resolves whatever has not."""

    #: Whether errors name flags rather than keys.
    from_flags = False
    #: Whether frequencies are in cycles per sample and times in samples, for want of a rate.
    per_sample = False
    #: What the user should know about a stored value if it is used, by the value's key.
    remarks: Mapping[str, str] = {}
    #: The file from which the track was read, if it was.
    track_file: Path | None = None

    def __init__(self, **values: Any) -> None:
        self._values = values

    def __getitem__(self, name: str) -> Any:
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    @classmethod
    def from_mapping(
        cls,
        table: Mapping[str, Any],
        folder: Path = Path(),
        *,
        names: Collection[str] = CHANNEL_KEYS,
        others: Collection[str] = (),
    ) -> ChannelSettings:
        """Read a table whose keys are among ``names``, and whose files lie in ``folder``.

        The keys in ``others`` are the caller's own, and are passed over.
        """
        known = [*names, *others]
        for name in table:
            if name not in known:
                word = str(name).lower()[:60].replace("-", "_")
                near = [] if name in KEYS else difflib.get_close_matches(word, known, 1)
                hint = f"did you mean {near[0]!r}?" if near else f"the keys are {', '.join(known)}"
                raise ValueError(f"the key {name!r:.60} is not known here; {hint}")
        values = {name: value for name, value in table.items() if name not in others}
        file = None
        if isinstance(values.get("track"), (str, Path)) and values["track"] != "none":
            file = folder / values["track"]
            values["track"] = Track.read(file)
        settings = cls(**{name: decoded(name, value) for name, value in values.items()})
        settings.track_file = file and file.absolute()
        return settings

    @classmethod
    def from_file(cls, path: Path) -> ChannelSettings:
        """Read a fit's JSON, or a recording's ``.sigmf-meta``. Errors do not name the file."""
        stored = read_stored(path)
        settings = cls(**stored.values)
        settings.per_sample, settings.remarks = stored.per_sample, stored.remarks
        return settings

    def only(self, names: Collection[str]) -> ChannelSettings:
        """Return the same settings without the keys that are not in ``names``."""
        kept = copy.copy(self)
        kept._values = {name: value for name, value in self.items() if name in names}
        kept.track_file = self.track_file if "track" in kept else None
        return kept

    def __or__(self, later: ChannelSettings) -> ChannelSettings:
        """Merge two descriptions. What ``later`` states wins, under whichever key it does.

        If it brings the sample rate that these settings lacked, they are converted to it.
        """
        gone = set(later)
        for pair in _RIVALS:
            for ours, theirs in (pair, pair[::-1]):
                gone |= ours if theirs & set(later) else set()
        profile = later.get("profile")
        if "profile" in later and not (profile and find_profile(profile).unit == "spread"):
            gone.add("delay_spread")
        if "delays" in later and later["delays"] is None:
            gone.add("powers_db")
        merged = self.only(set(self) - gone)
        if self.per_sample and "samp_rate" in later:
            for name, value in merged.items():
                merged._values[name] = _at_rate(value, KEYS[name].unit, later["samp_rate"])
        if "track" in later:
            merged.track_file = later.track_file
        merged._values |= later
        merged.per_sample = (self.per_sample or later.per_sample) and "samp_rate" not in merged
        merged.from_flags |= later.from_flags
        return merged

    @property
    def track_axes(self) -> tuple[int, ...]:
        """The track's shape after its rows: (), (paths,) or (n_rx, n_tx, paths)."""
        columns = self["track"].columns().values() if self.get("track") else ()
        return max((np.shape(each)[1:] for each in columns), key=len, default=())

    @property
    def is_pure_track(self) -> bool:
        """Whether the track defines the paths, and is replayed as it is, without fading."""
        unstated = all(self.get(name) is None for name in ("profile", "delays", "kappa"))
        return unstated and bool(self.track_axes)

    @property
    def owner(self) -> str:
        """The name of the simplest fader that has these antennas and paths."""
        given = {name for name, value in self.items() if value is not None}
        axes = self.track_axes
        if len(axes) > 1 or any("antennas" in KEYS[name].needs for name in given - {"threads"}):
            return "MimoFader"
        delayed = axes or ("track" in given and self["track"].delay is not None)
        return "SelectiveFader" if delayed or given & {"profile", "delays"} else "Fader"

    def _named(self, name: str) -> str:
        return flag(name) if self.from_flags else name

    def keywords(self) -> dict[str, Any]:
        """Return the faders' parameters that were stated, with a speed as its Doppler shift."""
        values = {name: value for name, value in self.items() if name in PARAMETERS}
        speed, carrier = self.get("speed_kmh"), self.get("carrier")
        by_speed, by_carrier, by_doppler = map(self._named, ("speed_kmh", "carrier", "doppler"))
        if speed is None:
            if carrier is not None:
                raise ValueError(f"{by_carrier} needs {by_speed}")
            return values
        if carrier is None or "doppler" in self:
            raise ValueError(f"{by_speed} needs {by_carrier}, and stands in place of {by_doppler}")
        if self.get("samp_rate", 1) == 1:
            raise ValueError(
                f"{by_speed} gives a shift in hertz, so it needs {self._named('samp_rate')}"
            )
        if 0 < carrier < _LOWEST_CARRIER:
            warnings.warn(f"the carrier is only {carrier:g} Hz; 2.4 GHz is 2.4e9", stacklevel=1)
        return values | {"doppler": alphamu_python.max_doppler(speed / 3.6, carrier)}

    def _arguments(self, owner: str) -> dict[str, Any]:
        values, table = self.keywords(), taken_by(owner)
        for name, value in values.items():
            if name not in table and value is not None and name != "normalize":
                needed = ("n_tx", "n_rx") if name == "threads" else ("profile", "delays")
                raise ValueError(
                    f"{self._named(name)} needs {' or '.join(map(self._named, needed))}"
                )
            if owner == "Fader" and isinstance(value, list):
                raise ValueError(
                    f"{self._named(name)} takes one number for a flat channel, but got a list of "
                    f"{len(value)}; the decimal mark is a point"
                )
        profile, axes = values.get("profile"), self.track_axes
        if (profile or values.get("track")) and not {"alpha", "mu"} & values.keys():
            values |= {"alpha": 2.0, "mu": 1.0}
        if profile and find_profile(profile).doppler:
            values.setdefault("doppler", None)
        if self.is_pure_track:
            values.setdefault("doppler", 0.0)
        if len(axes) > 1:
            values = {"n_rx": axes[0], "n_tx": axes[1], **values}
        if missing := [name for name in ("alpha", "mu", "doppler") if name not in values]:
            advice = "; Rayleigh fading has alpha 2 and mu 1" * (missing != ["doppler"])
            raise ValueError(f"the channel needs {', '.join(map(self._named, missing))}{advice}")
        return {name: value for name, value in values.items() if name in table}

    def _call(self, function: Callable[..., Any], owner: str) -> Any:
        arguments = self._arguments(owner)
        try:
            return function(**arguments)
        except (TypeError, ValueError) as error:
            unrated = "samp_rate" not in self and "samp_rate" in str(error)
            advice = f"; for hertz and seconds, give {self._named('samp_rate')}"
            raise ValueError(f"{error}{advice * unrated}") from None

    def resolved(self, owner: str | None = None) -> dict[str, Any]:
        """Check the channel without building it, and return what the fader's getters would."""
        owner = owner or self.owner
        return dict(self._call(partial(alphamu_python._resolve, owner), owner))

    def fader(self, owner: str | None = None) -> Any:
        """Make the simplest fader that serves, or one of the class ``owner``."""
        owner = owner or self.owner
        return self._call(getattr(alphamu_python, owner), owner)

    def to_mapping(self) -> dict[str, Any]:
        """Return what was stated, in the plain types that `from_mapping` reads."""
        values = {**self, "track": str(self.track_file)} if self.track_file else self
        return {name: "none" if value is None else encoded(value) for name, value in values.items()}

    def record(self, fader: Any) -> dict[str, Any]:
        """Return every value of the fader that these settings made, for `with_settings`."""
        names = [name for name in taken_by(type(fader).__name__) if name != "threads"]
        values = {name: getattr(fader, name)() for name in names}
        values = {name: None if value == [] else value for name, value in values.items()}
        stated = self.keywords()
        defaults = [name for name in FOLLOW_THE_PATHS if name in names and stated.get(name) is None]
        others = {k: v for k, v in self.items() if k not in CHANNEL_KEYS and v is not None}
        return {**values, **others, "defaults": defaults}
