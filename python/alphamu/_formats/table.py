# SPDX-License-Identifier: GPL-3.0-or-later
"""Reading one column of numbers, or all of them, from a CSV or text file."""

from __future__ import annotations

import io
import math
import re
from array import array
from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache, partial
from itertools import chain, islice, takewhile
from pathlib import Path

import numpy as np

from .cells import is_number, is_word, marks_shown, readings
from .layout import Layout, find_layout, find_name, is_comment, rows, split_unit, uncommented
from .row_filter import Condition
from .text import InDoubt, listing, plain, read_text

MAX_ROWS = 10**7

_SUMMARY = re.compile(r"(grand |sub)?(totals?|sum|mean|average|avg|median|min|max|std|count):?")
_INFINITY = re.compile(r"(?:([-\u2212])|\+)?(?:inf|infinity|\u221e)(?: ?db)?")
_SUMMARY_ROWS = 8
_LONG_ROW = 30


@dataclass
class Column:
    """The chosen rows of one column."""

    name: str
    #: Masked where a row was skipped.
    values: np.ma.MaskedArray
    #: The line numbers of the skipped rows, by reason.
    skipped: dict[str, list[int]] = field(default_factory=dict)


@dataclass(frozen=True)
class Table:
    """Every column of a table, by its name in lower case and without a unit."""

    columns: dict[str, np.ndarray]
    #: What stood in brackets after each name or in a row below it, or "".
    units: dict[str, str]
    #: The line number of each row.
    lines: np.ndarray
    #: The comments above the rows, without their marks.
    comments: list[str]


def _encoding_hint(*texts: str) -> str:
    if all(text.isascii() for text in texts):
        return ""
    return " (if these look garbled, give the file's code page with --encoding)"


def _column_index(layout: Layout, name: str) -> int:
    found = find_name(layout.header, name)
    if not found and name.isdecimal():
        if not 1 <= int(name) <= max(layout.width, len(layout.header)):
            raise ValueError(f"there is no column {name}: they are numbered 1 to {layout.width}")
        return int(name) - 1
    if not layout.header:
        raise ValueError(f"no header names a column {name!r}; give its number, 1 to {layout.width}")
    if not found:
        raise ValueError(
            f"no column is named {name!r}; the header has {listing(layout.header)}"
            + _encoding_hint(name, *layout.header)
        )
    if len(found) > 1:
        numbers = " and ".join(str(column + 1) for column in found)
        raise ValueError(f"columns {numbers} are both named {name!r}; give the number of one")
    shifted = len(layout.header) > layout.width and layout.separator == " "
    if shifted or len(layout.header) < layout.width:
        raise ValueError(
            f"the header has {len(layout.header)} names but the rows have {layout.width} cells; "
            "give the column's number, or check the separator and decimal mark"
        )
    return found[0]


def _only_column(layout: Layout) -> int:
    if len(layout.numeric) == 1:
        return layout.numeric[0]
    if not layout.numeric:
        raise ValueError("no column holds mostly numbers")
    names = [
        layout.header[column] if column < len(layout.header) else str(column + 1)
        for column in layout.numeric
    ]
    raise ValueError(f"several columns hold numbers; choose one with --column: {listing(names)}")


def _usual_mark(layout: Layout) -> str | None:
    """The decimal mark by the table's other columns and its separator, if those settle it."""
    shown = marks_shown(chain.from_iterable(layout.sample))
    if len(shown) == 1:
        return next(iter(shown))
    return "." if layout.separator == "," and not shown else None


def _decimal_mark(cells: Sequence[str], lines: Sequence[int], usual: str | None) -> str:
    """The decimal mark of a column. Where it is in doubt, ask rather than guess."""
    if usual != "," and not any("," in cell for cell in cells):
        return "."
    distinct = dict.fromkeys(cells)
    shown = marks_shown(distinct)
    if len(shown) == 2:
        first, second = (f"{c.strip()!r} on line {lines[cells.index(c)]}" for c in shown.values())
        raise ValueError(f"the column mixes decimal marks: {first}, {second}")
    if shown:
        return next(iter(shown))
    for cell in distinct:
        if len(set(readings(cell).values())) == 2 and not (usual and usual in cell):
            raise InDoubt(
                f"{cell.strip()!r} on line {lines[cells.index(cell)]} can be read in two ways",
                "--decimal point or --decimal comma",
            )
    return usual or "."


def _parse(cells: Sequence[str], mark: str) -> np.ndarray:
    """The cells' values, with NaN where there is none."""

    def value(cell: str) -> float:
        if other not in cell and "_" not in cell:
            try:
                return float(cell.replace(",", "."))
            except ValueError:
                pass
        return readings(cell).get(mark, math.nan)

    other = "," if mark == "." else "."
    return np.fromiter(map(value, cells), np.float64, len(cells))


