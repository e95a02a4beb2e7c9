# SPDX-License-Identifier: GPL-3.0-or-later
"""``gr-alphamu fit``: estimate a channel's parameters from a measurement."""

from __future__ import annotations

import argparse
import dataclasses
import json
from functools import partial
from pathlib import Path

from .._atomic import is_same_file
from .._formats.cells import MARKS
from .._formats.row_filter import Condition
from .._formats.table import read_column
from .._formats.text import blaming
from .._offline.measurement import Measurement
from ..fitting._fit import MODELS, Analysis, analyse
from ..fitting._plot import draw
from ..fitting._record import UNITS
from ..parameters import CHOICES, check_range
from . import figure_files
from ._inputs import add_input_arguments, open_input
from .progress import Progress, shown
from .values import number, whole_number


def _window(text: str) -> int | float:
    """Samples as an int, or seconds as a float."""
    return number(text[:-1]) if text.endswith("s") else whole_number(text)


def _missing(text: str) -> list[float]:
    return [] if text.lower() == "none" else [number(each) for each in text.split(",")]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's flags."""
    add = parser.add_argument
    add_input_arguments(parser, "FILE", "SigMF, WAV, MATLAB, .npy, bare samples, CSV or text")
    add(
        "--model",
        type=str.lower,
        choices=MODELS,
        default=MODELS[0],
        help="The distribution to fit. The last two have a line of sight. The default is alpha-mu.",
    )
    add(
        "--missing",
        type=_missing,
        action="extend",
        metavar="VALUE",
        help="The values that mark a missing reading, as in 0,127, or none. By default, any "
        "repeated value that lies far from the rest is taken as missing.",
    )
    add(
        "--unit",
        type=str.lower,
        choices=UNITS,
        help="Whether the values are the envelope r (linear, the default), its square (power), or "
        "20 log10 r (db), as RSSI is.",
    )
    add(
        "--audio",
        action=argparse.BooleanOptionalAction,
        help="Whether real samples are audio, whose envelope is then fitted. By default they are "
        "if they swing evenly about zero.",
    )
    add(
        "--samp-rate",
        type=number,
        metavar="HZ",
        help="The sample rate, which the Doppler shift needs. SigMF and WAV files state their own.",
    )
    add(
        "--detrend",
        type=_window,
        metavar="WINDOW",
        help="Remove path loss and shadowing that are slower than this window. Write 500 for "
        "samples, or 2s or 200ms for a time.",
    )
    add(
        "--step-db",
        type=number,
        metavar="DB",
        help="The step to which the values were rounded, or 0 if they were not. By default it is "
        "found from the values.",
    )
    add(
        "--spectrum",
        type=str.lower,
        choices=CHOICES["spectrum"],
        default="jakes",
        help="The Doppler spectrum to assume. The default is jakes.",
    )
    add("--json", action="store_true", help="Print the result as JSON, which --from can replay.")
    add("--plot", type=Path, metavar="FILE", help="Draw the fit to a .png, .svg or .pdf file.")

    add = parser.add_argument_group("CSV and text").add_argument
    add(
        "--where",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="Use only the rows whose column NAME has this value. The comparisons !=, <, <=, > and "
        ">= work too, and the flag may be repeated.",
    )
    add("--decimal", type=str.lower, choices=MARKS, help="The decimal mark, if it is in doubt.")
    add("--encoding", metavar="NAME", help="The file's code page, such as cp1251, if not Western.")


def _analyse(args: argparse.Namespace, samples: Measurement, rate: float | None) -> Analysis:
    window = args.detrend
    if isinstance(window, float):
        if rate is None:
            raise ValueError("--detrend in seconds needs --samp-rate")
        window = round(min(window * rate, 1e18))
    with Progress("fitting", 1) as progress:
        return analyse(
            samples,
            rate,
            unit=args.unit or "linear",
            step_db=args.step_db,
            detrend=window,
            spectrum=args.spectrum,
            model=args.model,
            missing="auto" if args.missing is None else args.missing,
            progress=progress.advance,
        )


def run(args: argparse.Namespace) -> int:
    """Fit the file and print the result."""
    conditions = [Condition.parse(text) for text in args.where]
    if args.plot is not None:
        figure_files.check_target(args.plot)
    table = partial(
        read_column,
        name=args.column,
        conditions=conditions,
        decimal=MARKS.get(args.decimal),
        encoding=args.encoding,
    )
    with open_input(args, table=table) as source, blaming(args.input):
        if source.skipped is None and (conditions or args.decimal or args.encoding):
            raise ValueError("--where, --decimal and --encoding are only for tables")
        if args.plot and any(is_same_file(args.plot, f) for f in (source.path, *source.companions)):
            raise ValueError(f"--plot {args.plot} is the input, which is never overwritten")
        if args.samp_rate is not None:
            source.replace_rate(check_range("samp_rate", args.samp_rate))
        samples = Measurement(source, args.unit, args.audio, shown)
        analysis = _analyse(args, samples, source.samp_rate)

    result = dataclasses.replace(analysis.result, notes=(*analysis.result.notes, *samples.notes()))
    if args.plot is not None:
        figure_files.save(draw(analysis, args.input.name), args.plot, dpi=90)
    if args.json:
        skipped = sum(map(len, (source.skipped or {}).values()))
        print(json.dumps({**result.to_dict(), "skipped_rows": skipped}, indent=2, allow_nan=False))
    else:
        print(result)
    return 0
