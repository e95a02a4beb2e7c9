# SPDX-License-Identifier: GPL-3.0-or-later
"""A picture of a delay profile."""

from __future__ import annotations

import math

from matplotlib.figure import Figure

from .._settings.profiles import Profile


def draw(profile: Profile, unit: str) -> Figure:
    """Draw the power of each path against its delay, which is in ``unit``."""
    figure = Figure(figsize=(6.4, 3.6), constrained_layout=True)
    axes = figure.subplots()
    first, *others = profile.powers_db
    scattered_db = [first - 10 * math.log10(1 + profile.kappa), *others]
    floor = min(scattered_db) - 5
    axes.vlines(profile.delays, floor, profile.powers_db, color="#0072B2")
    axes.plot(profile.delays, scattered_db, "o", color="#0072B2", label="scattered")
    if profile.kappa:
        axes.plot(profile.delays[0], first, "D", color="#D55E00", label="with the line of sight")
        axes.legend(frameon=False)
    axes.set(xlabel=f"delay ({unit})", ylabel="power (dB)", ylim=(floor, None))
    axes.set_title(f"{profile.name} ({profile.source})")
    axes.grid(alpha=0.25)
    return figure
