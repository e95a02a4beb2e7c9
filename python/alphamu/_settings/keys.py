# SPDX-License-Identifier: GPL-3.0-or-later
"""The keys that describe a channel, and their values in the plain types of JSON and TOML.

JSON has no infinity and no complex numbers, so those are written ``"inf"`` and ``[re, im]``.
Each column of a track is its ``shape``, and its little-endian doubles in ``base64``.
"""

from __future__ import annotations

import base64
import math
from functools import partial
from typing import Any

import numpy as np

from ..parameters import PARAMETERS, Parameter, taken_by
from ..tracks import Track

_real = partial(Parameter, type="real", label="", default=None)
_level = partial(_real, unit="dB", range=(-300, 300))
_switch = partial(Parameter, type="flag", label="", default=None)
_OTHERS = (
    _real("speed_kmh", unit="km/h", range=(0, 1e9), help="A speed that sets the Doppler shift"),
    _real("carrier", unit="Hz", help="The carrier frequency at which that speed is converted"),
    _level(
        "snr_db",
        help="Add noise that lies this far below the expected mean power of an output, in place "
        "of --noise-db. That power leaves out shadowing, and is taken where a track is strongest",
    ),
    _switch("snr_in_bursts", help="Whether --snr-db leaves out the silence between bursts"),
    _level(
        "input_power_db",
        help="The input's mean power for --snr-db, where 0 dB is a power of 1. It is the sum over "
        "the input's channels, which are then taken to be uncorrelated. With --snr-in-bursts it is "
        "the power inside the bursts. A pipe needs it, and a file is measured without it",
    ),
    _switch(
        "audio",
        help="Whether real samples are audio, whose analytic signal is then faded. By default they "
        "are if they come from a WAV file or go to a real output",
    ),
    # These record the input of `apply`, so that a replay can tell whether it has the same one.
    *(
        _real(f"input_{name}", help="")
        for name in ("channel", "channels", "samp_rate", "carrier", "measured_db")
    ),
)

#: The parameters of the faders, and the settings from which the commands work some of them out.
KEYS = PARAMETERS | {each.name: each for each in _OTHERS}
CHANNEL_KEYS = (*taken_by("MimoFader"), "speed_kmh", "carrier")


def encoded(value: Any) -> Any:
    """Return a value in the form that `decoded` reads."""
    if isinstance(value, (list, tuple)):
        return [encoded(each) for each in value]
    if isinstance(value, complex):
        return [value.real, value.imag]
    if isinstance(value, Track):
        return {name: encoded(each) for name, each in value.columns().items() if each is not None}
    if isinstance(value, np.ndarray):
        data = base64.b64encode(value.astype("<f8").tobytes())
        return {"shape": list(value.shape), "base64": data.decode()}
    return "inf" if value == math.inf else value


def finite(name: str, value: Any) -> Any:
    """Return ``value`` if it is a finite number."""
    if isinstance(value, bool) or not isinstance(value, (int, float)) or not abs(value) < 1e308:
        raise ValueError(f"{name} must be a finite number, got {value!r:.60}")
    return value


def _matrix(name: str, rows: list[Any]) -> list[list[complex]]:
    def entry(value: Any) -> complex:
        if isinstance(value, (str, complex)):
            number = complex(str(value).replace(" ", ""))
            value = [number.real, number.imag]
        real, imag = value if isinstance(value, list) else (value, 0)
        return complex(finite(name, real), finite(name, imag))

    try:
        return [[entry(value) for value in list.copy(row)] for row in rows]
    except (TypeError, ValueError):
        raise ValueError(
            f"{name} must be a list of rows, whose entries are finite numbers or [re, im] pairs"
        ) from None


def _track(stored: Any) -> Track:
    def column(value: Any) -> Any:
        if not isinstance(value, dict):
            return value
        data = base64.b64decode(value["base64"], validate=True)
        return np.frombuffer(data, "<f8").reshape([int(side) for side in value["shape"]])

    if not isinstance(stored, dict):
        raise ValueError(f"track must be a table of columns, got {stored!r:.60}")
    try:
        return Track(**{name: column(value) for name, value in stored.items()})
    except (KeyError, OverflowError, TypeError, ValueError) as error:
        raise ValueError(f"the columns of the track are not valid: {error}") from None


def _single(key: Parameter, value: Any) -> Any:
    if key.type == "track":
        return value if isinstance(value, Track) else _track(value)
    if key.type == "matrix" and isinstance(value, list):
        return _matrix(key.name, value)
    if key.type == "name" and not isinstance(value, str):
        raise ValueError(f"{key.name} must be a name, got {value!r:.60}")
    if key.infinite and value in ("inf", math.inf):
        return math.inf
    if key.type in ("real", "whole") or (key.type == "matrix" and not isinstance(value, str)):
        finite(key.name, value)
    if key.type == "whole" and isinstance(value, float) and value > 2**53:
        raise ValueError(f"{key.name} has lost digits, as a program rewrote it as {value!r}")
    try:  # A range that depends on the sample rate is left to the fader.
        return value if key.times else key.check(value)
    except TypeError as error:
        raise ValueError(str(error)) from None


def decoded(name: str, value: Any) -> Any:
    """Return the value of one key, with its type and its own range checked."""
    key = KEYS[name]
    optional = key.nullable or key.default is None
    if optional and (value in (None, "none") or (key.nullable and value == "random")):
        return None
    if key.per_path and (isinstance(value, list) or key.default is None):
        return [_single(key, each) for each in (value if isinstance(value, list) else [value])]
    return _single(key, value)
