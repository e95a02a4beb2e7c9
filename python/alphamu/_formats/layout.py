# SPDX-License-Identifier: GPL-3.0-or-later
"""Finding the table in a text: its separator, its header and where its numbers start."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from .cells import is_number, is_word
from .text import InDoubt, NotText, plain

#: A row's line number and its cells.
Row = tuple[int, list[str]]

_SAMPLE_ROWS = 400
_RUN = 5
_SEPARATOR_LINE = re.compile(r'\A\s*"?sep=(.)"?$', re.IGNORECASE | re.MULTILINE)
# Spreadsheet errors such as #DIV/0! are cells, not comments.
_COMMENT = re.compile(r"\s*(?:#+(?!N/A|[A-Z/0]+[!?])|%+|//)\s*")
_UNIT = re.compile(r"\s*[(\[](.*)[)\]]$")
_WORD = re.compile(r'"([^"]*)"|([^ \t]+(?: [(\[][^\d)\]]*[)\]])?)')
_COMMA_NUMBER = re.compile(r"[-+\u2212]?\d+(?:,\d+)?(?:[eE][-+]?\d+)?")


def is_comment(cells: Sequence[str]) -> bool:
    """Tell whether a row starts with #, % or //."""
    return bool(_COMMENT.match(cells[0]))


def _lines(text: str) -> Iterator[str]:
    """The lines, a piece at a time: StringIO would hold all of the text at 4 bytes a letter."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + 2**16) + 1 or len(text)
        yield from io.StringIO(text[start:end])
        start = end


def rows(text: str, separator: str | None) -> Iterator[Row]:
    """Yield the rows that are not blank, without the blank cells at their ends.

    The separator " " stands for any run of spaces and tabs, and None for a single column.
    """
    numbered: Iterable[Row]
    if separator is None:
        numbered = enumerate(([line.strip().strip('"')] for line in _lines(text)), 1)
    elif separator == " ":
        marked = (_COMMENT.sub("#", s, 1) if _COMMENT.match(s) else s for s in _lines(text))
        numbered = enumerate(([a or b for a, b in _WORD.findall(s.strip())] for s in marked), 1)
    else:
        numbered = _csv_rows(text, separator)
    for line, cells in numbered:
        while cells and not cells[-1].strip():
            cells.pop()
        if cells:
            yield line, cells


def _csv_rows(text: str, separator: str) -> Iterator[Row]:
    reader = csv.reader(_lines(text), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            # A stray quote would swallow the rows after it without a word.
            if reader.line_num > line + 1 and any(
                sum(separator in part for part in cell.split("\n")) > 2 for cell in cells
            ):
                raise ValueError(f"a quote that opens on line {line} is not closed")
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise ValueError(f"line {line} has a quote that is not closed, or is too long") from error


def _sample(text: str, separator: str | None) -> list[list[str]]:
    found = (cells for _, cells in rows(text, separator) if not is_comment(cells))
    return list(islice(found, _SAMPLE_ROWS))


def _has_decimal_commas(text: str, names: Sequence[str], decimal: str | None) -> bool:
    """Tell whether the commas of a text without tabs or semicolons lie inside its numbers."""
    sample = _sample(text, " ")
    fitting = [
        cells
        for cells in sample
        if all(_COMMA_NUMBER.fullmatch(cell) for cell in cells if "," in cell)
        and any("," in cell for cell in cells)
    ]
    with_commas = sum("," in "".join(cells) for cells in sample)
    if decimal == "." or not fitting or len(fitting) < 0.9 * with_commas:
        return False
    if decimal == ",":
        return True
    above = [",".join(cells) for _, cells in islice(rows(text, ","), sample.index(fitting[0]) + 9)]
    headings = [
        line for line in above if is_word(line) and not any(map(is_number, line.split(",")))
    ]
    if (headings and "," in headings[-1]) or any(name.isdecimal() for name in names):
        return False
    if len(fitting[-1]) > 1 or (headings and (names or len(_WORD.findall(headings[-1])) == 1)):
        return True
    raise InDoubt(
        f"{fitting[0][0]!r} may be one number or two columns", "--decimal comma, or --column"
    )


def _separator(text: str, names: Sequence[str], decimal: str | None) -> str | None:
    if stated := _SEPARATOR_LINE.match(text):
        return stated[1]
    start = islice(
        (line.strip() for line in _lines(text) if not is_comment([line])), 4 * _SAMPLE_ROWS
    )
    lines = [line for line in start if re.search(r"\d", line)][:_SAMPLE_ROWS]
    if not lines:
        return None
    unquoted = [re.sub(r'"[^"]*"', "", line) for line in lines]
    for separator in ";\t|, ":
        if 2 * sum(separator in line for line in unquoted) < len(lines):
            continue
        if 2 * sum(any(map(is_number, cells)) for cells in _sample(text, separator)) < len(lines):
            continue
        if separator == "," and _has_decimal_commas(text, names, decimal):
            continue
        if separator == " " and all(
            is_number(line) and "db" in line.lower() for line in lines[-3:]
        ):
            continue
        return separator
    return None


def split_unit(title: str) -> tuple[str, str]:
    """Return a column's name in its plain form, and the unit in brackets after it."""
    unit = _UNIT.search(title.strip())
    return _UNIT.sub("", plain(title)), unit[1].strip() if unit else ""


