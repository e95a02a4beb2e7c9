# SPDX-License-Identifier: GPL-3.0-or-later
"""``gr-alphamu fit``: estimate a channel's parameters from a measurement."""

from __future__ import annotations

import argparse
import dataclasses
import json
import re
import warnings
from functools import partial
from pathlib import Path
from typing import Any

from .._atomic import check_writable, is_same_file
from .._formats.cells import MARKS
from .._formats.inputs import RAW_ADVICE
from .._formats.recording import Recording
from .._formats.row_filter import Condition
from .._formats.table import Column, read_column
from .._formats.text import NotText, blaming
from .._offline.samples import Samples
from ..fitting._fit import MODELS, Analysis, analyse
from ..fitting._plot import draw
from ..fitting._record import UNITS
from ..parameters import CHOICES, check_range
from . import figure_files
from ._inputs import add_input_arguments, open_input
from .progress import Progress
from .values import number, whole_number

_DECIBELS = re.compile(r"(?<![a-z])db(m|w|v|fs|uv)?(?![a-z])", re.IGNORECASE)
_LINES_SHOWN = 5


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
        help="the last two have a line of sight (default: %(default)s)",
    )
    add(
        "--missing",
        type=_missing,
        action="extend",
        metavar="VALUE",
        help="what marks a missing reading, as in 0,127, or none (default: any repeated value "
        "far from the rest)",
    )
    add(
        "--unit",
        type=str.lower,
        choices=UNITS,
        help="the values are the envelope r (the default), r^2, or 20 log10 r as RSSI is",
    )
    add(
        "--samp-rate",
        type=number,
        metavar="HZ",
        help="gives the Doppler shift; SigMF and WAV state it",
    )
    add(
        "--detrend",
        type=_window,
        metavar="WINDOW",
        help="remove path loss and shadowing slower than this: 500 (samples), 2s or 200ms",
    )
    add(
        "--step-db",
        type=number,
        metavar="DB",
        help="the step to which the values were rounded; 0 for none (default: found from them)",
    )
    add(
        "--spectrum",
        type=str.lower,
        choices=CHOICES["spectrum"],
        default="jakes",
        help="the Doppler spectrum to assume (default: jakes)",
    )
    add("--json", action="store_true", help="print the result as JSON, which --from reads")
    add("--plot", type=Path, metavar="FILE", help="draw the fit to a .png, .svg or .pdf file")

    add = parser.add_argument_group("CSV and text").add_argument
    add(
        "--where",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="use only such rows; also != < <= > >=; may be repeated",
    )
    add("--decimal", type=str.lower, choices=MARKS, help="the decimal mark, if it is in doubt")
    add("--encoding", metavar="NAME", help="a code page other than Western, such as cp1251 or gbk")


def _skipped_notes(column: Column) -> list[str]:
    notes = []
    for reason, lines in column.skipped.items():
        shown = ", ".join(map(str, lines[:_LINES_SHOWN])) + ", ..." * (len(lines) > _LINES_SHOWN)
        plural = "s" * (len(lines) > 1)
        notes.append(f"Skipped {len(lines)} row{plural} {reason} (line{plural} {shown}).")
    return notes


def _check_unit(args: argparse.Namespace, name: str | None) -> None:
    if args.unit is None and _DECIBELS.search(name or ""):
        raise ValueError(f"column {name!r} seems to be in dB: give --unit db, or linear")


def _read_table(args: argparse.Namespace, path: Path, conditions: list[Condition]) -> Column:
    try:
        return read_column(path, args.column, conditions, MARKS.get(args.decimal), args.encoding)
    except NotText as error:
        raise ValueError(f"{error}; {RAW_ADVICE}") from None


def _check_plot_path(path: Path, inputs: list[Path]) -> None:
    """Raise now, rather than after the fit, if the picture cannot go to ``path``."""
    endings = [f".{kind}" for kind in figure_files.FORMATS]
    if path.suffix.lower() not in endings:
        raise ValueError(f"--plot {path}: the name must end in {', '.join(endings)}")
    if any(is_same_file(path, other) for other in inputs):
        raise ValueError(f"--plot {path} is the input, which is never overwritten")
    check_writable(path)


def _analyse(args: argparse.Namespace, samples: Any, rate: float | None) -> Analysis:
    window = args.detrend
    if isinstance(window, float):
        if rate is None:
            raise ValueError("--detrend in seconds needs --samp-rate")
        window = round(min(window * rate, 1e18))
    return analyse(
        samples,
        rate,
        unit=args.unit or "linear",
        step_db=args.step_db,
        detrend=window,
        spectrum=args.spectrum,
        model=args.model,
        missing="auto" if args.missing is None else args.missing,
    )


def run(args: argparse.Namespace) -> int:
    """Fit the file and print the result."""
    conditions = [Condition.parse(text) for text in args.where]
    if args.samp_rate is not None:
        check_range("samp_rate", args.samp_rate)
    with open_input(args) as source:
        if args.plot is not None:
            files = [source.path, *source.companions] if isinstance(source, Recording) else [source]
            _check_plot_path(args.plot, files)
        with blaming(args.input):
            if isinstance(source, Recording):
                if conditions or args.decimal or args.encoding:
                    raise ValueError("--where, --decimal and --encoding are only for tables")
                _check_unit(args, source.variable)
                samples = Samples(source, args.unit or "linear", partial(Progress, "reading"))
                analysis = _analyse(args, samples, source.samp_rate)
                notes, skipped = samples.notes, 0
            else:
                column = _read_table(args, source, conditions)
                _check_unit(args, column.name)
                analysis = _analyse(args, column.values, args.samp_rate)
                notes, skipped = _skipped_notes(column), sum(map(len, column.skipped.values()))

    result = dataclasses.replace(analysis.result, notes=(*analysis.result.notes, *notes))
    if args.plot is not None:
        with warnings.catch_warnings():  # the title is the file's name, in any script
            warnings.filterwarnings("ignore", "(Glyph|Matplotlib currently does not support)")
            figure_files.save(draw(analysis, args.input.name), args.plot, dpi=90)
    if args.json:
        print(json.dumps({**result.to_dict(), "skipped_rows": skipped}, indent=2, allow_nan=False))
    else:
        print(result)
    return 0
