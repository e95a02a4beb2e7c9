# SPDX-License-Identifier: GPL-3.0-or-later
"""The description of every parameter, read from ``parameters.json``, and the checks it implies.

The C++ checks are built from the same file. CONTRIBUTING.md explains its fields.
"""

from __future__ import annotations

import difflib
import json
import math
import numbers
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

_TABLE = json.loads(Path(__file__).with_name("parameters.json").read_text(encoding="utf-8"))

#: The default of a parameter that has none.
REQUIRED: Any = ...

#: What each public class has. It takes the parameters that need nothing else.
CLASSES: dict[str, frozenset[str]] = {
    "fading_source_c": frozenset({"block"}),
    "fading_source_f": frozenset({"block"}),
    "fading_channel_cc": frozenset({"block", "input"}),
    "selective_channel_cc": frozenset({"block", "input", "paths"}),
    "mimo_channel_cc": frozenset({"block", "input", "paths", "antennas"}),
    "Fader": frozenset({"input"}),
    "SelectiveFader": frozenset({"input", "paths"}),
    "MimoFader": frozenset({"input", "paths", "antennas"}),
}


@dataclass(frozen=True)
class Parameter:
    """One entry of the table."""

    name: str
    type: str
    label: str
    help: str
    default: Any = REQUIRED
    positional: bool = False
    nullable: bool = False
    from_profile: bool = False
    range: Sequence[Any] = ()
    times: str | None = None
    infinite: bool = False
    choices: Sequence[str] = ()
    unit: str = ""
    live: bool = False
    per_path: bool = False
    needs: Sequence[str] = ()
    tab: str = "Advanced"
    example: Any = None

    def default_in(self, owner: str) -> Any:
        """Return the default in the class ``owner``, where None may stand for the profile's."""
        return None if self.from_profile and "paths" in CLASSES[owner] else self.default

    def allowed(self) -> str:
        """Return the range or the choices in words, or nothing if there are neither."""
        if self.choices or not self.range:
            return ", ".join(self.choices)
        ends = ["2**64 - 1" if end == 2**64 - 1 else f"{end:g}" for end in self.range]
        scale = f" times {self.times}" if self.times else ""
        return " to ".join(ends) + scale + (", or inf" if self.infinite else "")

    def check(self, value: Any, others: Mapping[str, Any] | None = None) -> Any:
        """Return one value in its plain type. ``others`` holds the one that scales its range."""
        if value is None and (self.nullable or self.default is None):
            return None
        if self.type == "choice":
            return check_choice(self.name, value)
        if self.type == "whole":
            return check_whole(self.name, value, *self.range)
        if self.type == "flag":
            if not isinstance(value, Collection) and value in (True, False):
                return bool(value)
            raise TypeError(f"{self.name} must be True or False, got {value!r:.60}")
        if self.type != "real":
            return value
        low, high = self.range or (-math.inf, math.inf)
        note = ", or inf" if self.infinite else ""
        if self.times:
            scale = (others or {}).get(self.times, RANGES[self.times][1])
            low, high, note = low * scale, high * scale, f" (half the {self.times} of {scale:.12g})"
        if self.infinite and isinstance(value, numbers.Real) and value == math.inf:
            return math.inf
        return check_between(self.name, value, low, high, note)


PARAMETERS: dict[str, Parameter] = {row["name"]: Parameter(**row) for row in _TABLE["parameters"]}
LIMITS: dict[str, Any] = _TABLE["limits"]
RANGES: dict[str, tuple[float, float]] = {
    name: (p.range[0], p.range[1]) for name, p in PARAMETERS.items() if p.range and not p.times
}
CHOICES: dict[str, tuple[str, ...]] = {
    name: tuple(p.choices) for name, p in PARAMETERS.items() if p.type == "choice"
}
EXACT_MIN_MU: float = LIMITS["exact_min_mu"]


def taken_by(owner: str) -> dict[str, Parameter]:
    """Return the parameters of one of `CLASSES`, in the order of its signature."""
    return {name: p for name, p in PARAMETERS.items() if CLASSES[owner].issuperset(p.needs)}


def live_in(owner: str) -> dict[str, Parameter]:
    """Return those of them that can change while the channel runs."""
    return {name: p for name, p in taken_by(owner).items() if p.live}


def check_keywords(function: str, given: Iterable[str], known: Collection[str]) -> None:
    """Refuse a keyword that is not known, and name the nearest that is."""
    for name in given:
        if name in known:
            continue
        if name in PARAMETERS and function in CLASSES:
            owners = [owner for owner in CLASSES if name in taken_by(owner)]
            hint = f"it belongs to {', '.join(owners)}"
        elif name in PARAMETERS:
            hint = f"it takes {', '.join(known)}"
        else:
            nearest = difflib.get_close_matches(name.lower()[:60], list(known), 1, 0)
            hint = f"did you mean {nearest[0]!r}?"
        raise TypeError(f"{function}() has no argument {name!r:.60}; {hint}")


