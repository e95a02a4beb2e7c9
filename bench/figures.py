# SPDX-License-Identifier: GPL-3.0-or-later
"""Repeated measurements and their ratios."""

from __future__ import annotations

import statistics
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

Key = TypeVar("Key", bound=Hashable)
Measurement = Callable[[], float]


@dataclass(frozen=True)
class Figure:
    """One quantity, as measured in each round."""

    name: str
    unit: str
    values: Sequence[float]

    @property
    def median(self) -> float:
        """The figure to quote."""
        return statistics.median(self.values)

    def as_dict(self) -> dict[str, object]:
        """The figure as it appears in the JSON report."""
        return {
            "name": self.name,
            "unit": self.unit,
            "median": self.median,
            "min": min(self.values),
            "max": max(self.values),
        }

    def as_line(self) -> str:
        """The figure as it appears in the table."""
        spread = f"({_short(min(self.values))} to {_short(max(self.values))})"
        return f"  {self.name:<52}{_short(self.median):>7} {self.unit:<5}{spread}"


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


def ratio(name: str, above: Sequence[float], below: Sequence[float]) -> Figure:
    """The ratio of two measurements, formed round by round."""
    return Figure(name, "x", [a / b for a, b in zip(above, below, strict=True)])
