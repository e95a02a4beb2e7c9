# SPDX-License-Identifier: GPL-3.0-or-later
"""``gr-alphamu figures``: the paper's Figs. 4 and 5, and the error of each method's crossings."""

from __future__ import annotations

import argparse
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from scipy import special

from .. import measure, theory
from ..parameters import check_whole
from ..verification.expected import Expected
from ..verification.plan import settings_of
from ..verification.sources import channel_gains
from . import figure_files
from .arguments import whole_number
from .progress import Progress

_NAKAGAMI_M = 1.75
_MUS = (0.75, 1.25, 1.75, 2.25, 2.75)
_ERROR_MUS = _MUS[:3]
_NAMES = ("fig4_crossing_rate", "fig5_fade_duration", "crossing_error")
_LEVELS_DB = np.arange(-30, 9, 2.0)
_CURVE_DB = np.linspace(_LEVELS_DB[0], _LEVELS_DB[-1], 200)
_LEVEL_LABEL = "level against RMS (dB)"
_SHARES = np.array([1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.25, 0.5, 0.9, 0.99])
# Samples per Doppler period. Each level is measured at the first rate that resolves its fades.
_RATES = (256, 2048, 16384, 150000)
# A shorter run holds too few of the mixture's draws.
_FEWEST_PERIODS = 1024
_FEWEST_FADES = 30
_RANK_WINDOW = 2048


@dataclass(frozen=True)
class _Points:
    """Measurements at `_LEVELS_DB` and then at `_SHARES`. NaN, which is not drawn, marks a gap."""

    lcr: np.ndarray
    lcr_low: np.ndarray
    lcr_high: np.ndarray
    afd: np.ndarray


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's flags."""
    parser.add_argument("--out", required=True, metavar="DIR", help="folder for the figures")
    parser.add_argument("--format", type=str.lower, choices=figure_files.FORMATS, default="png")
    for flag, default, text in (
        ("--samples", 2**25, "length of each simulation; more reaches deeper fades"),
        ("--seed", 0, "seed of the simulations"),
    ):
        text += " (default: %(default)s)"
        parser.add_argument(flag, type=whole_number, default=default, metavar="N", help=text)


def _alpha(mu: float) -> float:
    return float(theory.alpha_for(_NAKAGAMI_M, mu))


