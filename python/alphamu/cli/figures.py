# SPDX-License-Identifier: GPL-3.0-or-later
"""``gr-alphamu figures``: the paper's Figs. 4 and 5, and the error of each method's crossings."""

from __future__ import annotations

import argparse
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from scipy import special

from .. import measure, theory
from ..parameters import check_whole
from . import figure_files
from .arguments import whole_number
from .progress import Progress
from .verify.expected import Expected
from .verify.flowgraph import channel_gains

_NAKAGAMI_M = 1.75
_MUS = (0.75, 1.25, 1.75, 2.25, 2.75)
_ERROR_MUS = _MUS[:3]
_NAMES = ("fig4_crossing_rate", "fig5_fade_duration", "crossing_error")
_LEVELS_DB = np.arange(-30, 9, 2.0)
_SHARES = np.array([1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.25, 0.5, 0.9, 0.99])
_RANK_WINDOW = 2048


@dataclass(frozen=True)
class _Run:
    """Crossings at `_LEVELS_DB` and then at `_SHARES`, and which of them are worth showing."""

    lcr: measure.Estimate
    afd: measure.Estimate
    shown: np.ndarray


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's flags."""
    parser.add_argument("--out", required=True, metavar="DIR", help="folder for the figures")
    parser.add_argument("--format", type=str.lower, choices=figure_files.FORMATS, default="png")
    for flag, default, text in (
        ("--periods", 32768, "Doppler periods to simulate for each curve"),
        ("--samples-per-period", 1024, "more resolves deeper fades"),
        ("--seed", 0, "seed of the simulations"),
    ):
        text += " (default: %(default)s)"
        parser.add_argument(flag, type=whole_number, default=default, metavar="N", help=text)


def _alpha(mu: float) -> float:
    return float(theory.alpha_for(_NAKAGAMI_M, mu))


def _simulate(mu: float, method: str, args: argparse.Namespace, progress: Progress) -> _Run:
    alpha, rate = _alpha(mu), args.samples_per_period
    settings = {"alpha": alpha, "mu": mu, "doppler": 1 / rate, "seed": args.seed, "method": method}
    levels = np.append(10 ** (_LEVELS_DB / 20), theory.ppf(_SHARES, alpha, mu))
    memory = min(_RANK_WINDOW, args.periods // 16) * rate
    counter = measure.Levels(levels, rate, memory=memory)
    with closing(channel_gains(settings, args.periods * rate)) as chunks:
        for chunk in chunks:
            counter.update(np.abs(chunk))
            progress.advance(len(chunk))
    (expected,) = Expected.candidates({**settings, "mixture": "stream", "spectrum": "jakes"})
    resolved = expected.resolved(theory.cdf(levels, alpha, mu), rate)
    return _Run(counter.lcr(), counter.afd(), resolved & (counter.fades() >= 30))


def _label(mu: float) -> str:
    return f"μ = {mu:g}, α = {_alpha(mu):.6g}"


def _key(label: str, style: str, marker: str = "", fill: str = "black") -> Line2D:
    return Line2D([], [], color="black", ls=style, lw=1, marker=marker, ms=4, mfc=fill, label=label)


def _paper_figure(name: str, runs: dict[float, _Run]) -> Figure:
    figure = Figure(figsize=(6.4, 4.8), constrained_layout=True)
    axes = figure.subplots()
    statistic = getattr(theory, name)
    db = np.linspace(_LEVELS_DB[0], _LEVELS_DB[-1], 200)
    for index, (mu, run) in enumerate(runs.items()):
        curve, colour = (10 ** (db / 20), _alpha(mu), mu), f"C{index}"
        axes.semilogy(db, statistic(*curve), color=colour, lw=1, label=_label(mu))
        axes.semilogy(db, statistic(*curve, model="rm2"), "--", color=colour, lw=1)
        if name == "afd":
            axes.semilogy(db, theory.afd(*curve, model="rm2", one_stream=True), ":", color=colour)
        shown = np.flatnonzero(run.shown[: len(_LEVELS_DB)])
        axes.semilogy(_LEVELS_DB[shown], getattr(run, name).value[shown], "o", color=colour, ms=3.5)
    if name == "lcr":
        keys = [_key("classical (5)", "-"), _key("RM² (33)", "--")]
        axes.set(ylabel="crossings per Doppler period", ylim=(1e-4, 2))
    else:
        keys = [_key("classical (6)", "-"), _key("RM² (34)", "--"), _key("RM², one stream", ":")]
        axes.set(ylabel="average fade duration (Doppler periods)", ylim=(1e-3, 100))
    keys.append(_key("simulated, one stream", "", "o"))
    place = "lower center" if name == "lcr" else "upper left"
    axes.legend(handles=[*axes.get_legend_handles_labels()[0], *keys], fontsize=8, loc=place)
    axes.set(xlabel="level against RMS (dB)", title=f"Nakagami m = {_NAKAGAMI_M}")
    axes.grid(alpha=0.3)
    return figure


def _error_figure(runs: dict[str, dict[float, _Run]]) -> Figure:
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
            shown = run.shown[len(_LEVELS_DB) :] & np.isfinite(run.lcr.high[len(_LEVELS_DB) :])
            classical = theory.lcr(theory.ppf(_SHARES, 2, mu), 2, mu)
            value, low, high = (
                (values[len(_LEVELS_DB) :] / classical)[shown]
                for values in (run.lcr.value, run.lcr.low, run.lcr.high)
            )
            axes.plot(_SHARES[shown], value, "o", color=colour, ms=4, label=f"μ = {mu:g}")
            axes.vlines(_SHARES[shown], low, high, color=colour, lw=1)
        axes.axhline(1, color="black", lw=0.8)
        axes.set(xscale="log", yscale="log", title=f'method="{method}"')
        axes.set_xlabel("depth: share of time below the level")
        axes.grid(alpha=0.3)
    ticks = (0.8, 1, 1.2, 1.5, 2, 3, 4, 5)
    panels[0].set(ylabel="crossing rate / classical rate (5)", ylim=(0.75, 5.5))
    panels[0].set_yticks(ticks, [f"{tick:g}" for tick in ticks])
    panels[0].set_yticks([], minor=True)
    keys = [_key("measured, 95% interval", "", "o"), _key("RM² theory (33)", "--")]
    panels[1].legend(handles=[*panels[1].get_legend_handles_labels()[0], *keys], fontsize=8)
    return figure


def run(args: argparse.Namespace) -> int:
    """Simulate the paper's five channels and write the three figures."""
    check_whole("--samples-per-period", args.samples_per_period, 32, 2**20)
    check_whole("--periods", args.periods, 512, 10**12 // args.samples_per_period)
    check_whole("seed", args.seed, 0, 2**64 - 1)
    folder = Path(args.out)
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"--out must be a folder, and {folder} is a file")
    folder.mkdir(parents=True, exist_ok=True)
    paths = [folder / f"{name}.{args.format}" for name in _NAMES]
    for path in paths:
        figure_files.check_target(path)

    wanted = {"rank": _MUS, "exact": _ERROR_MUS}
    total = sum(map(len, wanted.values())) * args.periods * args.samples_per_period
    with Progress("simulating", total) as progress:
        runs = {
            method: {mu: _simulate(mu, method, args, progress) for mu in mus}
            for method, mus in wanted.items()
        }
    figures = [*(_paper_figure(name, runs["rank"]) for name in ("lcr", "afd")), _error_figure(runs)]
    for figure, path in zip(figures, paths, strict=True):
        figure_files.save(figure, path)
        print(path)
    return 0
