# SPDX-License-Identifier: GPL-3.0-or-later
"""``gr-alphamu verify``: run the channel block and hold it against the theory.

plan (how long, at what rate) → flowgraph → survey (measurements) → checks → report and plot.
"""

from __future__ import annotations

import argparse
import json
from pathlib import Path

from ..._atomic import atomic_write, check_writable
from .. import figure_files
from ..arguments import add_channel_arguments, channel_settings, whole_number
from . import report
from .plan import SAMPLES_PER_PERIOD, Plan
from .verdict import verify


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's flags."""
    add_channel_arguments(parser)
    group = parser.add_argument_group("run")
    group.add_argument(
        "--periods",
        type=whole_number,
        metavar="N",
        help="length of the run in Doppler periods (default: 131072, or 16 windows)",
    )
    group.add_argument(
        "--samples-per-period",
        type=whole_number,
        default=SAMPLES_PER_PERIOD,
        metavar="N",
        help="a faster sample rate is thinned to about this; more resolves deeper fades "
        "(default: %(default)s, which also sets --doppler if that is left out)",
    )
    group.add_argument(
        "--json",
        nargs="?",
        const="-",
        metavar="FILE",
        help="print the result as JSON in place of the table, or write it to FILE",
    )
    group.add_argument("--plot", metavar="FILE", help="draw the statistics as .png, .svg or .pdf")
    parser.epilog = "exit status: 0 match, 1 mismatch, 2 error, 3 run too short to judge"


def run(args: argparse.Namespace) -> int:
    """Verify the channel and return the verdict's exit status."""
    settings = channel_settings(args, {"doppler": 0.0})
    if not hasattr(args, "doppler"):
        settings["doppler"] = settings["samp_rate"] / max(args.samples_per_period, 2)
    plan = Plan.make(settings, args.periods, args.samples_per_period)
    to_file = args.json not in (None, "-")
    if to_file:
        check_writable(args.json)
    if args.plot is not None:
        figure_files.check_target(args.plot)
        if to_file and Path(args.json).resolve() == Path(args.plot).resolve():
            raise ValueError("--json and --plot name the same file")

    outcome = verify(plan)
    document = json.dumps(report.as_json(outcome), indent=2, allow_nan=False)
    print(document if args.json == "-" else report.as_text(outcome))
    if to_file:
        with atomic_write(args.json) as file:
            file.write(f"{document}\n".encode())
    if args.plot is not None:
        from .plot import draw

        figure_files.save(draw(outcome), args.plot)
    return outcome.verdict.exit_status
