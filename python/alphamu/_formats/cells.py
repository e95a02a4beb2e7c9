# SPDX-License-Identifier: GPL-3.0-or-later
"""Numbers as they are written in the cells of a table."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from functools import lru_cache

from .text import plain

MARKS = {"point": ".", "comma": ","}

_MISSING = {"", "-", "--", "?", "na", "n/a", "#n/a", "nan", "-nan", "null", "none", "inf", "-inf"}
_SIGNS = str.maketrans({"\u2212": "-", "\u2013": "-", "\u2019": "'"})
_DECIBELS = re.compile(r" ?db[a-zμ]{0,2}$")
_FORMS = {
    mark: re.compile(
        rf"[-+]?(?:(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{group} '][0-9]{{3}})+)(?:[{mark}][0-9]*)?"
        rf"|[{mark}][0-9]+)(?:e[-+]?[0-9]+)?"
    )
    for mark, group in (".,", ",.")
}


@lru_cache(maxsize=4096)
def readings(cell: str) -> dict[str, float]:
    """Return the cell's value under each decimal mark that makes it a finite number.

    "1,5" has one reading, "15" two equal ones, and "1,500" two that differ.
    """
    text = _DECIBELS.sub("", plain(cell).translate(_SIGNS))
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1]
    elif text.endswith("-"):
        text = "-" + text[:-1]
    values = {
        mark: float(re.sub(f"[^-+0-9e{mark}]", "", text).replace(",", "."))
        for mark, form in _FORMS.items()
        if form.fullmatch(text)
    }
    return {mark: value for mark, value in values.items() if math.isfinite(value)}


def is_number(cell: str) -> bool:
    """Tell whether a cell holds a number, with either decimal mark."""
    return bool(readings(cell))


def is_word(cell: str) -> bool:
    """Tell whether a cell holds text that is neither a number nor the lack of one."""
    return not is_number(cell) and plain(cell) not in _MISSING


def marks_shown(cells: Iterable[str]) -> dict[str, str]:
    """Return each decimal mark that some cell cannot be read without, with that cell."""
    shown: dict[str, str] = {}
    for cell in cells:
        if len(found := readings(cell)) == 1:
            shown.setdefault(next(iter(found)), cell)
    return shown
