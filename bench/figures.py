# SPDX-License-Identifier: GPL-3.0-or-later
"""Repeated measurements, their ratios and their targets."""

from __future__ import annotations

import statistics
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

Key = TypeVar("Key", bound=Hashable)
Measurement = Callable[[], float]


@dataclass(frozen=True)
class Figure:
    """One quantity, as measured in each round, and the bound that its median should meet."""

    name: str
    unit: str
    values: Sequence[float]
    at_least: float | None = None
    at_most: float | None = None

    @property
    def median(self) -> float:
        """The figure to quote."""
        return statistics.median(self.values)

    @property
    def met(self) -> bool | None:
        """Whether the median meets the target, or None without one."""
        if self.at_least is not None:
            return self.median >= self.at_least
        return None if self.at_most is None else self.median <= self.at_most

    def as_dict(self) -> dict[str, object]:
        """The figure as it appears in the JSON report."""
        return {
            "name": self.name,
            "unit": self.unit,
            "median": self.median,
            "min": min(self.values),
            "max": max(self.values),
            "at_least": self.at_least,
            "at_most": self.at_most,
            "met": self.met,
        }

    def as_line(self) -> str:
        """The figure as it appears in the table."""
        spread = f"({_short(min(self.values))} to {_short(max(self.values))})"
        line = f"  {self.name:<52}{_short(self.median):>7} {self.unit:<5}{spread:<19}"
        if self.met is not None:
            bound = f"<= {self.at_most:g}" if self.at_least is None else f">= {self.at_least:g}"
            line += f"{bound:<9}{'met' if self.met else 'MISSED'}"
        return line.rstrip()


def _short(value: float) -> str:
    return f"{value:.0f}" if value >= 100 else f"{value:.3g}"


def best_of(runs: int, rate: Measurement) -> Measurement:
    """The highest rate of a few runs."""
    return lambda: max(rate() for _ in range(runs))


def in_turns(measurements: Mapping[Key, Measurement], rounds: int) -> dict[Key, list[float]]:
    """Take every measurement once a round, so that a slow spell falls on all of them alike."""
    results: dict[Key, list[float]] = {key: [] for key in measurements}
    for _ in range(rounds):
        for key, measure in measurements.items():
            results[key].append(measure())
    return results


def ratio(
    name: str,
    above: Sequence[float],
    below: Sequence[float],
    *,
    at_least: float | None = None,
    at_most: float | None = None,
) -> Figure:
    """The ratio of two measurements, formed round by round."""
    return Figure(name, "x", [a / b for a, b in zip(above, below, strict=True)], at_least, at_most)
