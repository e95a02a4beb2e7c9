# SPDX-License-Identifier: GPL-3.0-or-later
"""A channel's parameters as they are stored: in a fit's JSON, and in SigMF metadata.

Both carry a format version. It rises only when an older reader would misread the file, so
fields that are not known here are ignored.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..parameters import CHOICES, check_choice, check_range
from .text import read_json

FIT_FORMAT = "gr-alphamu fit"
FIT_VERSION = 1
SIGMF_VERSION = 1

_PREFIX = "alphamu:"
_EXTENSION = {"name": "alphamu", "version": f"{SIGMF_VERSION}.0.0", "optional": True}
_FIT_FIELDS = ("alpha", "mu", "r_hat", "doppler", "samp_rate", "spectrum")
_SIGMF_FIELDS = (*_FIT_FIELDS, "seed", "method", "phase", "mixture", "window", "profile", "gain_db")
_MAY_BE_NULL = ("r_hat", "doppler", "samp_rate", "profile")


def _check_version(version: Any, newest: int) -> None:
    if isinstance(version, bool) or not isinstance(version, (int, float)) or not version >= 1:
        raise ValueError(f"format_version must be a number from 1 up, got {version!r}")
    if version > newest:
        raise ValueError(
            f"it has format version {version}, and this gr-alphamu reads up to {newest}: "
            "a newer release wrote it, so upgrade"
        )


def _checked(name: str, value: Any) -> Any:
    if value is None and name in _MAY_BE_NULL:
        return None
    if name in CHOICES:
        return check_choice(name, value)
    if name == "profile":
        return str(value)
    if isinstance(value, bool) or not isinstance(value, (int, float)) or not abs(value) < 1e308:
        raise ValueError(f"{name} must be a finite number, got {value!r}")
    if name in ("alpha", "mu", "samp_rate"):
        return check_range(name, value)
    if name == "r_hat" and not 0 < value < math.inf:
        raise ValueError(f"r_hat must be above 0, got {value!r}")
    return int(value) if name in ("seed", "window") and value == int(value) else value


def _own_fields(info: Mapping[str, Any]) -> dict[str, Any]:
    """This module's fields in SigMF's global object, without their prefix."""
    own = {key[len(_PREFIX) :]: value for key, value in info.items() if key.startswith(_PREFIX)}
    if own:
        _check_version(own.get("format_version"), SIGMF_VERSION)
    return own


def read_settings(path: Path) -> dict[str, Any]:
    """Return the parameters in a fit's JSON or in a ``.sigmf-meta`` file that was written here."""
    stored = read_json(path)
    fields: tuple[str, ...]
    if isinstance(stored, dict) and isinstance(stored.get("global"), dict):
        stored, fields = _own_fields(stored["global"]), _SIGMF_FIELDS
    elif isinstance(stored, dict) and stored.get("format", FIT_FORMAT) == FIT_FORMAT:
        _check_version(stored.get("format_version", 1), FIT_VERSION)
        fields = _FIT_FIELDS
    else:
        raise ValueError(f"it is not the output of 'fit --json', whose format is {FIT_FORMAT!r}")
    if missing := [name for name in ("alpha", "mu") if name not in stored]:
        raise ValueError(
            f"it has no {' or '.join(missing)}, so it is not a fit or a faded recording"
        )
    return {name: _checked(name, stored[name]) for name in fields if name in stored}


def with_settings(info: Mapping[str, Any], settings: Mapping[str, Any]) -> dict[str, Any]:
    """Return SigMF's global object with ``settings`` added. Earlier ones are kept as history."""
    earlier = _own_fields(info)
    own = {"format_version": SIGMF_VERSION, **settings}
    if earlier:
        history = earlier.pop("history", [])
        own["history"] = [*(history if isinstance(history, list) else [history]), earlier]
    others = [each for each in info.get("core:extensions", []) if each["name"] != "alphamu"]
    return {
        **{key: value for key, value in info.items() if not key.startswith(_PREFIX)},
        "core:extensions": [*others, _EXTENSION],
        **{_PREFIX + key: value for key, value in own.items()},
    }
