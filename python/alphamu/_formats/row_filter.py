# SPDX-License-Identifier: GPL-3.0-or-later
"""Conditions such as ``distance>=100`` that choose the rows of a table."""

from __future__ import annotations

import operator
import re
from dataclasses import dataclass

from .cells import readings
from .text import plain

_COMPARISONS = {
    "==": operator.eq,
    "!=": operator.ne,
    "<=": operator.le,
    ">=": operator.ge,
    "=": operator.eq,
    "<": operator.lt,
    ">": operator.gt,
}
_CONDITION = re.compile(f"(.+?)({'|'.join(_COMPARISONS)})(.*)", re.DOTALL)


def _number(text: str, mark: str) -> float | None:
    found = readings(text)
    return found.get(mark, next(iter(found.values()), None))


@dataclass(frozen=True)
class Condition:
    """A column's name, a comparison and a value."""

    name: str
    comparison: str
    value: str

    @classmethod
    def parse(cls, text: str) -> Condition:
        """Read ``NAME=VALUE``, or the same with !=, <, <=, > or >=."""
        match = _CONDITION.fullmatch(text)
        if not match:
            raise ValueError(
                f"--where takes NAME=VALUE, in which = may also be !=, <, <=, > or >=; got {text!r}"
            )
        condition = cls(match[1].strip(), match[2], match[3].strip())
        if condition._orders and not readings(condition.value):
            raise ValueError(f"--where {text!r} must compare with a number")
        return condition

    @property
    def _orders(self) -> bool:
        return self.comparison[0] in "<>"

    def holds(self, cell: str, mark: str) -> bool:
        """Compare as numbers if both are, with ``mark`` as the cell's decimal mark."""
        compare = _COMPARISONS[self.comparison]
        found, wanted = _number(cell, mark), _number(self.value, ".")
        if found is not None and wanted is not None:
            return bool(compare(found, wanted))
        return not self._orders and bool(compare(plain(cell), plain(self.value)))

    def __str__(self) -> str:
        return f"{self.name}{self.comparison}{self.value}"
