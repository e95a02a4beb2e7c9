# SPDX-License-Identifier: GPL-3.0-or-later
"""The flags for an input file, which fit and apply share."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .._formats.datatype import Datatype
from .._formats.inputs import opened
from .._formats.pipes import STANDARD
from .._formats.recording import Recording
from .._formats.text import blaming
from .progress import tell
from .values import whole_number


def note(message: str) -> None:
    """Tell the user something beside the result."""
    tell(f"note: {message}")


def file_name(text: str) -> Path:
    """Parse a path, in which ``-`` is a standard stream and ``./-`` is not."""
    return Path(text).absolute() if Path(text) == STANDARD and text != "-" else Path(text)


def sample_type(text: str) -> Datatype:
    """Parse the name of a sample type."""
    datatype = Datatype.named(text)
    if datatype is None:
        raise argparse.ArgumentTypeError(f"{text!r} is not a type such as cf32, f32, ci16 or cu8")
    return datatype


def add_input_arguments(parser: argparse.ArgumentParser, word: str, kinds: str) -> None:
    """Add the input, called ``word``, and the flags that `open_input` reads."""
    add = parser.add_argument
    add("input", type=file_name, metavar=word, help=f"{kinds}; - is standard input")
    add(
        "--input-type",
        type=sample_type,
        metavar="TYPE",
        help="read bare samples of this type, whatever the name: cf32, f32, ci16, i16, cu8, ...",
    )
    add("--channel", type=whole_number, metavar="N", help="use only this channel, counted from 0")
    add("--column", metavar="NAME", help="a MATLAB variable, or a column's name or number from 1")
    add("--skip-checksum", action="store_true", help="do not check SigMF's core:sha512")


def _prepare(args: argparse.Namespace, recording: Recording) -> None:
    if args.column is not None and recording.variable is None:
        raise ValueError("--column is only for tables and MATLAB files")
    if args.channel is not None:
        recording.choose(args.channel)
    if args.skip_checksum:
        recording.sha512 = None
    if (rate := getattr(args, "samp_rate", None)) is not None:
        if recording.samp_rate not in (None, rate):
            note(f"--samp-rate {rate:g} replaces the recording's {recording.samp_rate:g}")
        recording.samp_rate = rate


@contextmanager
def open_input(
    args: argparse.Namespace, *, channels: int = 1, streaming: bool = False
) -> Iterator[Recording | Path]:
    """Open ``args.input`` as `opened` does, at ``--samp-rate`` if that is given."""

    def pass_on(notes: list[str]) -> None:
        while notes:
            note(f"{args.input}: {notes.pop(0)}")

    with opened(
        args.input, args.input_type, channels=channels, variable=args.column, streaming=streaming
    ) as source:
        notes = source.notes if isinstance(source, Recording) else []
        pass_on(notes)
        with blaming(args.input):
            if isinstance(source, Recording):
                _prepare(args, source)
            elif args.channel is not None:
                raise ValueError("--channel is not for tables, which take --column")
        yield source
        pass_on(notes)
