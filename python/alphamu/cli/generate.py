# SPDX-License-Identifier: GPL-3.0-or-later
"""``gr-alphamu generate``: write fading gains to a file."""

from __future__ import annotations

import argparse

from .._formats.output import Output
from .._offline.channel import Channel
from ..parameters import check_whole, taken_by
from ._outputs import add_output_arguments, full_settings, stored_settings, write_output
from .values import whole_number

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
    names = [name for name, each in taken_by("MimoFader").items() if "input" not in each.needs]
    add_output_arguments(parser, names)


def run(args: argparse.Namespace) -> int:
    """Write a fader's gains, with a channel for each link and path."""
    count = check_whole("--samples", args.samples, 1, _MAX_SAMPLES)
    stored = stored_settings(args)
    settings = full_settings(args, stored)
    rate = getattr(args, "samp_rate", stored.get("samp_rate"))
    output = Output.named(args.output, args.output_type, is_complex=not args.envelope)
    if args.envelope and output.datatype.is_complex:
        raise ValueError(f"--envelope needs a real type such as f32, not {output.datatype.name}")

    channel = Channel(settings, real=not output.datatype.is_complex)
    record = {"command": "generate", **channel.record()}
    write_output(args, output, channel.gains(count), (count, channel.gain_count), rate, record)
    return 0