def _by_name(
    function: str,
    positional: Sequence[str],
    defaults: Mapping[str, Any],
    args: Sequence[Any],
    kwargs: Mapping[str, Any],
) -> dict[str, Any]:
    if len(args) > len(positional):
        names = ", ".join(positional)
        raise TypeError(f"{function}() takes only {names} by position; name the rest")
    check_keywords(function, kwargs, defaults)
    given = dict(zip(positional, args, strict=False))
    if twice := [name for name in given if name in kwargs]:
        raise TypeError(f"{function}() got {twice[0]!r} twice")
    values = {**defaults, **given, **kwargs}
    if missing := [name for name, value in values.items() if value is REQUIRED]:
        raise TypeError(f"{function}() needs {', '.join(missing)}")
    return values


def bind(owner: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> dict[str, Any]:
    """Return every argument of a call of ``owner``'s constructor by name, with the defaults."""
    table = taken_by(owner)
    positional = [name for name, p in table.items() if p.positional]
    defaults = {name: p.default_in(owner) for name, p in table.items()}
    return _by_name(owner, positional, defaults, args, kwargs)


def in_order(
    function: str,
    names: Sequence[str],
    args: Sequence[Any],
    kwargs: Mapping[str, Any],
    defaults: Mapping[str, Any] | None = None,
) -> list[Any]:
    """Return the arguments of a call of a function that needs all ``names`` but the defaults."""
    usual = {**dict.fromkeys(names, REQUIRED), **(defaults or {})}
    return list(_by_name(function, names, usual, args, kwargs).values())


def check_matrix(name: str, value: Any) -> float | list[list[complex]]:
    """Return a real number, or a list of rows. What the matrix must be is checked in C++."""
    if isinstance(value, numbers.Real) or getattr(value, "shape", None) == ():
        return check_between(name, value, -math.inf, math.inf)
    most = int(RANGES["n_tx"][1] * RANGES["n_rx"][1])
    rows = value.tolist() if hasattr(value, "shape") and value.size <= most * most else value
    try:
        if len(rows) > most or any(len(row) > most for row in rows):
            raise ValueError(f"{name} must be a matrix of at most {most} by {most}")
        if all(isinstance(entry, numbers.Number) for row in rows for entry in row):
            return [[complex(entry) for entry in row] for row in rows]
    except (TypeError, OverflowError):
        pass
    number = "" if name == "los_matrix" else "a real number or "
    raise TypeError(
        f"{name} must be {number}a matrix of numbers, given as a list of rows, got {value!r:.60}"
    )


def check_one(name: str, value: object) -> Any:
    """Check one value of any parameter, apart from the others."""
    return PARAMETERS[name].check(value)


def checked(values: Mapping[str, Any]) -> dict[str, Any]:
    """Return the settings of one flat channel in their plain types, or raise what is wrong."""
    plain: dict[str, Any] = {}
    for name in sorted(values, key=lambda name: PARAMETERS[name].times is not None):
        plain[name] = PARAMETERS[name].check(values[name], plain)
    if "method" in plain:
        moving = 0 < plain.get("kappa", 0) < math.inf and plain.get("los_doppler", 0) != 0
        check_method(plain["method"], plain["mu"], moving)
    return {name: plain[name] for name in values}


def check_between(name: str, value: object, low: float, high: float, note: str = "") -> float:
    """Return ``value`` as a float, or raise an error that names it and its range."""
    if isinstance(value, (str, bytes, complex)) or not hasattr(value, "__float__"):
        raise TypeError(f"{name} must be a real number, got {value!r}")
    try:
        number = float(value)
    except OverflowError:
        number = math.nan
    if not low <= number <= high:
        got = (
            "a far larger one"
            if isinstance(value, int) and math.isnan(number)
            else f"{number:.12g}"
        )
        raise ValueError(f"{name} must be from {low:.12g} to {high:.12g}{note}, got {got}")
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


def check_method(method: str, mu: float, moving_sight: bool = False) -> None:
    """Refuse a ``mu`` that the method cannot produce."""
    if method == "classical" and not float(2 * mu).is_integer():
        needed = "a multiple of 0.5"
    elif method == "exact" and mu < EXACT_MIN_MU and mu != 0.5:
        needed = f"0.5, or from {EXACT_MIN_MU:g} to {RANGES['mu'][1]:g},"
    elif method == "exact" and moving_sight and not float(2 * mu).is_integer():
        needed = "a multiple of 0.5 for a los_doppler other than 0"
    else:
        return
    raise ValueError(
        f"mu must be {needed} with method '{method}', got {mu:.12g}; method 'rank' takes any mu"
    )
