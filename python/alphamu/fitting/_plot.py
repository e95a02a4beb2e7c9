# SPDX-License-Identifier: GPL-3.0-or-later
"""A picture of a fit: the density, the tail of deep fades and the correlation in time."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from ._doppler import Doppler
from ._fit import Analysis
from ._record import NEPERS_PER_DB, Array
from ._result import TITLES

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MEASURED = {"color": "0.15", "marker": "o", "markersize": 3, "linestyle": "", "zorder": 4}
_CHOSEN = {"color": "#D55E00", "linewidth": 2.2, "zorder": 3}
_STYLES: dict[str, dict[str, Any]] = {
    "alpha-mu": {"color": "#E69F00", "linewidth": 1.1},
    "rayleigh": {"color": "0.55", "linewidth": 1.1, "linestyle": ":"},
    "nakagami": {"color": "#0072B2", "linewidth": 1.1, "linestyle": "--"},
    "weibull": {"color": "#009E73", "linewidth": 1.1, "linestyle": "-."},
    "rice": {"color": "#CC79A7", "linewidth": 1.1},
}


def _draw_models(axes: Any, analysis: Analysis, y: Array, *, density: bool) -> None:
    for name, model in analysis.models.items():
        values = np.exp(model.log_density(y)) * NEPERS_PER_DB if density else model.cdf(y)
        style = _CHOSEN if name == analysis.result.model else _STYLES[name]
        axes.plot(_decibels(analysis, y), values, label=TITLES[name], **style)
    axes.set_xlabel("level, 20 log10 r (dB)")


def _decibels(analysis: Analysis, y: Array) -> Array:
    return (y + analysis.levels.origin) / NEPERS_PER_DB


def _draw_density(axes: Any, analysis: Analysis, y: Array, below: Array) -> None:
    low, high = np.interp([0.002, 0.9995], below, y)
    bins = int(np.clip(math.sqrt(analysis.levels.size), 8, 50))
    # Edges are taken from y, so that no bar splits the interval of a rounded sample.
    at = np.unique(np.searchsorted(y, np.linspace(low, high, bins + 1)).clip(0, len(y) - 1))
    at = at[np.diff(y[at], prepend=-np.inf) > 0]
    edges = _decibels(analysis, y[at])
    if len(edges) > 1:
        axes.stairs(np.diff(below[at]) / np.diff(edges), edges, fill=True, color="0.85")
    margin = 0.1 * (high - low)
    _draw_models(axes, analysis, np.linspace(low - margin, high + margin, 300), density=True)
    axes.set(ylabel="density (1/dB)", title="Distribution", ylim=(0, None))


def _draw_tail(axes: Any, analysis: Analysis, y: Array, below: Array) -> None:
    least = 0.5 / analysis.levels.size
    seen = below > least
    y, below = y[seen], below[seen]
    at = np.unique(np.searchsorted(y, np.linspace(y[0], y[-1], 70)).clip(0, len(y) - 1))
    axes.plot(_decibels(analysis, y[at]), below[at], label="measured", **_MEASURED)
    margin = 0.05 * (y[-1] - y[0])
    _draw_models(axes, analysis, np.linspace(y[0] - margin, y[-1] + margin, 300), density=False)
    axes.set(ylabel="share of time below", title="Deep fades", yscale="log", ylim=(least, 1.5))
    axes.legend(loc="lower right", frameon=False)


def _draw_correlation(axes: Any, analysis: Analysis, doppler: Doppler) -> None:
    seconds = doppler.shift / (analysis.result.doppler or 1.0)
    lags = np.linspace(0, doppler.lags[-1], 300)
    axes.plot(doppler.lags * seconds, doppler.correlation, **_MEASURED)
    axes.plot(lags * seconds, doppler.curve(lags), **_CHOSEN)
    title = f"Doppler {analysis.result.doppler:.4g} Hz"
    axes.set(xlabel="lag (s)", ylabel="correlation of $r^α$", title=title)
    axes.locator_params(axis="x", nbins=5)


def draw(analysis: Analysis, name: str) -> Figure:
    """Draw the fit of the record called ``name``."""
    from matplotlib.figure import Figure

    result = analysis.result
    panels = 2 if analysis.doppler is None else 3
    figure = Figure(figsize=(4.2 * panels, 3.8), constrained_layout=True)
    axes = figure.subplots(1, panels)
    y, _, below = analysis.levels.shares_below(analysis.models[result.model].cdf)
    _draw_density(axes[0], analysis, y, below)
    _draw_tail(axes[1], analysis, y, below)
    if analysis.doppler is not None:
        _draw_correlation(axes[2], analysis, analysis.doppler)
    for each in axes:
        each.grid(alpha=0.25)
    label = "".join(c if c.isprintable() else "?" for c in name[:48]).replace("$", r"\$")
    warning = "" if result.identified else "  (not separately determined)"
    warning = {False: "  (fits badly)", None: "  (may fit badly)"}.get(result.fits_well, warning)
    sight = f", κ = {result.kappa:.3g}" * (result.model != "alpha-mu")
    figure.suptitle(f"{label}:  α = {result.alpha:.3g}, μ = {result.mu:.3g}{sight}{warning}")
    return figure
