# SPDX-License-Identifier: GPL-3.0-or-later
"""What fit, generate and apply share: flags for files, stored settings, and writing a result."""

from __future__ import annotations

import argparse
import math
import sys
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from .._atomic import is_stream
from .._files.datatype import Datatype
from .._files.formats import KNOWN, blaming, open_recording
from .._files.output import Output, Written
from .._files.recording import Recording
from .._files.settings import read_settings, with_settings
from .._files.sigmf_io import derived_metadata
from ..parameters import RANGES, check_between, taken_by
from .arguments import add_channel_arguments, number
from .progress import Progress

_MAX_GAIN_DB = 200.0
# With an RMS value of fewer integer steps than this, rounding noise is above -30 dB.
_FEW_STEPS = 13


def note(message: str) -> None:
    """Tell the user something beside the result."""
    print(f"gr-alphamu: note: {message}", file=sys.stderr)


def _datatype(text: str) -> Datatype:
    datatype = Datatype.named(text)
    if datatype is None:
        raise argparse.ArgumentTypeError(f"{text!r} is not a type such as cf32, f32, ci16 or cu8")
    return datatype


def add_input_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the flags that `open_input` reads."""
    parser.add_argument(
        "--input-type",
        type=_datatype,
        metavar="TYPE",
        help="read bare samples of this type, whatever the name: cf32, f32, ci16, cu8, ...",
    )
    parser.add_argument(
        "--skip-checksum", action="store_true", help="do not check SigMF's core:sha512"
    )


def open_input(args: argparse.Namespace) -> Recording | None:
    """Open ``args.input`` if it is a binary recording, at ``--samp-rate`` if that is given."""
    with blaming(args.input):
        recording = open_recording(args.input, args.input_type)
    if recording is not None:
        if args.skip_checksum:
            recording.sha512 = None
        if (rate := getattr(args, "samp_rate", None)) is not None:
            if recording.samp_rate not in (None, rate):
                note(f"--samp-rate {rate:g} replaces the recording's {recording.samp_rate:g}")
            recording.samp_rate = rate
    return recording


def add_output_arguments(parser: argparse.ArgumentParser) -> None:
    """Add OUT, the channel's parameters and the flags that `write_output` reads."""
    parser.add_argument("output", type=Path, metavar="OUT", help=f"a name that ends in {KNOWN}")
    parser.add_argument(
        "--from",
        dest="stored",
        type=Path,
        metavar="FIT.json",
        help="take the parameters from 'fit --json' or an earlier .sigmf-meta; flags win",
    )
    parser.add_argument(
        "--output-type",
        type=_datatype,
        metavar="TYPE",
        help="sample type to write: cf32 (the default), ci16, ...",
    )
    parser.add_argument(
        "--gain-db",
        type=number,
        metavar="DB",
        help="scale the output, as to leave integers headroom (default: 0)",
    )
    parser.add_argument("--force", action="store_true", help="replace OUT if it exists")
    add_channel_arguments(parser, names=[n for n in taken_by("fading_source_c") if n != "gain_db"])


def stored_settings(args: argparse.Namespace) -> dict[str, Any]:
    """Return the parameters that ``--from`` names. Its gain goes into ``args.gain_db``."""
    stored: dict[str, Any] = {}
    if args.stored is not None:
        with blaming(args.stored):
            stored = {k: v for k, v in read_settings(args.stored).items() if v is not None}
            if "doppler" not in stored and not hasattr(args, "doppler"):
                raise ValueError("the fit found no Doppler shift; give --doppler and --samp-rate")
    low, high = RANGES["r_hat"]
    if "r_hat" in stored and not hasattr(args, "r_hat"):
        if not low <= stored["r_hat"] <= high:
            note(f"r_hat = {stored.pop('r_hat'):.3g} is out of range, so the mean power is 1")
        elif not 0.1 < stored["r_hat"] < 10:
            note(f"r_hat = {stored['r_hat']:.3g} sets the level; --r-hat none gives unit power")
    gain = stored.pop("gain_db", 0.0)
    gain = gain if args.gain_db is None else args.gain_db
    args.gain_db = check_between("--gain-db", gain, -_MAX_GAIN_DB, _MAX_GAIN_DB)
    return stored


def _warn_of_integers(written: Written, output: Output, count: int, gain_db: float) -> None:
    if not output.datatype.is_integer or written.peak == 0:
        return
    room = 1 - 1 / output.datatype.full_scale
    advice = f"--gain-db {math.floor(gain_db + 20 * math.log10(room / written.peak))}"
    if written.clipped:
        note(
            f"{written.clipped} of {count} samples were clipped at {output.datatype.name}'s full "
            f"scale; {advice}, or floats, would hold them all"
        )
    elif written.rms * output.datatype.full_scale < _FEW_STEPS and written.peak < room / 2:
        note(f"the output is so weak that rounding to integers spoils it; try {advice}")


def write_output(
    args: argparse.Namespace,
    output: Output,
    chunks: Iterable[np.ndarray],
    count: int,
    settings: Mapping[str, Any],
    source: Recording | None = None,
) -> None:
    """Write ``count`` samples with a progress line, and record the ``settings`` that made them."""
    from .. import __version__

    inputs = [source.path, *source.companions] if source is not None else []
    output.check([*inputs, *filter(None, [args.stored])], count, overwrite=args.force)
    metadata = derived_metadata(source.metadata if source is not None else None)
    if output.is_sigmf:
        own = {"version": __version__, **settings, "gain_db": args.gain_db}
        with blaming(inputs[-1] if inputs else args.output):
            metadata["global"] = with_settings(metadata["global"], own)
        metadata["global"].setdefault("core:recorder", f"gr-alphamu {__version__}")
        metadata["global"]["core:sample_rate"] = settings["samp_rate"]
    elif metadata["annotations"] or len(metadata["captures"]) > 1:
        note("only SigMF output keeps the input's captures and annotations")
    gain = np.float32(10 ** (args.gain_db / 20))

    def shown(progress: Progress) -> Iterator[np.ndarray]:
        for chunk in chunks:
            with np.errstate(over="ignore", invalid="ignore"):
                scaled = chunk * gain if args.gain_db else chunk
            yield scaled
            progress.advance(len(chunk))

    with Progress(settings["command"], count) as progress:
        written = output.write(shown(progress), count, metadata, overwrite=args.force)
    _warn_of_integers(written, output, count, args.gain_db)
    print(
        f"Wrote {count} {output.datatype.name} samples to {args.output} (seed {settings['seed']})",
        file=sys.stderr if is_stream(output.paths[0]) else sys.stdout,
    )
