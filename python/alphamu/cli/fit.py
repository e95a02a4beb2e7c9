# SPDX-License-Identifier: GPL-3.0-or-later
"""``gr-alphamu fit``: estimate a channel's parameters from a measurement."""

from __future__ import annotations

import argparse
import dataclasses
import json
import re
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from .._atomic import check_writable, is_same_file
from .._files.cells import MARKS
from .._files.formats import blaming
from .._files.recording import Recording
from .._files.row_filter import Condition
from .._files.table import Column, read_column
from .._files.text import NotText
from ..fitting._fit import analyse
from ..fitting._plot import draw
from ..fitting._record import UNITS
from ..parameters import CHOICES, check_range
from . import figure_files
from ._recordings import add_input_arguments, open_input
from .arguments import number, whole_number
from .progress import Progress

_DECIBELS = re.compile(r"(?<![a-z])db(m|w|v|fs|uv)?(?![a-z])", re.IGNORECASE)
_LINES_SHOWN = 5


def _window(text: str) -> int | float:
    """Samples as an int, or seconds as a float."""
    return number(text[:-1]) if text.endswith("s") else whole_number(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's flags."""
    add = parser.add_argument
    add("input", type=Path, metavar="FILE", help="SigMF, .cf32, .f32, .npy, CSV or text")
    add(
        "--unit",
        type=str.lower,
        choices=UNITS,
        help="the values are the envelope r (the default), r^2, or 20 log10 r as RSSI is",
    )
    add("--samp-rate", type=number, metavar="HZ", help="gives the Doppler shift; SigMF has its own")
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
    add_input_arguments(parser)

    add = parser.add_argument_group("CSV and text").add_argument
    add("--column", metavar="NAME", help="the column's name, or its number from 1")
    add(
        "--where",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="use only such rows; also != < <= > >=; may be repeated",
    )
    add("--decimal", type=str.lower, choices=MARKS, help="the decimal mark, if it is in doubt")
    add("--encoding", metavar="NAME", help="a code page other than Western, such as cp1251 or gbk")


class _Samples:
    """A recording that slices as an array does, holding only the samples that are asked for."""

    def __init__(self, recording: Recording) -> None:
        self._recording = recording

    def __len__(self) -> int:
        return len(self._recording)

    def __getitem__(self, wanted: slice) -> np.ndarray:
        _, stop, step = wanted.indices(len(self))
        parts, done = [], 0
        with Progress("reading", stop) as progress:
            for chunk in self._recording.chunks():
                parts.append(chunk[-done % step : stop - done : step].copy())
                done += len(chunk)
                progress.advance(len(chunk))
                if stop <= done < len(self):
                    break
        return np.concatenate(parts)


def _skipped_notes(column: Column) -> list[str]:
    notes = []
    for reason, lines in column.skipped.items():
        shown = ", ".join(map(str, lines[:_LINES_SHOWN])) + ", ..." * (len(lines) > _LINES_SHOWN)
        plural = "s" * (len(lines) > 1)
        notes.append(f"Skipped {len(lines)} row{plural} {reason} (line{plural} {shown}).")
    return notes


def _read_table(args: argparse.Namespace, conditions: list[Condition]) -> Column:
    try:
        column = read_column(
            args.input, args.column, conditions, MARKS.get(args.decimal), args.encoding
        )
    except NotText as error:
        raise ValueError(f"{error}; for raw samples give --input-type cf32, f32 or ci16") from None
    if args.unit is None and _DECIBELS.search(column.name):
        raise ValueError(f"column {column.name!r} seems to be in dB: give --unit db, or linear")
    return column


def _check_plot_path(path: Path, inputs: list[Path]) -> None:
    """Raise now, rather than after the fit, if the picture cannot go to ``path``."""
    endings = [f".{kind}" for kind in figure_files.FORMATS]
    if path.suffix.lower() not in endings:
        raise ValueError(f"--plot {path}: the name must end in {', '.join(endings)}")
    if any(is_same_file(path, other) for other in inputs):
        raise ValueError(f"--plot {path} is the input, which is never overwritten")
    check_writable(path)


def run(args: argparse.Namespace) -> int:
    """Fit the file and print the result."""
    conditions = [Condition.parse(text) for text in args.where]
    if args.samp_rate is not None:
        check_range("samp_rate", args.samp_rate)
    recording = open_input(args)
    if args.plot is not None:
        inputs = [args.input] if recording is None else [recording.path, *recording.companions]
        _check_plot_path(args.plot, inputs)

    samples: Any
    with blaming(args.input):
        if recording is None:
            column = _read_table(args, conditions)
            samples, rate, notes = column.values, args.samp_rate, _skipped_notes(column)
            skipped = sum(map(len, column.skipped.values()))
        else:
            if args.column or conditions or args.decimal or args.encoding:
                raise ValueError("--column, --where, --decimal and --encoding are only for tables")
            # Levels in dB that were stored as integers are not fractions of full scale.
            recording.scaled &= args.unit != "db"
            samples, rate, notes, skipped = _Samples(recording), recording.samp_rate, [], 0
            if recording.metadata and (captures := len(recording.metadata["captures"])) > 1:
                notes.append(f"The recording's {captures} captures were taken as one record.")
        window = args.detrend
        if isinstance(window, float):
            if rate is None:
                raise ValueError("--detrend in seconds needs --samp-rate")
            window = round(min(window * rate, 1e18))
        analysis = analyse(
            samples,
            rate,
            unit=args.unit or "linear",
            step_db=args.step_db,
            detrend=window,
            spectrum=args.spectrum,
            model="alpha-mu",
            missing="auto",
        )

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
