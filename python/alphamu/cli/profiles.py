# SPDX-License-Identifier: GPL-3.0-or-later
"""``gr-alphamu profiles``: list the standard multipath profiles, or print or plot one."""

from __future__ import annotations

import argparse
import dataclasses
from typing import TYPE_CHECKING

from .._settings.profiles import Profile, all_profiles, find_profile
from ..parameters import PARAMETERS
from . import figure_files
from .values import number

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_PROVENANCE = (
    "The figures were compared between public implementations, not with the standards' own text."
)
_UNITS = {"spread": "x delay_spread"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's flags."""
    add = parser.add_argument
    add("name", nargs="?", metavar="NAME", help="the profile to show, such as EVA or TDL-D")
    add("--delay-spread", type=number, metavar="S", help="in seconds, for a profile that scales")
    add("--plot", metavar="FILE", help="draw the profile to a .png, .svg or .pdf file")


def _unit(profile: Profile) -> str:
    return _UNITS.get(profile.unit, profile.unit)


def _extras(profile: Profile) -> str:
    if profile.k_db is not None:
        return f"line of sight: K {profile.k_db:.1f} dB at {profile.los_doppler:g} x doppler"
    return f"Gaussian Doppler spread {profile.doppler:g} Hz" if profile.doppler else ""


def _listing() -> list[str]:
    lines = [f"{'name':20}{'paths':>5}  {'RMS delay spread':23}source"]
    for each in all_profiles():
        spread = f"{each.rms_delay:.4g} {_unit(each)}"
        row = f"{each.name:20}{len(each.delays):5}  {spread:23}{each.source:17}{_extras(each)}"
        lines.append(row.rstrip())
    return lines


def _paths(profile: Profile) -> list[str]:
    lines = [
        f"{profile.name}, from {profile.source}",
        f"RMS delay spread {profile.rms_delay:.4g} {_unit(profile)}",
        *filter(None, [_extras(profile)]),
        "",
        f"path{f'delay ({_unit(profile)})':>24}{'power (dB)':>12}",
    ]
    for path, (delay, power) in enumerate(zip(profile.delays, profile.powers_db, strict=True)):
        lines.append(f"{path:4}{delay:24.6g}{round(power, 2) + 0:12.2f}")
    return lines


def _draw(profile: Profile) -> Figure:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 3.6), constrained_layout=True)
    axes = figure.subplots()
    floor = min(profile.scattered_db) - 5
    axes.vlines(profile.delays, floor, profile.powers_db, color="#0072B2")
    axes.plot(profile.delays, profile.scattered_db, "o", color="#0072B2", label="scattered")
    if profile.los_db is not None:
        first = profile.delays[0], profile.powers_db[0]
        axes.plot(*first, "D", color="#D55E00", label="with the line of sight")
        axes.legend(frameon=False)
    axes.set(xlabel=f"delay ({_unit(profile)})", ylabel="power (dB)", ylim=(floor, None))
    axes.set_title(f"{profile.name} ({profile.source})")
    axes.grid(alpha=0.25)
    return figure


def run(args: argparse.Namespace) -> int:
    """Print the list, or one profile's paths."""
    if args.name is None:
        if args.plot is not None or args.delay_spread is not None:
            raise ValueError("--plot and --delay-spread need the name of a profile")
        print(*_listing(), "", _PROVENANCE, sep="\n")
        return 0
    profile = find_profile(args.name)
    if args.delay_spread is not None:
        if profile.unit != "spread":
            raise ValueError(f"{profile.name} has fixed delays, so it takes no --delay-spread")
        scale = 1e9 * PARAMETERS["delay_spread"].check(args.delay_spread)
        profile = dataclasses.replace(
            profile, unit="ns", delays=[scale * d for d in profile.delays]
        )
    if args.plot is not None:
        figure_files.check_target(args.plot)
        figure_files.save(_draw(profile), args.plot)
    print(*_paths(profile), "", _PROVENANCE, sep="\n")
    return 0
