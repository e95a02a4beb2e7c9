# SPDX-License-Identifier: GPL-3.0-or-later
"""``gr-alphamu demo``: fade a QPSK signal in a flowgraph and show how close it comes."""

from __future__ import annotations

import argparse

from ..verification import report, verify
from ..verification.checks import MISMATCH, OK
from ..verification.plan import VERIFIED, settings_of
from .arguments import add_channel_arguments, channel_settings
from .progress import Progress
from .verify import EXIT_STATUS

_DEFAULTS = {"alpha": 2.4, "mu": 1.3, "doppler": 100.0, "samp_rate": 25600.0}
_SHOWN = ("mean_power", "mu", "nakagami_m", "cdf", "lcr", "afd")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the channel's flags, all with defaults."""
    add_channel_arguments(parser, _DEFAULTS, VERIFIED)


def run(args: argparse.Namespace) -> int:
    """Run the flowgraph and print the main statistics, and any other that is off."""
    settings = settings_of(channel_settings(args))
    print("QPSK source -> alphamu.fading_channel_cc -> compare with what was sent")
    print(report.describe(settings), flush=True)
    with Progress("measuring", 1) as progress:
        result = verify(**settings, progress=progress.advance)
    shown = [
        check
        for check in result.checks
        if check.status == MISMATCH or (check.status == OK and check.statistic in _SHOWN)
    ]
    print(f"Over {result.periods:,} Doppler periods\n")
    print(report.table(shown))
    print(f"\n{result.summary} 'gr-alphamu verify' lists and plots them all.")
    return EXIT_STATUS[result.verdict]
