# SPDX-License-Identifier: GPL-3.0-or-later
"""Choosing an input's format, by its name or else by its header."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import numpy as np

from . import headers, pipes, sigmf_io, wav
from .datatype import Datatype
from .mat import open_mat
from .npy import open_npy
from .recording import Held, Recording, file_size, open_raw
from .table import Column
from .text import NotText, blaming

KNOWN = ".sigmf-meta, .wav, .npy, .cf32, .f32 or .ci16"
_RAW_ADVICE = "if it holds bare samples, give their type with --input-type, such as cf32 or ci16"


def _header_notes(kind: str | None) -> list[str]:
    if kind is None:
        return []
    advice = "; to read it as that, leave out --input-type and rename any ending such as .cf32"
    return [
        f"the header was read as samples, although the file seems to be {kind}"
        f"{advice * (';' not in kind)}"
    ]


def _open_binary(
    path: Path, datatype: Datatype | None, channels: int, variable: str | None
) -> Recording | None:
    suffix = path.suffix.lower()
    if datatype:
        file_size(path)
        notes = _header_notes(headers.kind_of_file(path))
        try:
            recording = open_raw(path, datatype, channels)
        except ValueError as error:
            raise ValueError("; ".join([str(error), *notes])) from None
        recording.notes += notes
        return recording
    if suffix in (sigmf_io.META, sigmf_io.DATA):
        return sigmf_io.open_pair(path)
    if suffix == sigmf_io.COLLECTION:
        return sigmf_io.open_collection(path)
    if suffix == sigmf_io.ARCHIVE or path.stem.lower().endswith(sigmf_io.ARCHIVE):
        return sigmf_io.open_archive(path)
    if not path.exists() and (meta := Path(f"{path}{sigmf_io.META}")).exists():
        return sigmf_io.open_pair(meta)
    kind = headers.kind_of_file(path)
    if kind == headers.WAV:
        return wav.open_wav(path)
    if kind == headers.NPY or suffix == ".npy":
        return open_npy(path)
    if kind == headers.MAT or suffix == ".mat":
        return open_mat(path, variable)
    if kind:
        raise ValueError(f"the file is {kind}")
    if suffix in wav.SUFFIXES:
        raise ValueError(f"the file is empty or has no WAV header; {_RAW_ADVICE}")
    return None


def _open_table(path: Path, read: Callable[[Path], Column] | None) -> Recording:
    if read is None:
        raise ValueError(f"the name must end in {KNOWN}; {_RAW_ADVICE}")
    try:
        column = read(path)
    except NotText as error:
        raise ValueError(f"{error}; {_RAW_ADVICE}") from None
    recording = Held.of(path, column.values.filled(np.nan))
    recording.variable, recording.skipped = column.name, column.skipped
    return recording


@contextmanager
def opened(
    path: Path,
    datatype: Datatype | None = None,
    *,
    channels: int = 1,
    variable: str | None = None,
    table: Callable[[Path], Column] | None = None,
    streaming: bool = False,
) -> Iterator[Recording]:
    """Open a recording. A file of no known format is handed to ``table``, if there is one.

    With ``datatype`` the input is bare samples in so many ``channels``, whatever its name.
    A pipe is copied to a file first, unless it holds bare samples and ``streaming`` is set.
    """
    datatype = datatype or Datatype.named(path.suffix[1:])
    with ExitStack() as stack:
        found: Recording | None = None
        with blaming(path):
            if pipes.is_pipe(path):
                pipe = stack.enter_context(pipes.reading(path))
                start = pipe.read1(headers.LENGTH) if datatype else pipe.read(headers.LENGTH)
                kind = headers.kind_of(start)
                if streaming and datatype:
                    found = pipes.Piped(
                        path=path,
                        datatype=datatype,
                        count=None,
                        channels=channels,
                        notes=_header_notes(kind),
                        pipe=pipe,
                        start=start,
                    )
                elif streaming and not kind:
                    raise ValueError(f"the pipe has no known header; {_RAW_ADVICE}")
                else:
                    path = stack.enter_context(pipes.copied(pipe, start))
            found = found or _open_binary(path, datatype, channels, variable)
            found = found or _open_table(path, table)
        yield found
