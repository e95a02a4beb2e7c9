# SPDX-License-Identifier: GPL-3.0-or-later
"""Flags that several commands share: numbers, and the channel's parameters."""

from __future__ import annotations

import argparse
import math
import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from ..parameters import CHOICES, RANGES, check_between, check_range, check_whole

_EXPONENTS = {"p": -12, "n": -9, "u": -6, "m": -3, "": 0, "k": 3, "K": 3, "M": 6, "G": 9, "T": 12}
_NUMBER = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+))(?:[eE]([-+]?\d{1,3}))?\s*([pnumkKMGT]?)")
_DEFAULTS: dict[str, Any] = {
    "samp_rate": 1.0,
    "r_hat": None,
    "seed": 0,
    "method": "rank",
    "phase": "uniform",
    "mixture": "stream",
    "window": 2048,
    "spectrum": "jakes",
}
_REQUIRED = ("alpha", "mu", "doppler")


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


def _seed(text: str) -> int | None:
    return None if text.lower() in ("random", "none") else whole_number(text)


def _r_hat(text: str) -> float | None:
    return None if text.lower() == "none" else number(text)


def flag(name: str) -> str:
    """Return the flag of a parameter: ``--samp-rate`` for ``samp_rate``."""
    return "--" + name.replace("_", "-")


def add_channel_arguments(
    parser: argparse.ArgumentParser, defaults: Mapping[str, Any] | None = None
) -> None:
    """Add a flag for each of the channel's parameters; `channel_settings` reads them back.

    ``defaults`` adds to or replaces the blocks' own defaults.
    """
    fallback = {**_DEFAULTS, **(defaults or {})}
    parser.set_defaults(channel_defaults=fallback)
    group = parser.add_argument_group("channel (numbers may be written as 30.72e6 or 30.72M)")

    def add(name: str, text: str, **how: Any) -> None:
        if name in RANGES and name != "samp_rate":
            text += ", {:g} to {:g}".format(*RANGES[name])
        if fallback.get(name) is not None:
            text += f" (default: {fallback[name]})"
        if name in CHOICES:
            how.update(type=str.lower, choices=CHOICES[name])
        group.add_argument(flag(name), default=argparse.SUPPRESS, help=text, **how)

    add("alpha", "non-linearity of the medium", type=number, metavar="A")
    add("mu", "number of multipath clusters", type=number, metavar="M")
    add("doppler", "maximum Doppler shift, in the unit of --samp-rate", type=number, metavar="HZ")
    add("samp_rate", "sample rate", type=number, metavar="HZ")
    add("r_hat", "alpha-root mean envelope, in place of unit power", type=_r_hat, metavar="R")
    add("seed", "0 to 2^64-1, or 'random'", type=_seed, metavar="N")
    add("method", "how the fading is made")
    add("phase", "'none' gives a real, non-negative gain")
    add("mixture", "redraw the reference as the stream runs, or once")
    add("window", "rank-matching block in Doppler periods", type=whole_number, metavar="N")
    add("spectrum", "Doppler spectrum")


def channel_settings(
    args: argparse.Namespace, known: Mapping[str, Any] | None = None
) -> dict[str, Any]:
    """Return the checked keyword arguments for `Fader` or a block.

    A flag wins over ``known`` (values from a file), which wins over the defaults.
    """
    given = {name: getattr(args, name) for name in (*_REQUIRED, *_DEFAULTS) if hasattr(args, name)}
    settings = {**args.channel_defaults, **(known or {}), **given}
    missing = [flag(name) for name in _REQUIRED if settings.get(name) is None]
    if missing:
        raise ValueError(f"the channel needs {', '.join(missing)}")
    for name in ("alpha", "mu", "samp_rate"):
        check_range(name, settings[name])
    try:
        check_between("doppler", settings["doppler"], 0.0, settings["samp_rate"] / 2)
    except ValueError as error:
        raise ValueError(f"{error}: the limit is half of --samp-rate") from None
    if settings["r_hat"] is not None:
        check_range("r_hat", settings["r_hat"])
    if settings["seed"] is not None:
        check_whole("seed", settings["seed"], 0, 2**64 - 1)
    check_whole("window", settings["window"], *map(int, RANGES["window"]))
    return settings
