# SPDX-License-Identifier: GPL-3.0-or-later
"""The flags for an input file, which fit and apply share."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from .._formats.datatype import Datatype
from .._formats.inputs import opened
from .._formats.pipes import STANDARD
from .._formats.recording import Recording
from .._formats.text import blaming
from .._notes import note
from .values import whole_number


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
    add(
        "input",
        type=file_name,
        metavar=word,
        help=f"The file to read, which may be {kinds}. The name - means standard input.",
    )
    add(
        "--input-type",
        type=sample_type,
        metavar="TYPE",
        help="Read the file as bare samples of this type, such as cf32, f32, ci16, i16 or cu8, "
        "whatever its name.",
    )
    add("--channel", type=whole_number, metavar="N", help="Use only channel N; the first is 0.")
    add(
        "--column",
        metavar="NAME",
        help="Use this MATLAB variable, or the table's column with this name or number; the "
        "first column is 1.",
    )
    add("--skip-checksum", action="store_true", help="Do not verify a SigMF file's checksum.")


@contextmanager
def open_input(args: argparse.Namespace, **how: Any) -> Iterator[Recording]:
    """Open ``args.input`` with the keywords of `opened`, and pass on the notes about it."""

    def pass_on(notes: list[str]) -> None:
        while notes:
            note(f"{args.input}: {notes.pop(0)}")

    with opened(args.input, args.input_type, variable=args.column, **how) as recording:
        pass_on(recording.notes)
        with blaming(args.input):
            if args.column is not None and recording.variable is None:
                raise ValueError("--column is only for tables and MATLAB files")
            if args.channel is not None:
                recording.choose(args.channel)
        if args.skip_checksum:
            recording.sha512 = None
        yield recording
        pass_on(recording.notes)
