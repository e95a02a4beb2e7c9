# SPDX-License-Identifier: GPL-3.0-or-later
"""``gr-alphamu generate``: write fading gains to a file."""

from __future__ import annotations

import argparse

from .._files.output import Output
from .._files.recording import CHUNK
from ..parameters import check_whole
from ._recordings import add_output_arguments, stored_settings, write_output
from .arguments import channel_settings, whole_number

_MAX_SAMPLES = 10**15


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's flags."""
    parser.add_argument(
        "--samples", type=whole_number, required=True, metavar="N", help="how many gains to write"
    )
    parser.add_argument(
        "--envelope",
        action="store_true",
        help="write the gains' magnitudes, as a real type such as .f32 always does",
    )
    add_output_arguments(parser)


def run(args: argparse.Namespace) -> int:
    """Write the gains of a `Fader`."""
    from .. import Fader

    count = check_whole("--samples", args.samples, 1, _MAX_SAMPLES)
    stored = stored_settings(args)
    if stored.pop("profile", None):
        raise ValueError(f"{args.stored} describes a multipath channel, which has no single gain")
    settings = channel_settings(args, stored)
    output = Output.named(args.output, args.output_type, is_complex=not args.envelope)
    if args.envelope and output.datatype.is_complex:
        raise ValueError(f"--envelope needs a real type such as f32, not {output.datatype.name}")

    fader = Fader(**settings)
    produce = fader.gains if output.datatype.is_complex else fader.envelope
    chunks = (produce(min(CHUNK, count - done)) for done in range(0, count, CHUNK))
    record = {"command": "generate", **settings, "seed": fader.seed()}
    write_output(args, output, chunks, count, record)
    return 0