def _check_ending(text: str, layout: Layout, last: list[str], column: int) -> None:
    """A file that stops without a line end, inside a row, was cut off."""
    if text.rstrip(" \t").endswith("\n") or is_comment(last) or not layout.sample:
        return
    needed = min(map(len, layout.sample[:-1] or layout.sample))
    line = text[text.rfind("\n") + 1 :]
    cells = line.count(layout.separator) + 1 if layout.separator not in (None, " ") else len(last)
    broken = len(last) == column + 1 and re.fullmatch(r"[-+]|[-+\d.,]+[eE][-+]?", last[-1].strip())
    cut = cells < needed or len(last) <= column < needed
    if broken or (cut and not _is_summary(last) and _could_be_row(last, layout)):
        number = text.count("\n") + 1
        raise ValueError(f"the file is truncated: it ends inside line {number}; remove that line")


def _could_be_row(cells: list[str], layout: Layout) -> bool:
    return 0 not in layout.numeric or not is_word(cells[0])


def _is_summary(cells: Sequence[str]) -> bool:
    return any(_SUMMARY.fullmatch(plain(cell)) for cell in cells)


def _no_rows(layout: Layout, text: str, tests: Sequence[tuple[int, Condition]]) -> ValueError:
    if not tests:
        return ValueError("the file has no rows below its header")
    held = []
    for column, condition in tests:
        body = (cells for line, cells in rows(text, layout.separator) if line >= layout.first_line)
        cells = (row[column] for row in islice(body, 10**5) if column < len(row))
        held.append(f"{condition.name} holds {listing(list(dict.fromkeys(cells)))}")
    wanted = " and ".join(str(condition) for _, condition in tests)
    return ValueError(f"no row has {wanted}; {'; '.join(held)}{_encoding_hint(wanted, *held)}")


def _one_per_line(text: str) -> str:
    """Turn a single long row of numbers, as a row vector is saved, into a column."""
    if "\n" in text.strip():
        return text
    separator = next((mark for mark in ";\t," if mark in text), None)
    cells = text.strip().strip("[]").split(separator)
    return "\n".join(cells) + "\n" if len(cells) >= _LONG_ROW else text


def _drop_summaries(result: Column, lines: Sequence[int], last_rows: Sequence[list[str]]) -> None:
    """Skip rows of totals at the end: those labelled so, and a last one that is the sum."""
    values = result.values
    places = range(len(values) - len(last_rows), len(values))
    found = [at for at, cells in zip(places, last_rows, strict=True) if _is_summary(cells)]
    if len(found) == len(last_rows):
        return
    if not found and values.count() > _LONG_ROW and not values.mask[-1]:
        rest = values[:-1]
        with np.errstate(over="ignore", invalid="ignore"):
            if abs(values[-1]) > 3 * abs(rest).max() and np.isclose(
                values[-1], rest.sum(), 1e-3, 0
            ):
                found = [len(values) - 1]
    for at in found:
        if not values.mask[at]:
            values[at] = np.ma.masked
            result.skipped.setdefault("that sum up the others", []).append(lines[at])


def read_column(
    path: str | Path,
    name: str | None = None,
    conditions: Sequence[Condition] = (),
    decimal: str | None = None,
    encoding: str | None = None,
) -> Column:
    """Read the column with this name or number, or the only one that holds numbers.

    ``decimal`` is "." or ",", or None to find out. Errors do not name the file.
    """
    text = _one_per_line(read_text(path, encoding))
    names = [*([name] if name else []), *(condition.name for condition in conditions)]
    layout = find_layout(text, names, decimal)
    column = _column_index(layout, name) if name else _only_column(layout)
    tests = [(_column_index(layout, condition.name), condition) for condition in conditions]
    usual = decimal or _usual_mark(layout)
    checks = [(at, lru_cache(4096)(partial(test.holds, mark=usual or "."))) for at, test in tests]
    widest = max(layout.width, len(layout.header))

    cells: list[str] = []
    lines = array("q")
    last_rows: deque[list[str]] = deque(maxlen=_SUMMARY_ROWS)
    row: list[str] = [""]
    misshapen = set()
    for line, row in rows(text, layout.separator):
        if line < layout.first_line or is_comment(row):
            continue
        if checks and not all(holds(row[at] if at < len(row) else "") for at, holds in checks):
            continue
        # Between spaces an empty cell leaves no trace, so the others may have moved.
        if len(row) > widest or (layout.separator == " " and len(row) < layout.width):
            misshapen.add(line)
        cells.append(row[column] if column < len(row) and line not in misshapen else "")
        lines.append(line)
        last_rows.append(row)
        if len(cells) > MAX_ROWS:
            raise ValueError(f"the table has over {MAX_ROWS} rows; save the samples as .npy")
    _check_ending(text, layout, row, column)
    if not cells:
        raise _no_rows(layout, text, tests)

    values = np.ma.masked_invalid(_parse(cells, decimal or _decimal_mark(cells, lines, usual)))
    values.mask = np.ma.getmaskarray(values)
    title = layout.header[column].strip() if column < len(layout.header) else str(column + 1)
    result = Column(title, values)
    unread = np.flatnonzero(values.mask)
    for at in unread:
        reason = "with the wrong number of cells" if lines[at] in misshapen else "without a number"
        result.skipped.setdefault(reason, []).append(lines[at])
    words = [at for at in unread if is_word(cells[at]) or is_number(cells[at])]
    if len(words) > values.count():
        raise ValueError(
            f"column {title!r} holds mostly text, such as {cells[words[-1]].strip()[:40]!r} on "
            f"line {lines[words[-1]]}"
        )
    if not values.count():
        raise ValueError(f"column {title!r} holds no numbers")
    _drop_summaries(result, lines, last_rows)
    return result


