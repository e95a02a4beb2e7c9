# SPDX-License-Identifier: GPL-3.0-or-later
"""The flags for a channel's parameters, one for each row of the parameter table."""

from __future__ import annotations

import argparse
import warnings
from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from .._offline.channel import class_for
from ..parameters import PARAMETERS, REQUIRED, Parameter, taken_by
from .values import number, value_of, whole_number

__all__ = ["add_channel_arguments", "channel_settings", "flag", "number", "whole_number"]

_KMH = 1 / 3.6
_LOWEST_CARRIER = 1e4
_LISTS = ("delays", "powers_db")


def flag(name: str) -> str:
    """Return the flag of a parameter: ``--samp-rate`` for ``samp_rate``."""
    return "--" + name.replace("_", "-")


def _add(group: Any, parameter: Parameter, default: Any, *, lists: bool) -> None:
    how: dict[str, Any]
    facts = []
    if parameter.type == "flag":
        how = {"action": argparse.BooleanOptionalAction}
    elif parameter.type == "choice":
        how = {"type": str.lower, "choices": parameter.choices}
    else:
        word = parameter.unit.upper() or {"whole": "N", "name": "NAME"}.get(parameter.type, "X")
        how = {
            "type": partial(value_of, parameter),
            "metavar": word + ",.." * (lists and parameter.per_path),
        }
        facts.append(parameter.allowed())
    if default not in (None, REQUIRED):
        facts.append(f"default: {default}")
    text = parameter.help.replace("None", "'random'" if parameter.nullable else "'none'")
    text += f" ({'; '.join(filter(None, facts))})" * any(facts)
    group.add_argument(
        flag(parameter.name), default=argparse.SUPPRESS, help=text.replace("%", "%%"), **how
    )


def add_channel_arguments(
    parser: argparse.ArgumentParser,
    defaults: Mapping[str, Any] | None = None,
    names: Iterable[str] | None = None,
) -> None:
    """Add a flag for each of ``names``, by default a flat source's parameters.

    `channel_settings` reads them back. ``defaults`` adds to or replaces the table's.
    """
    names = list(taken_by("fading_source_c") if names is None else names)
    parser.set_defaults(channel_defaults=dict(defaults or {}), channel_names=names)
    group = parser.add_argument_group("channel (numbers may be written as 30.72e6 or 30.72M)")
    for name in names:
        parameter = PARAMETERS[name]
        _add(
            group, parameter, (defaults or {}).get(name, parameter.default), lists="delays" in names
        )
        if name == "doppler":
            add = partial(group.add_argument, type=number)
            add("--speed-kmh", metavar="KMH", help="Speed, in place of --doppler")
            add("--carrier", metavar="HZ", help="Carrier frequency, for --speed-kmh")


def _doppler_of_speed(args: argparse.Namespace, carrier: float | None, samp_rate: float) -> float:
    from .. import max_doppler

    carrier = carrier if args.carrier is None else args.carrier
    if carrier is None or hasattr(args, "doppler"):
        raise ValueError("--speed-kmh needs --carrier, and stands in place of --doppler")
    if args.speed_kmh < 0:
        raise ValueError(f"--speed-kmh must be 0 or more, got {args.speed_kmh:g}")
    if samp_rate == 1:
        raise ValueError("--speed-kmh gives a shift in Hz, so it needs --samp-rate")
    if 0 < carrier < _LOWEST_CARRIER:
        warnings.warn(f"the carrier is only {carrier:g} Hz; 2.4 GHz is written 2.4G", stacklevel=1)
    return max_doppler(args.speed_kmh * _KMH, carrier)


def given_settings(args: argparse.Namespace) -> dict[str, Any]:
    """Return the parameters that their own flags gave."""
    return {name: getattr(args, name) for name in args.channel_names if hasattr(args, name)}


def _checked(name: str, value: Any, others: Mapping[str, Any], owner: str) -> Any:
    parameter = PARAMETERS[name]
    if parameter.per_path and isinstance(value, list):
        if owner == "Fader":
            raise ValueError(
                f"{flag(name)} takes one number for a flat channel, got {len(value)}; the decimal "
                "mark is a point"
            )
        return [_checked(name, each, others, owner) for each in value]
    try:
        return None if value is None else parameter.check(value, others)
    except ValueError as error:
        if not parameter.times:
            raise
        raise ValueError(f"{error}: the limit is half of {flag(parameter.times)}") from None


def channel_settings(
    args: argparse.Namespace, known: Mapping[str, Any] | None = None, carrier: float | None = None
) -> dict[str, Any]:
    """Return the checked keyword arguments for the fader that `class_for` names, or its block.

    A flag wins over ``known`` (values from a file), which wins over the defaults. ``carrier``
    serves if there is no ``--carrier``.
    """
    values = {**args.channel_defaults, **(known or {}), **given_settings(args)}
    if args.speed_kmh is not None:
        values["doppler"] = _doppler_of_speed(args, carrier, values.get("samp_rate", 1))
    elif args.carrier is not None:
        raise ValueError("--carrier needs --speed-kmh")
    owner = class_for(values)
    table = {name: p for name, p in taken_by(owner).items() if name in args.channel_names}
    for name in args.channel_names:
        if name not in table and getattr(args, name, None) is not None:
            needed = (
                "--n-tx or --n-rx"
                if "antennas" in PARAMETERS[name].needs
                else "--profile or --delays"
            )
            raise ValueError(f"{flag(name)} needs {needed}")
    settings = {name: values.get(name, p.default_in(owner)) for name, p in table.items()}
    if missing := [flag(name) for name, value in settings.items() if value is REQUIRED]:
        raise ValueError(f"the channel needs {', '.join(missing)}")
    for name in sorted(settings, key=lambda name: table[name].times is not None):
        if name in _LISTS and isinstance(settings[name], float):
            settings[name] = [settings[name]]
        settings[name] = _checked(name, settings[name], settings, owner)
    return settings