def find_name(header: Sequence[str], name: str) -> list[int]:
    """Return the columns that ``name`` means: as typed, in any case, or without a unit."""
    for key in (str.strip, plain, lambda text: split_unit(text)[0]):
        wanted = name.strip() if key is str.strip else plain(name)
        if found := [column for column, cell in enumerate(header) if key(cell) == wanted]:
            return found
    return []


@dataclass(frozen=True)
class Layout:
    """The shape of a table, judged from its first rows."""

    separator: str | None
    #: The column names, or none.
    header: list[str]
    #: The rows from this line on are the table's body.
    first_line: int
    #: The commonest number of cells in a row, and the columns that mostly hold numbers.
    width: int
    numeric: list[int]
    #: The first rows of the body.
    sample: list[list[str]]


def uncommented(cells: list[str]) -> list[str]:
    """Return a row without the mark that makes it a comment."""
    return [_COMMENT.sub("", cells[0], 1) if is_comment(cells) else cells[0], *cells[1:]]


def _is_numbering(cells: list[str]) -> bool:
    """Tell whether a row is the header 0, 1, 2, ... that pandas gives unnamed columns."""
    names = cells if cells[0] else cells[1:]
    return names == [str(number) for number in range(len(names))]


def _is_caption(cells: Sequence[str]) -> bool:
    return any(map(is_word, cells)) and not re.search(r"\d|^\s*#[A-Z]", "".join(cells))


def _body_start(data: Sequence[bool]) -> int:
    """Return the first row of the first unbroken run of numbers."""
    return next((at for at in range(len(data)) if all(data[at : at + _RUN])), len(data))


def _header_row(
    start: Sequence[list[str]], data: Sequence[bool], names: Sequence[str], width: int
) -> int | None:
    """Choose the header among titles, export details, group names and units."""
    body = _body_start(data)
    merits = {}
    for at, cells in enumerate(map(uncommented, start)):
        named = sum(bool(find_name(cells, name)) for name in names if not name.isdecimal())
        heads_body = at < body and len(cells) >= width
        wordy = not data[at] and any(map(is_word, cells))
        if named or (heads_body and wordy and not any(data[:at][-2:])):
            # Export details and a title come before the names, and units after them.
            nearest = heads_body and (named or (width == 1 and _is_caption(cells)))
            words = min(sum(map(is_word, cells)), width)
            merits[at] = named, heads_body, words, at if nearest else -at
    return max(merits, key=merits.__getitem__, default=None)


def _refuse_a_number_above_a_name(numbered: Sequence[Row], data: Sequence[bool]) -> None:
    """In a lone column, a title such as 2024 looks like a sample and its header like a bad row."""
    body = _body_start(data)
    if 0 < body < len(data) and any(data[:body]):
        line, cells = numbered[body - 1]
        if _is_caption(cells) and not is_comment(cells):
            raise ValueError(
                f"{cells[0]!r} on line {line} has a number above it: give its name as --column "
                "if it is the header, or --column 1 if it is a bad row"
            )


def find_layout(text: str, names: Sequence[str], decimal: str | None) -> Layout:
    """Find the table whose header holds ``names``, which may also be column numbers."""
    separator = _separator(text, names, decimal)
    numbered = list(islice(rows(text, separator), _SAMPLE_ROWS))
    start = [cells for _, cells in numbered]
    filled = [cells for cells in start if not is_comment(cells) and any(map(is_number, cells))]
    if not filled:
        raise NotText("the file has no rows of numbers")
    width = Counter(map(len, filled)).most_common(1)[0][0]
    counts = Counter(column for cells in filled for column, c in enumerate(cells) if is_number(c))
    numeric = sorted(column for column, count in counts.items() if 2 * count >= len(filled))

    def is_data(cells: list[str]) -> bool:
        inside = [] if is_comment(cells) else [cells[at] for at in numeric if at < len(cells)]
        return any(map(is_number, inside)) and not any(map(is_word, inside))

    data = list(map(is_data, start))
    at = _header_row(start, data, names, width)
    if at is None and width == 1 and not names:
        _refuse_a_number_above_a_name(numbered, data)
    header, first = (
        ([], int(_is_numbering(start[0]))) if at is None else (uncommented(start[at]), at + 1)
    )
    # Step over a row of units or a rule below the header, or a title where there is no header.
    while first < len(start) - 1 and _is_caption(start[first]):
        first += 1
    sample = [start[row] for row in range(first, len(start)) if data[row]]
    first_line = numbered[first - 1][0] + 1 if first else 1
    return Layout(separator, header, first_line, width, numeric, sample)
