# SPDX-License-Identifier: GPL-3.0-or-later
"""``gr-alphamu apply``: fade a recording or a pipe."""

from __future__ import annotations

import argparse

from .._offline.runs import apply
from ..parameters import taken_by
from ._inputs import add_input_arguments, open_input
from ._outputs import add_output_arguments, report, stored_settings, target
from .arguments import settings_from_flags


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's flags."""
    add_input_arguments(parser, "IN", "SigMF, WAV, MATLAB, .npy or bare samples")
    own = "snr_db", "snr_in_bursts", "input_power_db", "audio"
    add_output_arguments(
        parser,
        [*taken_by("MimoFader"), *own],
        samp_rate="the input's rate, or else that of --from, or else 1",
        n_tx="the number of channels in the input",
        n_rx="the same as --n-tx if that is above 1",
    )


def run(args: argparse.Namespace) -> int:
    """Pass the input through a flat, multipath or MIMO channel."""
    flags, stored = settings_from_flags(args), stored_settings(args)
    # Bare samples do not say how many channels they interleave.
    channels = flags.get("n_tx", stored.get("n_tx", 1))
    with open_input(args, channels=channels, streaming=True) as recording:
        result = apply(recording, stored, flags, target(args))
    return report(args, *result)
