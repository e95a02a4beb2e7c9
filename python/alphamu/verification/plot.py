# SPDX-License-Identifier: GPL-3.0-or-later
"""The picture of a verification."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy import special

from .. import measure, theory
from .checks import UNDERFLOW, level_obstacles
from .expected import Expected
from .outcome import Outcome
from .report import verdict_line
from .survey import SHARES

_CURVE = special.expit(np.linspace(special.logit(SHARES[0]), special.logit(SHARES[-1]), 200))
_MEASURED, _EXPECTED, _OTHER = "C0", "black", "C1"


def _level_db(outcome: Outcome, shares: np.ndarray) -> np.ndarray:
    """Levels against the RMS value."""
    survey = outcome.survey
    return 20 * np.log10(theory.ppf(shares, *survey.shape[:2], kappa=survey.kappa).clip(1e-300))


def _level_panel(axes: Axes, outcome: Outcome, name: str) -> None:
    expected, settings = outcome.expected, outcome.survey.plan.settings
    survey = outcome.survey
    shares = _CURVE[theory.ppf(_CURVE, *survey.shape, kappa=survey.kappa) >= survey.smallest_level]
    curve_db = _level_db(outcome, shares)
    values = shares if name == "cdf" else getattr(expected, name)(shares)
    label = "theory" if name == "cdf" else "RM²" if expected.model == "rm2" else "classical"
    axes.semilogy(curve_db, values, color=_EXPECTED, linewidth=1, label=label)
    # Below mu = 1 the classical model has no form for a moving line of sight.
    formless = survey.kappa and settings["los_doppler"] and settings["mu"] < 1
    if name != "cdf" and expected.model == "rm2" and not formless:
        classical = getattr(Expected(settings, "classical"), name)(shares)
        axes.semilogy(curve_db, classical, "--", color=_OTHER, linewidth=1, label="classical")

    estimate: measure.Estimate = getattr(outcome.survey.levels, name)()
    obstacles = [pair[name != "cdf"] for pair in level_obstacles(outcome.survey, expected)]
    judged = np.array([obstacle is None for obstacle in obstacles]) & (estimate.value > 0)
    rest = np.array([obstacle != UNDERFLOW for obstacle in obstacles]) & (estimate.value > 0)
    rest &= ~judged
    x = _level_db(outcome, SHARES)
    axes.plot(x[judged], estimate.value[judged], "o", color=_MEASURED, ms=4, label="measured")
    if rest.any():
        label = "too few fades" if name == "cdf" else "too few or too brief"
        axes.plot(x[rest], estimate.value[rest], "o", color="0.6", mfc="none", ms=4, label=label)
    bounded = judged & np.isfinite(estimate.high) & (estimate.low > 0)
    axes.vlines(x[bounded], estimate.low[bounded], estimate.high[bounded], color=_MEASURED)
    axes.set_xlabel("level against RMS (dB)")


def _correlation_panel(axes: Axes, outcome: Outcome, phase: bool) -> None:
    survey, expected = outcome.survey, outcome.expected
    correlation = survey.phase_correlation if phase else survey.correlation
    lags = np.linspace(0, correlation.lags[-1], 400)
    curve = expected.phase_correlation(lags) if phase else expected.correlation(lags)
    if phase and (survey.phase_kind == "clusters" or expected.clocked):
        axes.plot(lags, curve, "--", color=_OTHER, linewidth=1, label="Rayleigh, for comparison")
    elif phase or expected.has_correlation:
        axes.plot(lags, curve, color=_EXPECTED, linewidth=1, label="theory")
    estimate = correlation.coefficient()
    axes.plot(correlation.lags, estimate.value, "o", color=_MEASURED, ms=2.5, label="measured")
    axes.set_xlabel("lag (Doppler periods)")


def _spectrum_panel(axes: Axes, outcome: Outcome) -> None:
    spectrum = outcome.survey.spectrum
    f, psd = spectrum.frequencies, spectrum.psd().value
    shown = np.abs(f) <= 4
    density = psd / (psd.sum() * (f[1] - f[0]) or 1.0)
    gaussians = theory.doppler_spectrum(f, spectrum=outcome.survey.plan.settings["spectrum"])
    measured_db, gaussians_db = (10 * np.log10(np.maximum(d, 1e-9)) for d in (density, gaussians))
    axes.plot(f[shown], measured_db[shown], color=_MEASURED, linewidth=1, label="measured")
    axes.plot(f[shown], gaussians_db[shown], "--", color=_OTHER, linewidth=1, label="Rayleigh")
    axes.set(xlabel="frequency / doppler", ylim=(-50, max(measured_db.max(), 5) + 10))


def draw(outcome: Outcome) -> Figure:
    """Distribution, crossing rate, fade duration, correlations and spectrum."""
    settings = outcome.survey.plan.settings
    figure = Figure(figsize=(11, 6.4), constrained_layout=True)
    panels = list(figure.subplots(2, 3).flat)
    for axes, name in zip(panels, ("cdf", "lcr", "afd"), strict=False):
        _level_panel(axes, outcome, name)
    _correlation_panel(panels[3], outcome, phase=False)
    _spectrum_panel(panels[4], outcome)
    if outcome.survey.phase_kind in ("none", "sight"):
        panels.pop().remove()
    else:
        _correlation_panel(panels[5], outcome, phase=True)
    titles = (
        "Share of time below",
        "Crossings per Doppler period",
        "Fade duration (Doppler periods)",
        r"Autocorrelation coefficient of $R^\alpha$",
        "Spectrum of the gain (dB)",
        "Autocorrelation coefficient of cos(phase)",
    )
    for axes, title in zip(panels, titles, strict=False):
        axes.set_title(title, fontsize=10)
        axes.grid(alpha=0.3)
        axes.legend(fontsize=8, loc="lower center" if axes is panels[1] else "best")
    figure.suptitle(
        "α = {alpha:g}, μ = {mu:g}, κ = {kappa:g}, {method}, {spectrum}, seed {seed}. ".format(
            **settings
        )
        + verdict_line(outcome),
        fontsize=10,
    )
    return figure
