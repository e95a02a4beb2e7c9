# SPDX-License-Identifier: GPL-3.0-or-later
"""SigMF recordings. The ``sigmf`` library checks and formats their metadata.

The samples themselves go through `Recording`, since the library's reader does not step over
the headers between captures.
"""

from __future__ import annotations

import json
import tarfile
import warnings
from collections.abc import Mapping
from itertools import pairwise
from pathlib import Path
from typing import Any

from .datatype import Datatype
from .recording import Recording, file_size, whole_samples
from .text import MAX_BYTES, read_json

META, DATA, ARCHIVE = ".sigmf-meta", ".sigmf-data", ".sigmf"

# These describe the files that were read, not the signal in them.
_OF_THE_FILES = (
    "core:collection",
    "core:data_doi",
    "core:dataset",
    "core:meta_doi",
    "core:metadata_only",
    "core:sha512",
    "core:trailing_bytes",
)


def sibling(path: Path, suffix: str) -> Path:
    """Return the recording's file with this extension, in capitals if ``path``'s is."""
    if path.suffix.lower() == suffix:
        return path
    return path.with_suffix(suffix.upper() if path.suffix.isupper() else suffix)


def _validated(metadata: Any) -> Any:
    """Return a `sigmf.SigMFFile` of the metadata, or raise an error that names the field."""
    try:
        import jsonschema
        import sigmf
    except ImportError as error:
        raise ImportError(
            f"SigMF files need the sigmf package: pip install sigmf ({error})"
        ) from None

    if not isinstance(metadata, dict) or not isinstance(metadata.get("global"), dict):
        raise ValueError("the metadata is not SigMF: it has no 'global' object")
    # Recorders leave out empty lists and write annotations as they come; neither does harm.
    metadata = {"captures": [], "annotations": [], **metadata}
    try:
        metadata["annotations"] = sorted(metadata["annotations"], key=_start)
    except (TypeError, KeyError):
        raise ValueError("the metadata has an annotation without core:sample_start") from None
    recording = sigmf.SigMFFile(metadata=metadata)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            recording.validate()
    except jsonschema.ValidationError as error:
        place = "/".join(map(str, error.absolute_path)) or "the top"
        raise ValueError(
            f"the metadata is not valid SigMF at {place}: {error.message[:200]}"
        ) from None
    return recording


def _start(segment: Mapping[str, Any]) -> int:
    return int(segment["core:sample_start"])


def _runs(metadata: Mapping[str, Any], datatype: Datatype, extent: range) -> list[tuple[int, int]]:
    """Find the samples between the captures' headers, and check that none are missing."""
    info, captures = metadata["global"], metadata["captures"]
    headers = [int(capture.get("core:header_bytes", 0)) for capture in captures]
    size = len(extent) - sum(headers) - int(info.get("core:trailing_bytes", 0))
    if size < 0 < len(extent):
        raise ValueError("the recording is truncated: it is shorter than its headers")
    count = whole_samples(max(size, 0), datatype)

    # Some recorders count from core:offset, as the standard says, and others from 0.
    segments = [*captures, *metadata["annotations"]]
    offset = int(info.get("core:offset", 0))
    offset = offset if all(_start(segment) >= offset for segment in segments) else 0
    # An annotation may just be too long. A checksum, where there is one, settles that.
    for segment in captures if "core:sha512" in info else segments:
        end = _start(segment) + int(segment.get("core:sample_count", 0)) - offset
        if end > count:
            raise ValueError(
                f"the recording is truncated: it has {count} samples, and its metadata "
                f"describes {end}"
            )

    breaks = [(_start(c) - offset, n) for c, n in zip(captures, headers, strict=True) if n]
    runs, position = [], extent.start
    for (first, header), (end, _) in pairwise([(0, 0), *breaks, (count, 0)]):
        runs.append((position + header, end - first))
        position += header + (end - first) * datatype.size
    return runs


def _open(metadata: Any, path: Path, extent: range | None) -> Recording:
    """``path`` is the metadata file, or an archive with the samples in ``extent``."""
    metadata = dict(_validated(metadata).ordered_metadata())
    info = metadata["global"]
    datatype = Datatype.named(info["core:datatype"])
    if datatype is None:
        raise ValueError(f"{info['core:datatype']!r} is not a SigMF datatype")
    if info.get("core:num_channels", 1) != 1:
        raise ValueError(f"the recording has {info['core:num_channels']} channels; split it first")
    companions = []
    if extent is None:
        companions.append(path)
        name = info.get("core:dataset")
        if name and Path(name).name != name:
            raise ValueError(f"core:dataset must name a file beside the metadata, got {name!r}")
        path = path.with_name(name) if name else sibling(path, DATA)
        if not path.exists():
            raise ValueError(f"the recording's samples, {path.name}, are missing")
        extent = range(file_size(path))
    return Recording(
        path,
        datatype,
        _runs(metadata, datatype, extent),
        samp_rate=info.get("core:sample_rate"),
        metadata=metadata,
        companions=companions,
        extent=extent,
        sha512=info.get("core:sha512"),
    )


def open_pair(path: Path) -> Recording:
    """Open a recording by the name of its metadata or its data."""
    meta = sibling(path, META)
    if path.exists() and not meta.exists():
        raise ValueError(f"its metadata, {meta.name}, is missing; --input-type reads bare samples")
    return _open(read_json(meta), meta, None)


def open_archive(path: Path) -> Recording:
    """Open an uncompressed archive of one recording, where it lies."""
    size = file_size(path)
    try:
        with tarfile.open(path, "r:") as archive:
            files = [member for member in archive if member.isfile()]
            metas, datas = ([m for m in files if m.name.endswith(end)] for end in (META, DATA))
            if (
                len(metas) != 1
                or len(datas) != 1
                or metas[0].size > MAX_BYTES
                or datas[0].issparse()
            ):
                raise ValueError("the archive is truncated, or does not hold exactly one recording")
    except tarfile.TarError:
        raise ValueError("the archive is empty, truncated, compressed, or not SigMF") from None
    extent = range(datas[0].offset_data, datas[0].offset_data + datas[0].size)
    if extent.stop > size:
        raise ValueError("the archive is truncated")
    with open(path, "rb") as file:
        file.seek(metas[0].offset_data)
        try:
            metadata = json.loads(file.read(metas[0].size))
        except ValueError as error:
            raise ValueError(f"the archive's metadata is not JSON: {error}") from None
    return _open(metadata, path, extent)


def derived_metadata(source: Mapping[str, Any] | None) -> dict[str, Any]:
    """Start the metadata of a plain dataset that has the samples of ``source``, if given."""
    source = source or {"global": {}, "captures": [], "annotations": []}
    info = {key: value for key, value in source["global"].items() if key not in _OF_THE_FILES}
    captures = [
        {key: value for key, value in capture.items() if key != "core:header_bytes"}
        for capture in source["captures"]
    ]
    first = {"core:sample_start": info.get("core:offset", 0)}
    return {**source, "global": info, "captures": captures or [first]}


def metadata_bytes(metadata: Mapping[str, Any], datatype: Datatype, sha512: str) -> bytes:
    """Return the content of a ``.sigmf-meta`` file."""
    info = {**metadata["global"], "core:datatype": datatype.name, "core:sha512": sha512}
    return f"{_validated({**metadata, 'global': info}).dumps()}\n".encode()
