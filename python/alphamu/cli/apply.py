# SPDX-License-Identifier: GPL-3.0-or-later
"""``gr-alphamu apply``: fade a recording or a pipe."""

from __future__ import annotations

import argparse
from typing import Any

from .._formats import wav
from .._formats.inputs import KNOWN, RAW_ADVICE
from .._formats.output import Output
from .._formats.pipes import STANDARD
from .._formats.recording import Recording
from .._formats.text import blaming
from .._offline.channel import Channel, class_for, input_power_db
from .._settings.stored import LEVELS, MAX_LEVEL_DB
from ..parameters import PARAMETERS, check_between, taken_by
from ._inputs import add_input_arguments, note, open_input
from ._outputs import (
    add_output_arguments,
    full_settings,
    input_files,
    stored_settings,
    write_output,
)
from .arguments import flag
from .progress import Progress
from .values import number


def _level(text: str) -> float | None:
    return None if text.lower() == "none" else number(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's flags."""
    add_input_arguments(parser, "IN", "SigMF, WAV, MATLAB, .npy or bare samples")
    add_output_arguments(parser, taken_by("MimoFader"))
    for name, text in zip(
        LEVELS,
        (
            "add noise this far below the output's mean power, in place of --noise-db",
            "the input's mean power against 1, for --snr-db (default: measured; a pipe needs it)",
        ),
        strict=True,
    ):
        parser.add_argument(
            flag(name), type=_level, default=argparse.SUPPRESS, metavar="DB", help=text
        )


def _levels(args: argparse.Namespace, stored: dict[str, Any]) -> dict[str, float]:
    """The SNR and the stated input power, where there are any."""
    values = {name: getattr(args, name, stored.get(name)) for name in LEVELS}
    if values["snr_db"] is None:
        if getattr(args, "input_power_db", None) is not None:
            raise ValueError("--input-power-db needs --snr-db")
        return {}
    if getattr(args, "noise_db", None) is not None:
        raise ValueError("give --snr-db or --noise-db, not both")
    return {
        name: check_between(flag(name), value, -MAX_LEVEL_DB, MAX_LEVEL_DB)
        for name, value in values.items()
        if value is not None
    }


def _settings(
    args: argparse.Namespace, known: dict[str, Any], recording: Recording
) -> dict[str, Any]:
    """The fader's arguments, with the recording's rate and as many inputs as it has channels."""
    if recording.samp_rate is not None:
        known["samp_rate"] = recording.samp_rate
    elif "samp_rate" in known:
        note(
            f"{args.input} states no sample rate; taking {known['samp_rate']:g} from {args.stored}"
        )
    wanted = {name: getattr(args, name, known.get(name)) for name in args.channel_names}
    if recording.width > 1 or class_for(wanted) == "MimoFader":
        if wanted["n_tx"] not in (None, recording.width):
            raise ValueError(
                f"n_tx is {wanted['n_tx']}, but {args.input} has {recording.width} channel(s)"
            )
        if recording.width > PARAMETERS["n_tx"].range[1]:
            raise ValueError(
                f"{args.input} has {recording.width} channels, too many for n_tx; give --channel"
            )
        known["n_tx"] = recording.width
        if recording.width > 1:
            known.setdefault("n_rx", recording.width)
    captures = recording.metadata["captures"] if recording.metadata else []
    carrier = captures[0].get("core:frequency") or None if captures else None
    if "samp_rate" not in known and wanted["profile"] is not None:
        raise ValueError(f"--profile needs --samp-rate, which {args.input} does not state")
    settings = full_settings(args, known, carrier)
    if "samp_rate" not in known and 0 < max(settings.get("delays") or [0]) < 0.1:
        raise ValueError(f"--delays in seconds need --samp-rate, which {args.input} does not state")
    return settings


def _fade(args: argparse.Namespace, known: dict[str, Any], recording: Recording) -> None:
    levels = _levels(args, known)
    settings = _settings(args, known, recording)
    rate = known.get("samp_rate")
    real_in = not recording.datatype.is_complex
    stays_real = real_in and (
        recording.is_audio or args.output == STANDARD or args.output.suffix.lower() in wav.SUFFIXES
    )
    output = Output.named(args.output, args.output_type, is_complex=not stays_real)
    real = not output.datatype.is_complex
    if real and not real_in:
        raise ValueError(f"{args.output}: {output.datatype.name} cannot hold a complex signal")
    audio = recording.is_audio or real

    channel = Channel(settings, real=real)
    shape = recording.count, channel.outputs
    if "snr_db" in levels:
        power_db = levels.get("input_power_db")
        if power_db is None:
            if recording.count is None:
                raise ValueError(
                    "a pipe cannot be measured ahead, so --snr-db needs --input-power-db"
                )
            output.check(input_files(args, recording), shape, rate, overwrite=args.force)
            with Progress("measuring", recording.count) as progress, blaming(args.input):
                power_db = input_power_db(recording, progress.advance)
        channel.set_snr_db(levels["snr_db"], power_db, audio=audio)
    record = {"command": "apply", **channel.record(), **levels}
    write_output(
        args, output, channel.faded(recording.chunks(), audio=audio), shape, rate, record, recording
    )


def run(args: argparse.Namespace) -> int:
    """Pass the input through a flat, multipath or MIMO channel."""
    stored = stored_settings(args)
    # Bare samples do not say how many channels they interleave.
    channels = PARAMETERS["n_tx"].check(getattr(args, "n_tx", stored.get("n_tx", 1)))
    with open_input(args, channels=channels, streaming=True) as recording:
        if not isinstance(recording, Recording):
            raise ValueError(f"{args.input}: the name must end in {KNOWN}; {RAW_ADVICE}")
        _fade(args, stored, recording)
    return 0
