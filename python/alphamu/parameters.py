# SPDX-License-Identifier: GPL-3.0-or-later
"""Parameter checks for the code that runs without the C++ engine.

The ranges and option names live in ``limits.json``, from which the engine's checks are
built too.
"""

from __future__ import annotations

import json
import math
import numbers
from pathlib import Path

_LIMITS = json.loads(Path(__file__).with_name("limits.json").read_text(encoding="utf-8"))

RANGES: dict[str, tuple[float, float]] = {
    name: (low, high) for name, (low, high) in _LIMITS["ranges"].items()
}
CHOICES: dict[str, tuple[str, ...]] = {
    name: tuple(values) for name, values in _LIMITS["choices"].items()
}
EXACT_MIN_MU: float = _LIMITS["exact_min_mu"]


def check_between(name: str, value: object, low: float, high: float) -> float:
    """Return ``value`` as a float, or raise an error that names it and its range."""
    if isinstance(value, (str, bytes, complex)) or not hasattr(value, "__float__"):
        raise TypeError(f"{name} must be a real number, got {value!r}")
    try:
        number = float(value)
    except OverflowError:
        number = math.inf
    if not low <= number <= high:
        raise ValueError(f"{name} must be from {low:.12g} to {high:.12g}, got {number:.12g}")
    return number


def check_range(name: str, value: object) -> float:
    """Check one of the parameters in `RANGES`."""
    return check_between(name, value, *RANGES[name])


def check_whole(name: str, value: object, low: int, high: int) -> int:
    """Return ``value`` as an int. A float that holds a whole number, as 1e6 does, is fine."""
    whole: int | None
    if isinstance(value, numbers.Integral):
        whole = int(value)
    elif isinstance(value, numbers.Real):
        whole = int(float(value)) if float(value).is_integer() else None
    else:
        raise TypeError(f"{name} must be a whole number, got {value!r}")
    if whole is None or not low <= whole <= high:
        shown = value if whole is None or whole.bit_length() < 256 else "a far larger one"
        raise ValueError(f"{name} must be a whole number from {low} to {high}, got {shown}")
    return whole


def check_choice(name: str, value: object) -> str:
    """Check one of the options in `CHOICES`."""
    if not isinstance(value, str) or value not in CHOICES[name]:
        raise ValueError(f"{name} must be one of {', '.join(CHOICES[name])}, got {value!r}")
    return value


def check_method(method: str, mu: float) -> None:
    """Refuse a ``mu`` that the method cannot produce."""
    if method == "classical" and not float(2 * mu).is_integer():
        needed = "a multiple of 0.5"
    elif method == "exact" and mu < EXACT_MIN_MU and mu != 0.5:
        needed = f"0.5, or from {EXACT_MIN_MU:g} to {RANGES['mu'][1]:g},"
    else:
        return
    raise ValueError(
        f"mu must be {needed} with method '{method}', got {mu:.12g}; method 'rank' takes any mu"
    )
