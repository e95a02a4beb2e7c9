# SPDX-License-Identifier: GPL-3.0-or-later
"""A channel's settings as they are stored: in a fit's JSON, and in SigMF metadata.

Both carry a format version. It rises only when an older reader would misread the file, so
fields that are not known here are ignored.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from .._formats.text import read_json
from ..parameters import RANGES
from .keys import KEYS, decoded, encoded, finite
from .profiles import find_profile

FIT_FORMAT = "gr-alphamu fit"
FIT_VERSION = 2
SIGMF_VERSION = 4

#: The defaults of these depend on the paths. A recording lists under ``defaults`` those that
#: nobody stated, and a replay resolves them anew, since it may have other paths.
FOLLOW_THE_PATHS = (
    "doppler",
    "delays",
    "powers_db",
    "normalize",
    "spectrum",
    "kappa",
    "los_doppler",
)

_PREFIX = "alphamu:"
_EXTENSION = {"name": "alphamu", "version": f"{SIGMF_VERSION}.0.0", "optional": True}
_FIT_FIELDS = ("alpha", "mu", "kappa", "los_doppler", "r_hat", "doppler", "samp_rate", "spectrum")


@dataclass
class Stored:
    """The values that a file states, with the attributes of `ChannelSettings`."""

    values: dict[str, Any]
    per_sample: bool = False
    remarks: dict[str, str] = field(default_factory=dict)


def _check_version(version: Any, newest: int) -> None:
    if isinstance(version, bool) or not isinstance(version, (int, float)) or not version >= 1:
        raise ValueError(f"format_version must be a number from 1 up, got {version!r}")
    if version > newest:
        raise ValueError(
            f"the file has format version {version}, but this gr-alphamu reads only up to version "
            f"{newest}; a newer release wrote it, so upgrade"
        )


def _likely_defaults(values: Mapping[str, Any]) -> list[str]:
    """Of a file that does not list its defaults: the values that its paths would bring anyway."""
    brought: dict[str, Any] = {"spectrum": "jakes", "normalize": True}
    if "profile" in values:
        profile = find_profile(values["profile"])
        brought |= {name: values.get(name) for name in ("delays", "powers_db")}
        brought |= {"spectrum": profile.spectrum, "doppler": profile.doppler}
    elif "delays" not in values:
        brought |= {"kappa": 0, "los_doppler": 0}
    return [name for name, value in brought.items() if values.get(name) == value]


def _stated(fields: Mapping[str, Any], names: Iterable[str]) -> Stored:
    if missing := [name for name in ("alpha", "mu") if fields.get(name) is None]:
        raise ValueError(
            f"the file has no {' or '.join(missing)}, so it is not a fit or a faded recording"
        )
    given = {name: fields[name] for name in names if fields.get(name) is not None}
    remarks = {}
    level = finite("r_hat", given.get("r_hat", 1))
    if level <= 0:
        raise ValueError(f"r_hat must be above 0, got {level!r}")
    if not RANGES["r_hat"][0] <= level <= RANGES["r_hat"][1]:  # as a fit may find
        remarks["r_hat"] = (
            f"the stored r_hat of {given.pop('r_hat'):.3g} is out of range, so the mean power is 1"
        )
    elif not 0.1 < level < 10:
        remarks["r_hat"] = (
            f"the stored r_hat of {level:.3g} sets the level; --r-hat none gives a mean power of 1"
        )
    values = {name: decoded(name, value) for name, value in given.items()}
    defaults = fields["defaults"] if "defaults" in fields else _likely_defaults(values)
    if not isinstance(defaults, list):
        raise ValueError(f"defaults must be a list of names, got {defaults!r:.60}")
    defaults = [*defaults, "noise_db"] if "snr_db" in values else defaults
    return Stored({k: v for k, v in values.items() if k not in defaults}, remarks=remarks)


def _own_fields(info: Mapping[str, Any]) -> dict[str, Any]:
    """This module's fields in SigMF's global object, without their prefix."""
    own = {key[len(_PREFIX) :]: value for key, value in info.items() if key.startswith(_PREFIX)}
    if own:
        _check_version(own.get("format_version"), SIGMF_VERSION)
    return own


def _phase_remark(values: Mapping[str, Any], version: float) -> str | None:
    """Say so if the phase of this channel has been corrected since that format version."""
    if version >= 4 or values.get("phase") != "uniform":
        return None
    own = [find_profile(values["profile"]).kappa, 0] if "profile" in values else 0
    # One kappa is the first path's, and one alpha or mu is every path's.
    alpha, mu, kappa = (np.ravel(values.get(name, own)) for name in ("alpha", "mu", "kappa"))
    given = (values.get(name, 0) for name in ("correlation", "tx_correlation", "rx_correlation"))
    correlated = values.get("n_tx", 1) * values.get("n_rx", 1) > 1 and any(
        any(any(row[:at]) for at, row in enumerate(each))
        if isinstance(each, list)
        else each not in (0, "low")
        for each in given
    )
    paths = max(len(values.get("delays", [0])), len(alpha), len(mu), len(kappa))
    alpha, mu = np.resize(alpha, paths), np.resize(mu, paths)
    kappa = np.pad(kappa, (0, paths - len(kappa)))
    tied = (version < 3) & (kappa > 0) | correlated
    changed = tied & ((alpha != 2) | (mu != 1)) | (version < 2) & (mu > 1)
    if not np.any(changed & (kappa < np.inf)):
        return None
    return (
        "the phase of this kind of channel has been corrected since the recording was made, so "
        "the replay has its envelope but may have another phase"
        + "; --phase rayleigh gives the old one"
        * (version < 2)
    )


def _of_recording(info: Mapping[str, Any]) -> Stored:
    own = _own_fields(info)
    stored = _stated(own, KEYS)
    values = stored.values
    if "core:sample_rate" not in info and values.get("samp_rate") == 1:
        del values["samp_rate"]
        stored.per_sample = True
    if remark := _phase_remark(values, own["format_version"]):
        stored.remarks["phase"] = remark
    return stored


def read_stored(path: Path) -> Stored:
    """Read a fit's JSON, or a ``.sigmf-meta`` file that was written here."""
    content = read_json(path)
    if isinstance(content, dict) and isinstance(content.get("global"), dict):
        return _of_recording(content["global"])
    if not isinstance(content, dict) or content.get("format", FIT_FORMAT) != FIT_FORMAT:
        raise ValueError(
            f"the file is not the output of 'fit --json', whose format is {FIT_FORMAT!r}, and is "
            "not SigMF metadata"
        )
    _check_version(content.get("format_version", 1), FIT_VERSION)
    return _stated(content, _FIT_FIELDS)


def with_settings(info: Mapping[str, Any], record: Mapping[str, Any]) -> dict[str, Any]:
    """Return SigMF's global object with ``record`` added. Earlier ones are kept as history."""
    earlier = _own_fields(info)
    own = {name: encoded(value) for name, value in record.items()}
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
