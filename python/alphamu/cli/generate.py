# SPDX-License-Identifier: GPL-3.0-or-later
"""``gr-alphamu generate``: write fading gains to a file."""

from __future__ import annotations

import argparse

from .._offline.replay import merged
from .._offline.runs import generate
from ..parameters import check_whole, taken_by
from ._outputs import add_output_arguments, report, stored_settings, target
from .arguments import settings_from_flags
from .values import whole_number

_MAX_SAMPLES = 10**15


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's flags."""
    add = parser.add_argument
    add("--samples", type=whole_number, required=True, metavar="N", help="Write so many gains.")
    add(
        "--envelope",
        action="store_true",
        help="Write the magnitudes of the gains. A real type such as .f32 always holds those.",
    )
    names = [name for name, each in taken_by("MimoFader").items() if "input" not in each.needs]
    add_output_arguments(parser, names)


def run(args: argparse.Namespace) -> int:
    """Write a fader's gains, with a channel for each link and path."""
    count = check_whole("--samples", args.samples, 1, _MAX_SAMPLES)
    settings = merged(stored_settings(args).only(args.channel_names), settings_from_flags(args))
    return report(args, *generate(settings, count, target(args), envelope=args.envelope))
