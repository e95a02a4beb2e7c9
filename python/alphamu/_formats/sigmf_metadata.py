# SPDX-License-Identifier: GPL-3.0-or-later
"""SigMF's metadata: making what recorders write valid, and deriving that of a result.

The ``sigmf`` library has the schema, and formats what is written.
"""

from __future__ import annotations

import math
import sys
import warnings
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from .datatype import Datatype
from .text import MAX_JSON_BYTES

START = "core:sample_start"
MAX_RATE = 1e12

# The Debian package carries a copy of sigmf here, which any other copy precedes.
_CARRIED = Path(__file__).parents[1] / "_carried"
_SECTIONS = ("global", "captures", "annotations")
# The samples cannot be found without these, so a bad one is an error. Any other is left out.
_ESSENTIAL = (
    "core:datatype",
    "core:dataset",
    "core:header_bytes",
    "core:num_channels",
    "core:offset",
    "core:trailing_bytes",
    START,
)
# These describe the files that were read, not the signal in them.
_OF_THE_FILES = (
    "core:collection",
    "core:data_doi",
    "core:dataset",
    "core:meta_doi",
    "core:metadata_only",
    "core:num_channels",
    "core:sample_rate",
    "core:sha512",
    "core:trailing_bytes",
)
# SigMF's own extensions only describe a signal. An unknown one may change what the bytes mean.
_KNOWN_EXTENSIONS = (
    "adsb",
    "alphamu",
    "antenna",
    "capture_details",
    "signal",
    "spatial",
    "traceability",
    "wifi",
)


def _document(metadata: Mapping[str, Any]) -> Any:
    if _CARRIED.is_dir() and str(_CARRIED) not in sys.path:
        sys.path.append(str(_CARRIED))
    try:
        import sigmf
    except ImportError as error:
        raise ImportError(
            f"SigMF files need the sigmf package ({error}); install it with 'python3 -m pip "
            "install sigmf'"
        ) from None
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return sigmf.SigMFFile(metadata=metadata)


def _faults(document: Any) -> list[Any]:
    import jsonschema

    schema = document.get_schema()
    validator = jsonschema.validators.validator_for(schema)(schema)
    return list(validator.iter_errors(document.ordered_metadata()))


def _invalid(fault: Any) -> ValueError:
    place = "/".join(map(str, fault.absolute_path)) or "the top"
    return ValueError(f"the metadata is not valid SigMF at {place}: {fault.message[:200]}")


def _without_nulls(fields: Mapping[str, Any]) -> dict[str, Any]:
    return {k: v for k, v in fields.items() if v is not None or not k.startswith("core:")}


def _extensions(declared: Any) -> list[dict[str, Any]]:
    """Return the extensions in today's form, or refuse one that is required and unknown."""
    if isinstance(declared, dict):  # before SigMF 1.0: a name, and a version or "optional"
        declared = [
            {"name": name, "version": version, "optional": version == "optional"}
            for name, version in declared.items()
        ]
    if not isinstance(declared, list):
        raise ValueError("the metadata's core:extensions is not a list")
    found = []
    for each in declared:
        fields = each if isinstance(each, dict) else {"name": each}
        name, optional = str(fields.get("name")), fields.get("optional") not in (False, "false")
        if not optional and name not in _KNOWN_EXTENSIONS:
            raise ValueError(
                f"the recording requires the extension {name!r:.60}, which is not supported; if "
                "its samples are plain, --input-type reads the data file"
            )
        found.append(
            {"name": name, "version": str(fields.get("version", "")), "optional": optional}
        )
    return found


def _segments(metadata: Mapping[str, Any], section: str) -> list[dict[str, Any]]:
    """Return the captures or annotations, each with its start. Some writers leave out a 0."""
    listed = metadata.get(section) or []
    listed = [listed] if isinstance(listed, dict) else listed
    if not isinstance(listed, list) or not all(isinstance(each, dict) for each in listed):
        raise ValueError(f"the metadata's {section} are not a list of objects")
    segments = [_without_nulls(each) for each in listed]
    for each in segments if section == "annotations" else segments[:1]:
        each.setdefault(START, 0)
    return segments


def tolerated(metadata: Any) -> tuple[dict[str, Any], list[str]]:
    """Return valid metadata, and notes on what was left out. Raise if it cannot be mended."""
    if not isinstance(metadata, dict) or not isinstance(metadata.get("global"), dict):
        raise ValueError("the metadata is not SigMF: it has no 'global' object")
    info = _without_nulls(metadata["global"])
    if "core:extensions" in info:
        info["core:extensions"] = _extensions(info["core:extensions"])
    if isinstance(info.get("core:sample_rate"), (str, float)) or info.get("core:sample_rate") == 0:
        with suppress(ValueError):
            rate = float(info["core:sample_rate"])
            # The schema of sigmf 1.2 takes a rate of 0, but every schema refuses a word.
            info["core:sample_rate"] = rate if 0 < rate < math.inf else "unknown"
    sections = {section: _segments(metadata, section) for section in _SECTIONS[1:]}
    document = _document({"global": info, **sections})
    mended = dict(document.ordered_metadata())
    dropped = [name for name in metadata if name not in _SECTIONS]
    for fault in _faults(document):
        place = list(fault.absolute_path)
        depth = 1 if place[:1] == ["global"] else 2
        if len(place) <= depth or place[depth] in _ESSENTIAL:
            raise _invalid(fault)
        fields = mended["global"] if depth == 1 else mended[place[0]][place[1]]
        fields.pop(place[depth], None)
        dropped.append(place[depth])
    for section in sections:
        mended[section].sort(key=lambda segment: segment[START])
    names = ", ".join(name[:40] for name in dict.fromkeys(dropped))
    return mended, [f"these fields are not valid SigMF, and were left out: {names}"] * bool(dropped)


def derived(
    source: Mapping[str, Any] | None, channels: int, samp_rate: float | None
) -> dict[str, Any]:
    """Start the metadata of a plain dataset that has the samples of ``source``, if given."""
    source = source or {"global": {}, "captures": [], "annotations": []}
    info = {key: value for key, value in source["global"].items() if key not in _OF_THE_FILES}
    info["core:num_channels"] = channels
    if samp_rate is not None and samp_rate <= MAX_RATE:
        info["core:sample_rate"] = samp_rate
    captures = [
        {key: value for key, value in capture.items() if key != "core:header_bytes"}
        for capture in source["captures"]
    ]
    return {**source, "global": info, "captures": captures or [{START: info.get("core:offset", 0)}]}


def as_bytes(metadata: Mapping[str, Any], datatype: Datatype, sha512: str) -> bytes:
    """Return the content of a ``.sigmf-meta`` file."""
    info = {**metadata["global"], "core:datatype": datatype.name, "core:sha512": sha512}
    document = _document({**metadata, "global": info})
    if faults := _faults(document):
        raise _invalid(faults[0])
    content = f"{document.dumps()}\n".encode()
    if len(content) > MAX_JSON_BYTES:
        raise ValueError(
            f"the metadata, with its tracks, would be over {MAX_JSON_BYTES >> 20} MiB, which is "
            "too large to be read again; write another format than SigMF"
        )
    return content
