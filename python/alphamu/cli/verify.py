# SPDX-License-Identifier: GPL-3.0-or-later
"""``gr-alphamu verify``: run the channel block and hold it against the theory."""

from __future__ import annotations

import argparse
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .._atomic import atomic_write, check_writable
from ..verification import verify
from ..verification.plan import SAMPLES_PER_PERIOD, VERIFIED
from . import figure_files
from .arguments import add_channel_arguments, channel_settings, whole_number
from .progress import Progress

#: By verdict. 2 is for errors.
EXIT_STATUS = {"match": 0, "mismatch": 1, "too_short": 3}


@contextmanager
def _log_to_standard_error() -> Iterator[None]:
    """GNU Radio logs to standard output by default, where it would spoil the JSON."""
    saved = os.dup(1)
    try:
        os.dup2(2, 1)
        yield
    finally:
        os.dup2(saved, 1)
        os.close(saved)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's flags."""
    add_channel_arguments(parser, names=VERIFIED)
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
    if not hasattr(args, "doppler") and getattr(args, "speed_kmh", None) is None:
        settings["doppler"] = None
    to_file = args.json not in (None, "-")
    if to_file:
        check_writable(args.json)
    if args.plot is not None:
        figure_files.check_target(args.plot)
        if to_file and Path(args.json).resolve() == Path(args.plot).resolve():
            raise ValueError("--json and --plot name the same file")

    length = {"periods": args.periods, "samples_per_period": args.samples_per_period}
    with _log_to_standard_error(), Progress("measuring", 1) as progress:
        result = verify(**settings, **length, progress=progress.advance)
    document = json.dumps(result.to_dict(), indent=2, allow_nan=False)
    print(document if args.json == "-" else result)
    if to_file:
        with atomic_write(args.json) as file:
            file.write(f"{document}\n".encode())
    if args.plot is not None:
        figure_files.save(result.plot(), args.plot)
    return EXIT_STATUS[result.verdict]
