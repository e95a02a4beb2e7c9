# SPDX-License-Identifier: GPL-3.0-or-later
"""The flags and the report that generate and apply share."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterable
from pathlib import Path

from .._formats.inputs import KNOWN
from .._formats.output import Written
from .._formats.pipes import STANDARD, is_pipe
from .._formats.text import blaming
from .._offline.runs import Target
from .._settings import ChannelSettings
from ._inputs import file_name, sample_type
from .arguments import add_channel_arguments
from .progress import shown


def add_output_arguments(
    parser: argparse.ArgumentParser, names: Iterable[str], **defaults: str
) -> None:
    """Add OUT, the flags about it, and those of the channel's keys ``names``.

    ``defaults`` are the words for those that differ from the parameter table's.
    """
    add = parser.add_argument
    add(
        "output",
        type=file_name,
        metavar="OUT",
        help=f"The file to write. Its ending, such as {KNOWN}, chooses the format. The name - "
        "means standard output.",
    )
    add(
        "--from",
        dest="stored",
        type=file_name,
        metavar="FILE",
        help="Take the channel from the output of 'fit --json', or from a .sigmf-meta file that "
        "generate or apply wrote. Flags override what the file says.",
    )
    add(
        "--output-type",
        type=sample_type,
        metavar="TYPE",
        help="The type of the samples to write, such as ci16 or i16. The default is the type "
        "that OUT's ending names, or else 32-bit floats.",
    )
    add("--force", action="store_true", help="Replace OUT if it exists.")
    add_channel_arguments(parser, defaults, names)


def stored_settings(args: argparse.Namespace) -> ChannelSettings:
    """Return the settings in the file that ``--from`` names, if any."""
    if args.stored is None:
        return ChannelSettings()
    with blaming(args.stored):
        if args.stored == STANDARD == getattr(args, "input", None):
            raise ValueError("standard input cannot give both the samples and --from")
        stored = ChannelSettings.from_file(
            Path("/dev/stdin") if args.stored == STANDARD else args.stored
        )
        if not {"doppler", "speed_kmh", "profile", "track"} & {*stored, *vars(args)}:
            raise ValueError("the file has no Doppler shift; give --doppler and --samp-rate")
    return stored


def target(args: argparse.Namespace) -> Target:
    """Return where the flags say that the result goes."""
    inputs = [vars(args).get(name) for name in ("input", "stored", "track")]
    return Target(
        args.output, args.output_type, args.force, list(map(Path, filter(None, inputs))), shown
    )


def report(args: argparse.Namespace, written: Written, seed: int) -> int:
    """Say what was written, and return the exit status."""
    several = f"{written.channels} channels of " * (written.channels > 1)
    print(
        f"Wrote {several}{written.count} {written.datatype.name} samples to {args.output} "
        f"(seed {seed})",
        file=sys.stderr if is_pipe(args.output) else sys.stdout,
    )
    return 0
