# SPDX-License-Identifier: GPL-3.0-or-later
"""Finding the samples of a SigMF recording, in a pair of files or in an archive.

They are read by `Stored`, since the ``sigmf`` library's reader does not step over the headers
between captures.
"""

from __future__ import annotations

import json
import tarfile
from collections.abc import Mapping
from itertools import pairwise
from pathlib import Path, PurePosixPath
from typing import Any

from .datatype import Datatype
from .recording import Recording, Stored, file_size, whole_samples
from .sigmf_metadata import START, tolerated
from .text import MAX_JSON_BYTES, listing, read_json

META, DATA, ARCHIVE, COLLECTION = ".sigmf-meta", ".sigmf-data", ".sigmf", ".sigmf-collection"


def sibling(path: Path, suffix: str) -> Path:
    """Return the recording's file with this extension, in capitals if ``path``'s is."""
    if path.suffix.lower() == suffix:
        return path
    return path.with_suffix(suffix.upper() if path.suffix.isupper() else suffix)


def _dataset_name(metadata: Mapping[str, Any], meta: str) -> str:
    """The name of the file of samples that belongs beside the metadata file ``meta``."""
    if metadata["global"].get("core:metadata_only"):
        raise ValueError("the recording is metadata only: it has no samples")
    name = metadata["global"].get("core:dataset")
    if name and Path(name).name != name:
        raise ValueError(f"core:dataset must name a file beside the metadata, got {name!r}")
    return name or sibling(Path(meta), DATA).name


def _recording(metadata: dict[str, Any], notes: list[str], path: Path, extent: range) -> Recording:
    """Find the samples among the bytes ``extent`` of a file, between the captures' headers."""
    info = metadata["global"]
    datatype = Datatype.named(info["core:datatype"])
    if datatype is None:
        raise ValueError(f"{info['core:datatype']!r} is not a SigMF datatype")
    channels, offset = int(info.get("core:num_channels", 1)), int(info.get("core:offset", 0))
    step = datatype.size * channels

    def index(segment: Mapping[str, Any]) -> int:
        """Some recorders count from core:offset, as the standard says, and others from 0."""
        return int(segment[START]) - (offset if segment[START] >= offset else 0)

    from_zero = any(capture[START] < offset for capture in metadata["captures"])
    size = len(extent) - int(info.get("core:trailing_bytes", 0))
    captures, breaks = [], [(0, 0)]
    for capture in metadata["captures"]:
        first = int(capture[START]) if from_zero else index(capture)
        if first and first * step >= size:
            break
        captures.append(capture)
        if header := int(capture.get("core:header_bytes", 0)):
            breaks.append((first, header))
            size -= header
    if size < breaks[-1][0] * step:
        raise ValueError("the recording is truncated: it is shorter than its headers")
    count = whole_samples(size, datatype, channels)

    ends = (index(each) + int(each.get("core:sample_count", 0)) for each in metadata["annotations"])
    if len(captures) < len(metadata["captures"]) or max(ends, default=0) > count:
        notes.append(f"its metadata describes more than its {count} samples: it may be truncated")
    runs, position = [], extent.start
    for (first, header), (end, _) in pairwise([*breaks, (count, 0)]):
        runs.append((position + header, end - first))
        position += header + (end - first) * step
    return Stored(
        path=path,
        datatype=datatype,
        count=count,
        channels=channels,
        samp_rate=info.get("core:sample_rate"),
        metadata={**metadata, "captures": captures},
        sha512=info.get("core:sha512"),
        notes=notes,
        runs=runs,
        extent=extent,
    )


def open_pair(path: Path) -> Recording:
    """Open a recording by the name of its metadata or its data."""
    meta = sibling(path, META)
    if path.exists() and not meta.exists():
        raise ValueError(f"its metadata, {meta.name}, is missing; --input-type reads bare samples")
    metadata, notes = tolerated(read_json(meta))
    data = meta.with_name(_dataset_name(metadata, meta.name))
    if not data.exists():
        raise ValueError(f"the recording's samples, {data.name}, are missing")
    recording = _recording(metadata, notes, data, range(file_size(data)))
    recording.companions.append(meta)
    return recording


def open_collection(path: Path) -> Recording:
    """Open a collection of one recording, or say which there are."""
    try:
        streams = read_json(path)["collection"].get("core:streams", [])
        names = [str(each["name"] if isinstance(each, dict) else each[0]) for each in streams]
    except (AttributeError, LookupError, TypeError):
        raise ValueError("the file is not a SigMF collection") from None
    if len(names) != 1 or Path(names[0]).name != names[0]:
        listed = listing([name + META for name in names]) or "it lists none"
        raise ValueError(f"this is a collection; name one of its recordings: {listed}")
    recording = open_pair(path.with_name(names[0] + META))
    recording.companions.append(path)
    return recording


def open_archive(path: Path) -> Recording:
    """Open an uncompressed archive of one recording, where it lies."""
    size = file_size(path)
    try:
        with tarfile.open(path, "r:") as archive:
            files = {PurePosixPath(m.name): m for m in archive if m.isfile() and not m.issparse()}
    except tarfile.TarError:
        raise ValueError("the archive is empty, truncated, compressed, or not SigMF") from None
    # macOS adds a ._NAME for each file's attributes.
    metas = [name for name in files if name.suffix == META and not name.name.startswith("._")]
    if len(metas) != 1 or files[metas[0]].size > MAX_JSON_BYTES:
        raise ValueError("the archive is truncated, or does not hold exactly one recording")
    with open(path, "rb") as file:
        file.seek(files[metas[0]].offset_data)
        try:
            content = json.loads(file.read(files[metas[0]].size))
        except (ValueError, RecursionError) as error:
            raise ValueError(f"the archive's metadata is not JSON: {error}") from None
    metadata, notes = tolerated(content)
    names = [metas[0].with_name(_dataset_name(metadata, metas[0].name))]
    names += [name for name in files if name.suffix == DATA and not name.name.startswith("._")]
    data = next((files[name] for name in names if name in files), None)
    if data is None or data.offset_data + data.size > size:
        raise ValueError(f"the archive is truncated, or lacks {names[0].name}")
    return _recording(metadata, notes, path, range(data.offset_data, data.offset_data + data.size))