def _simulate(mu: float, method: str, samples: int, seed: int) -> _Points:
    alpha = _alpha(mu)
    settings = {"alpha": alpha, "mu": mu, "seed": seed, "method": method}
    (expected,) = Expected.candidates(settings_of(settings))
    levels = np.append(10 ** (_LEVELS_DB / 20), theory.ppf(_SHARES, alpha, mu))
    shares = theory.cdf(levels, alpha, mu).clip(max=1 - 1e-12)
    found = np.full((4, len(levels)), np.nan)
    for rate in _RATES:
        periods = samples // rate
        due = np.isnan(found[0]) & expected.resolved(shares, rate)
        due &= expected.lcr(shares) * periods >= _FEWEST_FADES
        if periods < _FEWEST_PERIODS or not due.any():
            continue
        counter = measure.Levels(levels[due], rate, memory=min(_RANK_WINDOW * rate, samples // 16))
        with closing(channel_gains({**settings, "doppler": 1 / rate}, samples)) as chunks:
            for chunk in chunks:
                counter.update(np.abs(chunk))
        lcr = counter.lcr()
        found[:, due] = lcr.value, lcr.low, lcr.high, counter.afd().value
    return _Points(*found)


def _label(mu: float) -> str:
    return f"μ = {mu:g}, α = {_alpha(mu):.6g}"


def _key(label: str, style: str, marker: str = "", fill: str = "black") -> Line2D:
    return Line2D([], [], color="black", ls=style, lw=1, marker=marker, ms=4, mfc=fill, label=label)


def _curve(name: str, mu: float, **how: Any) -> np.ndarray:
    return np.asarray(getattr(theory, name)(10 ** (_CURVE_DB / 20), _alpha(mu), mu, **how))


def _crossing_figure(runs: dict[float, _Points]) -> Figure:
    figure = Figure(figsize=(6.4, 4.8), constrained_layout=True)
    axes = figure.subplots()
    for index, (mu, run) in enumerate(runs.items()):
        colour = f"C{index}"
        axes.semilogy(_CURVE_DB, _curve("lcr", mu), color=colour, lw=1, label=_label(mu))
        axes.semilogy(_CURVE_DB, _curve("lcr", mu, model="rm2"), "--", color=colour, lw=1)
        axes.semilogy(_LEVELS_DB, run.lcr[: len(_LEVELS_DB)], "o", color=colour, ms=3.5)
    keys = [_key("classical", "-"), _key("RM²", "--"), _key("simulated", "", "o")]
    handles = [*axes.get_legend_handles_labels()[0], *keys]
    axes.legend(handles=handles, fontsize=8, loc="lower center")
    axes.set(ylabel="crossings per Doppler period", ylim=(1e-4, 2))
    axes.set(xlabel=_LEVEL_LABEL, title=f"Crossing rate at Nakagami m = {_NAKAGAMI_M}")
    axes.grid(alpha=0.3)
    return figure


def _duration_figure(runs: dict[float, _Points]) -> Figure:
    figure = Figure(figsize=(9, 5.6), constrained_layout=True)
    *panels, corner = figure.subplots(2, 3, sharey=True).flat
    for axes, (mu, run) in zip(panels, runs.items(), strict=True):
        axes.semilogy(_CURVE_DB, _curve("afd", mu), "k", lw=1, label="classical")
        for style, one_stream, label in (
            ("C1--", False, "RM², mean over realisations"),
            ("C0:", True, "RM², one stream"),
        ):
            durations = _curve("afd", mu, model="rm2", one_stream=one_stream)
            axes.semilogy(_CURVE_DB, durations, style, label=label)
        measured = run.afd[: len(_LEVELS_DB)]
        axes.semilogy(_LEVELS_DB, measured, "C0o", ms=3.5, label="simulated, one stream")
        axes.set(ylim=(1e-4, 100))
        axes.set_title(_label(mu), fontsize=10)
        axes.grid(alpha=0.3)
    corner.axis("off")
    corner.legend(*panels[0].get_legend_handles_labels(), loc="center", fontsize=9)
    figure.suptitle(f"Fade duration at Nakagami m = {_NAKAGAMI_M}")
    figure.supxlabel(_LEVEL_LABEL, fontsize=10)
    figure.supylabel("average fade duration (Doppler periods)", fontsize=10)
    return figure


def _error_figure(runs: dict[str, dict[float, _Points]]) -> Figure:
    figure = Figure(figsize=(8.4, 3.8), constrained_layout=True)
    panels = figure.subplots(1, 2, sharex=True, sharey=True)
    curve = special.expit(np.linspace(special.logit(_SHARES[0]), special.logit(_SHARES[-1]), 200))
    for axes, (method, by_mu) in zip(panels, runs.items(), strict=True):
        for index, mu in enumerate(_ERROR_MUS):
            run, colour = by_mu[mu], f"C{index}"
            if method == "rank":
                levels = theory.ppf(curve, 2, mu)
                ratio = theory.lcr(levels, 2, mu, model="rm2") / theory.lcr(levels, 2, mu)
                axes.plot(curve, ratio, "--", color=colour, lw=1)
            classical = theory.lcr(theory.ppf(_SHARES, 2, mu), 2, mu)
            value, low, high = (
                values[len(_LEVELS_DB) :] / classical
                for values in (run.lcr, run.lcr_low, run.lcr_high)
            )
            # Side by side, so that the intervals do not hide each other.
            x = _SHARES * 1.08 ** (index - 1) if method == "exact" else _SHARES
            axes.plot(x, value, "o", color=colour, ms=4, label=f"μ = {mu:g}")
            axes.vlines(x, low, high, color=colour, lw=1)
        axes.axhline(1, color="black", lw=0.8)
        axes.set(xscale="log", yscale="log", title=f'method="{method}"')
        axes.set_xlabel("depth: share of time below the level")
        axes.grid(alpha=0.3)
    ticks = (0.8, 1, 1.2, 1.5, 2, 3, 4, 5, 6)
    panels[0].set(ylabel="crossing rate / classical rate", ylim=(0.75, 6.5))
    panels[0].set_yticks(ticks, [f"{tick:g}" for tick in ticks])
    panels[0].set_yticks([], minor=True)
    keys = [_key("measured, 95% interval", "", "o"), _key("RM² theory", "--")]
    panels[1].legend(handles=[*panels[1].get_legend_handles_labels()[0], *keys], fontsize=8)
    return figure


def run(args: argparse.Namespace) -> int:
    """Simulate the paper's five channels and write the three figures."""
    check_whole("--samples", args.samples, _RATES[0] * _FEWEST_PERIODS, 10**12)
    check_whole("seed", args.seed, 0, 2**64 - 1)
    folder = Path(args.out)
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"--out must be a folder, and {folder} is a file")
    folder.mkdir(parents=True, exist_ok=True)
    paths = [folder / f"{name}.{args.format}" for name in _NAMES]
    for path in paths:
        figure_files.check_target(path)

    wanted = {"rank": _MUS, "exact": _ERROR_MUS}
    runs: dict[str, dict[float, _Points]] = {method: {} for method in wanted}
    with Progress("simulating", sum(map(len, wanted.values()))) as progress:
        for method, mus in wanted.items():
            for mu in mus:
                runs[method][mu] = _simulate(mu, method, args.samples, args.seed)
                progress.advance()
    figures = [_crossing_figure(runs["rank"]), _duration_figure(runs["rank"]), _error_figure(runs)]
    for figure, path in zip(figures, paths, strict=True):
        figure_files.save(figure, path)
        print(path)
    return 0
