# SPDX-License-Identifier: GPL-3.0-or-later
"""``gr-alphamu apply``: fade a recording."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from .._files.formats import KNOWN
from .._files.output import Output
from .._files.recording import Recording
from ._recordings import (
    add_input_arguments,
    add_output_arguments,
    note,
    open_input,
    stored_settings,
    write_output,
)
from .arguments import channel_settings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's flags."""
    parser.add_argument("input", type=Path, metavar="IN", help="SigMF, .npy or raw samples")
    parser.add_argument(
        "--profile",
        metavar="NAME",
        help="a multipath profile such as EVA or TDLA30, in place of flat fading",
    )
    add_input_arguments(parser)
    add_output_arguments(parser)


def _faded(channel: Any, recording: Recording, latency: int) -> Iterator[np.ndarray]:
    """Yield the channel's output ``latency`` samples early, so that it lines up with its input."""
    to_drop = latency
    for chunk in chain(recording.chunks(), [np.zeros(latency)] if latency else []):
        with np.errstate(over="ignore"):
            samples = chunk.astype(np.complex64, copy=False)
        yield channel.apply(samples)[to_drop:]
        to_drop = max(to_drop - len(chunk), 0)


def run(args: argparse.Namespace) -> int:
    """Pass the recording through a `Fader`, or a `SelectiveFader` for a profile."""
    from .. import Fader, SelectiveFader

    recording = open_input(args)
    if recording is None:
        args.input.stat()
        raise ValueError(f"{args.input}: the name must end in {KNOWN}; or give --input-type")
    stored = stored_settings(args)
    profile = stored.pop("profile", None)
    profile = profile if args.profile is None else args.profile
    if recording.samp_rate is not None:
        stored["samp_rate"] = recording.samp_rate
    elif "samp_rate" in stored:
        note(
            f"{args.input} states no sample rate; taking {stored['samp_rate']:g} from {args.stored}"
        )
    elif profile is not None:
        raise ValueError(f"--profile needs --samp-rate, which {args.input} does not state")
    settings = channel_settings(args, stored)
    output = Output.named(args.output, args.output_type)
    stays_real = not recording.datatype.is_complex and settings["phase"] == "none"
    if not (output.datatype.is_complex or stays_real):
        raise ValueError(
            f"{args.output}: {output.datatype.name} cannot hold a complex signal; only a real "
            "input with --phase none stays real"
        )

    record = {"command": "apply", **settings}
    if profile is None:
        flat = Fader(**settings)
        chunks = _faded(flat, recording, 0)
        record["seed"] = flat.seed()
    else:
        paths = SelectiveFader(**settings, profile=profile)
        chunks = _faded(paths, recording, paths.latency())
        record.update(seed=paths.seed(), profile=profile.upper())
        record.update(delays=list(paths.delays()), powers_db=list(paths.powers_db()))
    if not output.datatype.is_complex:
        chunks = (chunk.real.copy() for chunk in chunks)
    write_output(args, output, chunks, len(recording), record, recording)
    return 0
