# SPDX-License-Identifier: GPL-3.0-or-later
"""A channel's parameters as they are stored: in a fit's JSON, and in SigMF metadata.

Both carry a format version. It rises only when an older reader would misread the file, so
fields that are not known here are ignored. JSON has no infinity and no complex numbers, so
those are stored as ``"inf"`` and as ``[re, im]``.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .._formats.text import read_json
from ..parameters import PARAMETERS, Parameter, check_between, taken_by
from .profiles import find_profile

FIT_FORMAT = "gr-alphamu fit"
FIT_VERSION = 2
SIGMF_VERSION = 2

#: What ``apply`` stores beside the table's parameters, in dB.
LEVELS = ("snr_db", "input_power_db")
MAX_LEVEL_DB = 300

_PREFIX = "alphamu:"
_EXTENSION = {"name": "alphamu", "version": f"{SIGMF_VERSION}.0.0", "optional": True}
_FIT_FIELDS = ("alpha", "mu", "kappa", "los_doppler", "r_hat", "doppler", "samp_rate", "spectrum")
# The output does not depend on the threads.
_SIGMF_FIELDS = tuple(name for name in taken_by("MimoFader") if name != "threads")
# Each of the first group stands in place of the second's, and the reverse.
_RIVALS = (
    (("profile", "delay_spread"), ("delays", "powers_db")),
    (("correlation",), ("tx_correlation", "rx_correlation")),
    (("noise_db",), LEVELS),
)


@dataclass
class Settings:
    """The settings of a file that are not null, and what to tell the user about them."""

    values: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def overridden(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """Return the values, less those that ``given`` replaces under another name."""
        gone: set[str] = set()
        for pair in _RIVALS:
            for ours, theirs in (pair, pair[::-1]):
                gone.update(theirs if set(ours) & set(given) else ())
        old, new = self.values.get("profile"), given.get("profile")
        if old and new and old.upper() != new.upper():
            brought = find_profile(old).settings
            gone.update(name for name in brought if self.values.get(name) == brought[name])
            gone.add("delay_spread")
        return {name: value for name, value in self.values.items() if name not in gone}


def _check_version(version: Any, newest: int) -> None:
    if isinstance(version, bool) or not isinstance(version, (int, float)) or not version >= 1:
        raise ValueError(f"format_version must be a number from 1 up, got {version!r}")
    if version > newest:
        raise ValueError(
            f"it has format version {version}, and this gr-alphamu reads up to {newest}: "
            "a newer release wrote it, so upgrade"
        )


def _encoded(value: Any) -> Any:
    if isinstance(value, (list, tuple)):
        return [_encoded(each) for each in value]
    if isinstance(value, complex):
        return [value.real, value.imag]
    return "inf" if value == math.inf else value


def _number(name: str, value: Any) -> Any:
    if isinstance(value, bool) or not isinstance(value, (int, float)) or not abs(value) < 1e308:
        raise ValueError(f"{name} must be a finite number, got {value!r:.60}")
    return value


def _matrix(name: str, value: Any) -> Any:
    if not isinstance(value, list):
        return value if isinstance(value, str) else _number(name, value)
    try:
        return [[complex(_number(name, re), _number(name, im)) for re, im in row] for row in value]
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be rows of [re, im] pairs") from None


def _decoded(parameter: Parameter, value: Any) -> Any:
    name = parameter.name
    if parameter.type == "matrix":
        return _matrix(name, value)
    if parameter.type == "name":
        if not isinstance(value, str):
            raise ValueError(f"{name} must be a name, got {value!r:.60}")
        return value
    if parameter.type in ("real", "whole"):
        value = math.inf if parameter.infinite and value == "inf" else _number(name, value)
    if parameter.type == "whole" and isinstance(value, float) and value > 2**53:
        raise ValueError(f"{name} has lost digits, as a program rewrote it as the double {value!r}")
    if name == "r_hat":  # a fit may find a level that the faders do not have
        if value <= 0:
            raise ValueError(f"r_hat must be above 0, got {value!r}")
        return value
    try:
        return parameter.check(value)
    except TypeError as error:
        raise ValueError(str(error)) from None


def _parameters(stored: Mapping[str, Any], names: tuple[str, ...]) -> dict[str, Any]:
    if missing := [name for name in ("alpha", "mu") if stored.get(name) is None]:
        raise ValueError(
            f"it has no {' or '.join(missing)}, so it is not a fit or a faded recording"
        )
    values = {}
    multipath = stored.get("profile") is not None or stored.get("delays") is not None
    for name in names:
        parameter, value = PARAMETERS[name], stored.get(name)
        if parameter.per_path and isinstance(value, list):
            values[name] = [_decoded(parameter, each) for each in value]
        # A flat channel's default must not hide that of a profile which is added to it.
        elif value is not None and (multipath or not parameter.from_profile or value != 0):
            values[name] = _decoded(parameter, value)
    return values


def _own_fields(info: Mapping[str, Any]) -> dict[str, Any]:
    """This module's fields in SigMF's global object, without their prefix."""
    own = {key[len(_PREFIX) :]: value for key, value in info.items() if key.startswith(_PREFIX)}
    if own:
        _check_version(own.get("format_version"), SIGMF_VERSION)
    return own


def _of_recording(info: Mapping[str, Any]) -> Settings:
    own = _own_fields(info)
    values = _parameters(own, _SIGMF_FIELDS)
    for name in LEVELS:
        if own.get(name) is not None:
            level = _number(name, own[name])
            values[name] = check_between(name, level, -MAX_LEVEL_DB, MAX_LEVEL_DB)
    # These only tell what came of the other.
    for cause, results in (("profile", ("delays", "powers_db")), ("snr_db", ("noise_db",))):
        for name in results if cause in values else ():
            values.pop(name, None)
    if "core:sample_rate" not in info and values.get("samp_rate") == 1:
        del values["samp_rate"]
    stored = Settings(values)
    steadied = not isinstance(values["mu"], list) and values["mu"] > 1
    if own["format_version"] < 2 and values.get("phase") == "uniform" and steadied:
        stored.notes.append(
            "its phase has since been corrected; --phase rayleigh gives the old one"
        )
    return stored


def read_settings(path: Path) -> Settings:
    """Read a fit's JSON, or a ``.sigmf-meta`` file that was written here."""
    content = read_json(path)
    if isinstance(content, dict) and isinstance(content.get("global"), dict):
        return _of_recording(content["global"])
    if not isinstance(content, dict) or content.get("format", FIT_FORMAT) != FIT_FORMAT:
        raise ValueError(f"it is not the output of 'fit --json', whose format is {FIT_FORMAT!r}")
    _check_version(content.get("format_version", 1), FIT_VERSION)
    return Settings(_parameters(content, _FIT_FIELDS))


def with_settings(info: Mapping[str, Any], settings: Mapping[str, Any]) -> dict[str, Any]:
    """Return SigMF's global object with ``settings`` added. Earlier ones are kept as history."""
    earlier = _own_fields(info)
    own = {name: _encoded(value) for name, value in settings.items() if name != "threads"}
    own["format_version"] = SIGMF_VERSION
    if earlier:
        history = earlier.pop("history", [])
        own["history"] = [*(history if isinstance(history, list) else [history]), earlier]
    others = [each for each in info.get("core:extensions", []) if each["name"] != "alphamu"]
    return {
        **{key: value for key, value in info.items() if not key.startswith(_PREFIX)},
        "core:extensions": [*others, _EXTENSION],
        **{_PREFIX + key: value for key, value in own.items()},
    }
