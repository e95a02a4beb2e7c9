# SPDX-License-Identifier: GPL-3.0-or-later
"""The flags that describe a channel, one for each key of `ChannelSettings`."""

from __future__ import annotations

import argparse
from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from .._settings import KEYS, ChannelSettings, flag
from ..parameters import PARAMETERS, REQUIRED, Parameter, taken_by
from .values import number, value_of, whole_number

__all__ = [
    "add_channel_arguments",
    "channel_settings",
    "flag",
    "number",
    "settings_from_flags",
    "whole_number",
]

_WORDS = {"whole": "N", "name": "NAME", "matrix": "MATRIX", "track": "FILE"}
_HOW_TO_WRITE = """\
Write a number as 30.72e6 or as 30.72M; a small m means milli. Where a flag takes
a value for each path, separate them with commas, as in --delays 0,1u. Separate
the rows of a matrix with semicolons, as in '1,0.5j;-0.5j,1'. The command
'gr-alphamu profiles' lists the profiles. With a profile or a track, alpha and
mu default to Rayleigh fading."""


def _add(group: Any, key: Parameter, default: Any, *, lists: bool) -> None:
    how: dict[str, Any]
    text = key.help.replace("None", "'random'" if key.nullable else "'none'") + "."
    if key.type == "track":
        text = "A CSV or .npz file that says how gain, delay, frequency and phase change in time."
    if key.type == "flag":
        how = {"action": argparse.BooleanOptionalAction}
    elif key.type == "choice":
        how = {"type": str.lower, "choices": key.choices}
    else:
        word = key.unit.upper().replace("/", "") or _WORDS.get(key.type, "X")
        how = {"type": partial(value_of, key), "metavar": word + ",.." * (lists and key.per_path)}
        if allowed := key.allowed():
            text += f" The {'names are' if key.choices else 'range is'} {allowed}."
    if default not in (None, REQUIRED):
        shown = f"{default:g}" if isinstance(default, float) else default
        unless = ", unless the profile has its own" * (lists and key.from_profile)
        text += f" The default is {'on' if default is True else shown}{unless}."
    group.add_argument(
        flag(key.name), default=argparse.SUPPRESS, help=text.replace("%", "%%"), **how
    )


def add_channel_arguments(
    parser: argparse.ArgumentParser,
    defaults: Mapping[str, Any] | None = None,
    names: Iterable[str] | None = None,
) -> None:
    """Add a flag for each of ``names``, by default a flat source's parameters.

    ``defaults`` adds to or replaces those of the parameter table.
    """
    names = list(taken_by("fading_source_c") if names is None else names)
    if "doppler" in names and "speed_kmh" not in names:
        after = names.index("doppler") + 1
        names[after:after] = ["speed_kmh", "carrier"]
    parser.set_defaults(channel_defaults=dict(defaults or {}), channel_names=names)
    lists = "powers_db" in names
    how = _HOW_TO_WRITE if lists else _HOW_TO_WRITE.partition(" Where")[0]
    group = parser.add_argument_group("the channel", how)
    for name in names:
        _add(group, KEYS[name], (defaults or {}).get(name, KEYS[name].default), lists=lists)


def settings_from_flags(args: argparse.Namespace) -> ChannelSettings:
    """Return what the flags that were typed state."""
    given = {name: getattr(args, name) for name in args.channel_names if hasattr(args, name)}
    settings = ChannelSettings.from_mapping(given, names=args.channel_names)
    settings.from_flags = True
    return settings


def channel_settings(
    args: argparse.Namespace, defaults: Mapping[str, Any] | None = None
) -> dict[str, Any]:
    """Return the checked value of each parameter that has a flag, with more ``defaults``."""
    usual = ChannelSettings(**{**args.channel_defaults, **(defaults or {})})
    values = (usual | settings_from_flags(args)).resolved()
    return {name: values[name] for name in args.channel_names if name in PARAMETERS}
