# SPDX-License-Identifier: GPL-3.0-or-later
"""``gr-alphamu profiles``: list the standard multipath profiles, or print or plot one."""

from __future__ import annotations

import argparse

import numpy as np

from .._settings.profiles import Profile, all_profiles, find_profile
from ..parameters import PARAMETERS
from . import figure_files
from .values import number

_PROVENANCE = (
    "The figures were compared between public implementations, not with the standards' own text."
)
_UNITS = {"spread": "x delay_spread"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's flags."""
    add = parser.add_argument
    add("name", nargs="?", metavar="NAME", help="Show this profile, such as EVA or TDL-D.")
    add(
        "--delay-spread",
        type=number,
        metavar="S",
        help="Scale a profile such as TDL-A to this RMS delay spread, in seconds.",
    )
    add("--plot", metavar="FILE", help="Draw the profile to a .png, .svg or .pdf file.")


def _unit(profile: Profile) -> str:
    return _UNITS.get(profile.unit, profile.unit)


def _spread(profile: Profile) -> str:
    weights = 10 ** (np.array(profile.powers_db) / 10)
    return f"{np.sqrt(np.cov(profile.delays, aweights=weights, ddof=0)):.4g} {_unit(profile)}"


def _extras(profile: Profile) -> str:
    if profile.kappa:
        k_db = 10 * np.log10(profile.kappa)
        return f"line of sight: K {k_db:.1f} dB at {profile.los_doppler:g} x doppler"
    return f"Gaussian Doppler spread {profile.doppler:g} Hz" if profile.doppler else ""


def _listing() -> list[str]:
    lines = [f"{'name':20}{'paths':>5}  {'RMS delay spread':23}source"]
    for each in all_profiles():
        spread = _spread(each)
        row = f"{each.name:20}{len(each.delays):5}  {spread:23}{each.source:17}{_extras(each)}"
        lines.append(row.rstrip())
    return lines


def _paths(profile: Profile) -> list[str]:
    lines = [
        f"{profile.name}, from {profile.source}",
        f"RMS delay spread {_spread(profile)}",
        *filter(None, [_extras(profile)]),
        "",
        f"path{f'delay ({_unit(profile)})':>24}{'power (dB)':>12}",
    ]
    for path, (delay, power) in enumerate(zip(profile.delays, profile.powers_db, strict=True)):
        lines.append(f"{path:4}{delay:24.6g}{round(power, 2) + 0:12.2f}")
    return lines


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
        profile.unit, profile.delays = "ns", [scale * delay for delay in profile.delays]
    if args.plot is not None:
        from .._offline.profile_plot import draw

        figure_files.check_target(args.plot)
        figure_files.save(draw(profile, _unit(profile)), args.plot)
    print(*_paths(profile), "", _PROVENANCE, sep="\n")
    return 0
