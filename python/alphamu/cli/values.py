# SPDX-License-Identifier: GPL-3.0-or-later
"""The text of a flag, as a number or as a value of one of the table's parameters."""

from __future__ import annotations

import argparse
import math
import re
from decimal import Decimal
from typing import Any

from ..parameters import Parameter

_EXPONENTS = {"p": -12, "n": -9, "u": -6, "m": -3, "": 0, "k": 3, "K": 3, "M": 6, "G": 9, "T": 12}
_NUMBER = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+))(?:[eE]([-+]?\d{1,3}))?\s*([pnumkKMGT]?)")


def _decimal(text: str) -> Decimal:
    match = _NUMBER.fullmatch(text.strip().replace("_", ""))
    if not match:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number such as 2.4, 30.72e6 or 30.72M")
    return Decimal(f"{match[1]}e{int(match[2] or 0) + _EXPONENTS[match[3]]}")


def number(text: str) -> float:
    """Parse a finite number, as ``30.72e6`` or with an SI prefix, as ``30.72M`` and ``50n``."""
    value = float(_decimal(text))
    if not math.isfinite(value):
        raise argparse.ArgumentTypeError(f"{text!r} is too large")
    return value


def whole_number(text: str) -> int:
    """Parse an integer exactly, in any form that `number` takes."""
    value = _decimal(text)
    if value != value.to_integral_value():
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number")
    return int(value)


def value_of(parameter: Parameter, text: str) -> Any:
    """Parse a parameter. A list is written ``0,1u`` and a matrix ``1,0.5;0.5,1``."""
    word = text.strip().lower()
    if word == "none" and parameter.default is None:
        return None
    if parameter.nullable and word in ("none", "random"):
        return None
    if parameter.type == "whole":
        return whole_number(text)
    if parameter.type in ("name", "track"):
        return text
    if parameter.type == "matrix":
        if word[:1].isalpha() and parameter.choices:
            return word
        rows = [row.split(",") for row in text.split(";")]
        return rows if {",", ";"} & set(text) else number(text)
    values = [
        math.inf if parameter.infinite and each.strip().lower() == "inf" else number(each)
        for each in (text.split(",") if parameter.per_path else [text])
    ]
    return values if len(values) > 1 else values[0]