def _plain_rows(text: str, layout: Layout) -> np.ndarray | None:
    """Read the body at NumPy's speed, if each of its lines holds nothing but plain numbers."""
    body = text.split("\n", layout.first_line - 1)[-1].rstrip().encode()
    if layout.separator != "," and b"," in body:
        if b"." in body or _usual_mark(layout) != ",":
            return None
        body = body.replace(b",", b".")
    with suppress(ValueError):
        separator = None if layout.separator == " " else layout.separator
        values = np.loadtxt(io.BytesIO(body), delimiter=separator, comments=None, ndmin=2)
        if values.shape == (body.count(b"\n") + 1, len(layout.header)):
            return None if np.isnan(values).any() else values
    return None


def _any_rows(text: str, layout: Layout) -> tuple[list[np.ndarray], Sequence[int]]:
    """Return the columns and the rows' line numbers, or say which cell is at fault."""
    cells: list[str] = []
    lines = array("q")
    width = len(layout.header)
    for line, row in rows(text, layout.separator):
        if line >= layout.first_line and not is_comment(row):
            if len(row) != width:
                raise ValueError(
                    f"line {line} has {len(row)} cell(s), but the header names {width} columns"
                )
            cells += row
            lines.append(line)
    if not lines:
        raise _no_rows(layout, text, ())
    columns, usual = [], _usual_mark(layout)
    for at, name in enumerate(layout.header):
        column = cells[at::width]
        columns.append(_parse(column, _decimal_mark(column, lines, usual)))
        for bad in np.flatnonzero(np.isnan(columns[-1])):
            if not (infinite := _INFINITY.fullmatch(plain(column[bad]))):
                raise ValueError(
                    f"line {lines[bad]} has {column[bad].strip()[:40]!r} in column "
                    f"{name.strip()[:40]!r}, where a number is needed"
                )
            columns[-1][bad] = -math.inf if infinite[1] else math.inf
    return columns, lines


def read_columns(path: str | Path, expected: Sequence[str] = ()) -> Table:
    """Read a table in which every column has a name and every cell a number, which may be inf.

    Names that are ``expected`` help to tell the header from titles. Errors do not name the file.
    """
    text = read_text(path)
    if text.count("\n") > MAX_ROWS + _LONG_ROW:
        raise ValueError(f"the table has over {MAX_ROWS} rows, which is the limit")
    try:
        return _table(text, find_layout(text, expected, None))
    except InDoubt as error:
        raise ValueError(
            f"{error.args[0]}; name the columns in a header, and write numbers with a decimal "
            "point and without thousands marks"
        ) from None


def _table(text: str, layout: Layout) -> Table:
    if not layout.header:
        raise ValueError("the table has no header; name its columns in a row above the numbers")
    names, units = map(list, zip(*map(split_unit, layout.header), strict=True))
    for at, name in enumerate(names):
        if not name and at:
            raise ValueError(f"column {at + 1} has no name; name it, or remove it")
        if name in names[:at]:
            raise ValueError(
                f"columns {names.index(name) + 1} and {at + 1} are both named {name!r}"
            )
    above = takewhile(lambda row: row[0] < layout.first_line, rows(text, layout.separator))
    comments, below_header = [], False
    for line, row in above:
        if uncommented(row) == layout.header:
            below_header = True
        elif is_comment(row):
            comments.append((layout.separator or "").join(uncommented(row)).strip())
        elif below_header and re.search(r"\w", "".join(row)):
            if len(row) > len(names):
                raise ValueError(f"line {line} holds neither numbers nor a unit for each column")
            units[: len(row)] = [cell.strip(" ()[]") for cell in row]

    columns: Sequence[np.ndarray]
    lines: Sequence[int] | np.ndarray
    if layout.sample and (values := _plain_rows(text, layout)) is not None:
        columns, lines = list(values.T), layout.first_line + np.arange(len(values))
    else:
        columns, lines = _any_rows(text, layout)
    by_name = dict(zip(names, columns, strict=True))
    if not names[0]:  # pandas numbers the rows in a first column without a name
        if np.any(by_name.pop("") % 1):
            raise ValueError("column 1 has no name; name it, or remove it")
        names, units = names[1:], units[1:]
    return Table(by_name, dict(zip(names, units, strict=True)), np.asarray(lines), comments)
