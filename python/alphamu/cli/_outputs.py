# SPDX-License-Identifier: GPL-3.0-or-later
"""What generate and apply share: the channel from flags and ``--from``, and writing a result."""

from __future__ import annotations

import argparse
import math
import sys
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from .._formats import sigmf_metadata
from .._formats.inputs import KNOWN
from .._formats.output import Output, Written
from .._formats.pipes import STANDARD
from .._formats.recording import Recording
from .._formats.text import blaming
from .._settings.profiles import find_profile
from .._settings.stored import Settings, read_settings, with_settings
from ..parameters import RANGES
from ._inputs import file_name, note, sample_type
from .arguments import add_channel_arguments, channel_settings, given_settings
from .progress import Progress

# With an RMS value of fewer integer steps than this, rounding noise is above -30 dB.
_FEW_STEPS = 13
_RAYLEIGH = {"alpha": 2.0, "mu": 1.0}


def add_output_arguments(parser: argparse.ArgumentParser, names: Iterable[str]) -> None:
    """Add OUT, the parameters ``names`` and the flags that `write_output` reads."""
    add = parser.add_argument
    add("output", type=file_name, metavar="OUT", help=f"ends in {KNOWN}; - is standard output")
    add(
        "--from",
        dest="stored",
        type=file_name,
        metavar="FIT.json",
        help="take the parameters from 'fit --json' or an earlier .sigmf-meta; flags win",
    )
    add(
        "--output-type",
        type=sample_type,
        metavar="TYPE",
        help="sample type to write: cf32 or f32 (the default), ci16, i16, ...",
    )
    add("--force", action="store_true", help="replace OUT if it exists")
    add_channel_arguments(parser, names=names)


def stored_settings(args: argparse.Namespace) -> dict[str, Any]:
    """Return what ``--from`` names, less what the flags replace."""
    if args.stored is None:
        return {}
    with blaming(args.stored):
        if args.stored == STANDARD == getattr(args, "input", None):
            raise ValueError("standard input cannot give both the samples and --from")
        stored: Settings = read_settings(
            Path("/dev/stdin") if args.stored == STANDARD else args.stored
        )
        values = stored.overridden(vars(args))
    for each in stored.notes if not hasattr(args, "phase") else ():
        note(f"{args.stored}: {each}")
    low, high = RANGES["r_hat"]
    if "r_hat" in values and not hasattr(args, "r_hat"):
        if not low <= values["r_hat"] <= high:
            note(f"r_hat = {values.pop('r_hat'):.3g} is out of range, so the mean power is 1")
        elif not 0.1 < values["r_hat"] < 10:
            note(f"r_hat = {values['r_hat']:.3g} sets the level; --r-hat none gives unit power")
    return values


def full_settings(
    args: argparse.Namespace, known: Mapping[str, Any], carrier: float | None = None
) -> dict[str, Any]:
    """Return the fader's arguments. A profile brings Rayleigh paths, and for HF its spread."""
    values = {name: known[name] for name in args.channel_names if name in known}
    values |= given_settings(args)
    if values.get("profile") is not None:
        if not _RAYLEIGH.keys() & values.keys():
            values |= _RAYLEIGH
        values = find_profile(values["profile"]).settings | values
    if args.stored is not None and "doppler" not in values and args.speed_kmh is None:
        raise ValueError(
            f"{args.stored} has no Doppler shift for this channel; give --doppler and --samp-rate"
        )
    return channel_settings(args, values, carrier)


def _warn_of_integers(written: Written, output: Output, channels: int, gain_db: float) -> None:
    if not output.datatype.is_integer or written.peak == 0:
        return
    room = 1 - 1 / output.datatype.full_scale
    advice = f"--gain-db {math.floor(gain_db + 20 * math.log10(room / written.peak))}"
    if written.clipped:
        note(
            f"{written.clipped} of {written.count * channels} samples were clipped at "
            f"{output.datatype.name}'s full scale; {advice}, or floats, would hold them all"
        )
    elif written.rms * output.datatype.full_scale < _FEW_STEPS and written.peak < room / 2:
        note(f"the output is so weak that rounding to integers spoils it; try {advice}")


def input_files(args: argparse.Namespace, source: Recording | None = None) -> list[Path]:
    """Return the files that must not be overwritten."""
    inputs = [args.input, source.path, *source.companions] if source is not None else []
    return [*inputs, *filter(None, [args.stored])]


def write_output(
    args: argparse.Namespace,
    output: Output,
    chunks: Iterable[np.ndarray],
    shape: tuple[int | None, int],
    samp_rate: float | None,
    settings: Mapping[str, Any],
    source: Recording | None = None,
) -> None:
    """Write (samples, channels) with a progress line, and record the ``settings`` behind them."""
    from .. import __version__

    count, channels = shape
    output.check(input_files(args, source), shape, samp_rate, overwrite=args.force)
    metadata = sigmf_metadata.derived(source.metadata if source else None, channels, samp_rate)
    if output.is_sigmf:
        with blaming(args.input if source else args.output):
            metadata["global"] = with_settings(
                metadata["global"], {"version": __version__, **settings}
            )
        metadata["global"].setdefault("core:recorder", f"gr-alphamu {__version__}")
    elif metadata["annotations"] or len(metadata["captures"]) > 1:
        note("only SigMF output keeps the input's captures and annotations")

    def shown(progress: Progress) -> Iterator[np.ndarray]:
        for chunk in chunks:
            yield chunk
            progress.advance(len(chunk))

    with Progress(settings["command"], count) as progress:
        written = output.write(shown(progress), shape, samp_rate, metadata, overwrite=args.force)
    _warn_of_integers(written, output, channels, settings.get("gain_db", 0))
    several = f"{channels} channels of " * (channels > 1)
    print(
        f"Wrote {several}{written.count} {output.datatype.name} samples to {args.output} "
        f"(seed {settings['seed']})",
        file=sys.stderr if output.is_pipe else sys.stdout,
    )
