# SPDX-License-Identifier: GPL-3.0-or-later
"""What a fit returns, as an object, as JSON and as text."""

from __future__ import annotations

import dataclasses
import textwrap
from dataclasses import dataclass
from typing import Any

from .._files.settings import FIT_FORMAT, FIT_VERSION
from ..parameters import RANGES

TITLES = {
    "alpha-mu": "alpha-mu",
    "rayleigh": "Rayleigh",
    "nakagami": "Nakagami",
    "weibull": "Weibull",
    "rice": "Rice",
}


@dataclass(frozen=True, kw_only=True)
class ModelFit:
    """One distribution, fitted by maximum likelihood."""

    #: ``alpha``, ``mu`` and ``r_hat``; for Rice, ``k`` and the RMS value as ``r_hat``.
    parameters: dict[str, float]
    #: Summed over the samples: log densities of the linear envelope, or for rounded samples
    #: log probabilities of their intervals.
    log_likelihood: float
    #: The largest difference between the fitted and the measured CDF.
    ks_distance: float
    #: Bayesian information criterion, on the effective sample count, above the best model's.
    delta_bic: float


@dataclass(frozen=True, kw_only=True)
class FitResult:
    """The result of `fit`. Printing it gives a report, and `to_dict` its stored form."""

    alpha: float
    mu: float
    #: In the linear unit of the envelope.
    r_hat: float
    #: In the unit of ``samp_rate``. None without one, or if the record does not resolve it.
    doppler: float | None
    samp_rate: float | None
    #: The Doppler spectrum that was assumed.
    spectrum: str
    #: 95% intervals (low, high) for alpha, mu, r_hat and, if it was found, doppler.
    intervals: dict[str, tuple[float, float]]
    nakagami_m: float
    #: Samples used, and how many independent ones would tell as much about alpha and mu.
    samples: int
    effective_samples: float
    #: The step in dB to which the samples were taken as rounded, if any.
    step_db: float | None
    #: Standard deviation in dB of the slow variation that ``detrend`` removed.
    trend_db: float | None
    #: These two are as in `ModelFit`, for alpha-mu.
    log_likelihood: float
    ks_distance: float
    #: False if the record departs from the fitted distribution by more than chance, and
    #: None if it departs far but is too short to tell.
    fits_well: bool | None
    #: False if alpha and mu are not separately determined.
    identified: bool
    #: "alpha-mu", "rayleigh", "nakagami", "weibull" and "rice".
    models: dict[str, ModelFit]
    best_model: str
    #: Warnings and remarks, as sentences.
    notes: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """Return the fields as JSON types, after ``format`` and ``format_version``."""
        fields = dataclasses.asdict(self)
        fields["intervals"] = {name: list(pair) for name, pair in self.intervals.items()}
        fields["notes"] = list(self.notes)
        return {"format": FIT_FORMAT, "format_version": FIT_VERSION, **fields}

    def __str__(self) -> str:
        notes = [
            textwrap.fill(n, 88, initial_indent="- ", subsequent_indent="  ") for n in self.notes
        ]
        parts = (self._estimates(), self._comparison(), notes, self._recipe())
        return "\n\n".join("\n".join(lines) for lines in parts if lines)

    def _estimates(self) -> list[str]:
        rounding = f", rounded to {self.step_db:g} dB" if self.step_db else ""
        lines = [
            f"{self.samples} samples{rounding}, worth {self.effective_samples:.0f} independent",
            "",
            f"{'':10}{'estimate':>10}   95% interval",
        ]
        for name, (low, high) in self.intervals.items():
            lines.append(f"{name:10}{getattr(self, name):10.4g}   {low:.4g} to {high:.4g}")
        return lines

    def _comparison(self) -> list[str]:
        shown = {
            "alpha-mu": ("alpha", "mu"),
            "nakagami": ("mu",),
            "weibull": ("alpha",),
            "rice": "k",
        }
        lines = [f"{'model':10}{'log-likelihood':>15}{'CDF error':>11}{'BIC - best':>12}"]
        for name, model in self.models.items():
            shape = ", ".join(f"{key} {model.parameters[key]:.4g}" for key in shown.get(name, ()))
            lines.append(
                f"{TITLES[name]:10}{model.log_likelihood:15.7g}{model.ks_distance:11.4f}"
                f"{model.delta_bic:12.4g}   {shape}".rstrip()
            )
        return lines

    def _recipe(self) -> list[str]:
        doppler = "doppler" if self.doppler is None else f"{self.doppler:.4g}"
        words = f"alpha={self.alpha:.5g}, mu={self.mu:.5g}, doppler={doppler}, samp_rate=samp_rate"
        lead = "For a flowgraph (at unit mean power, as r_hat is out of the blocks' range):"
        if RANGES["r_hat"][0] <= self.r_hat <= RANGES["r_hat"][1]:
            words += f", r_hat={self.r_hat:.5g}"
            lead = "For a flowgraph (leave out r_hat for unit mean power):"
        if self.spectrum != "jakes":
            words += f', spectrum="{self.spectrum}"'
        return [lead, f"alphamu.fading_channel_cc({words})"]
