# SPDX-License-Identifier: GPL-3.0-or-later
"""``gr-alphamu demo``: fade a QPSK signal in a flowgraph and show how close it comes."""

from __future__ import annotations

import argparse

from .arguments import add_channel_arguments, channel_settings
from .verify import report
from .verify.checks import MISMATCH, OK
from .verify.plan import Plan
from .verify.verdict import verify

_DEFAULTS = {"alpha": 2.4, "mu": 1.3, "doppler": 100.0, "samp_rate": 25600.0}
_SHOWN = ("mean_power", "mu", "cdf", "lcr", "afd")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the channel's flags, all with defaults."""
    add_channel_arguments(parser, _DEFAULTS)


def run(args: argparse.Namespace) -> int:
    """Run the flowgraph and print the main statistics, and any other that is off."""
    plan = Plan.make(channel_settings(args))
    print("QPSK source -> alphamu.fading_channel_cc -> compare with what was sent")
    print(report.describe(plan.settings), flush=True)
    outcome = verify(plan)
    shown = [
        check
        for check in outcome.checks
        if check.status == MISMATCH or (check.status == OK and check.statistic in _SHOWN)
    ]
    print(f"{plan.samples:,} symbols over {plan.periods:,} Doppler periods\n")
    print(report.table(shown))
    print(f"\n{report.verdict_line(outcome)} 'gr-alphamu verify' lists and plots them all.")
    return outcome.verdict.exit_status
