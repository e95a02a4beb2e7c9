# SPDX-License-Identifier: GPL-3.0-or-later
"""What a fit returns, as an object, as JSON and as text."""

from __future__ import annotations

import dataclasses
import textwrap
from dataclasses import dataclass
from typing import Any

from ..parameters import RANGES
from ._sight_likelihood import MAX_KAPPA

TITLES = {
    "alpha-mu": "alpha-mu",
    "rayleigh": "Rayleigh",
    "nakagami": "Nakagami",
    "weibull": "Weibull",
    "rice": "Rice",
    "alpha-kappa-mu": "alpha-kappa-mu",
}


@dataclass(frozen=True, kw_only=True)
class ModelFit:
    """One distribution, fitted by maximum likelihood."""

    #: ``alpha``, ``mu``, ``r_hat`` and perhaps ``kappa``. Rice has ``k``, the RMS value as
    #: ``r_hat``, and if it is the best model its own ``doppler`` and ``los_doppler``.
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

    #: The model that the estimates belong to.
    model: str = "alpha-mu"
    alpha: float
    mu: float
    kappa: float = 0.0
    #: In the linear unit of the envelope.
    r_hat: float
    #: In the unit of ``samp_rate``. None without one, or if the record does not resolve it.
    doppler: float | None
    #: The line of sight's shift over ``doppler``. An envelope does not show its sign.
    los_doppler: float = 0.0
    samp_rate: float | None
    #: The Doppler spectrum that was assumed.
    spectrum: str
    #: 95% intervals (low, high) for the model's free parameters and, if found, doppler.
    intervals: dict[str, tuple[float, float]]
    nakagami_m: float
    #: Samples used, and how many independent ones would tell as much about the shape.
    samples: int
    effective_samples: float
    #: The step in dB to which the samples were taken as rounded, if any.
    step_db: float | None
    #: Standard deviation in dB of the slow variation that ``detrend`` removed.
    trend_db: float | None
    #: The values that marked a missing reading, and how many readings had one.
    missing_values: tuple[float, ...] = ()
    missing_samples: int = 0
    #: These two are as in `ModelFit`, for ``model``.
    log_likelihood: float
    ks_distance: float
    #: False if the record departs from the fitted distribution by more than chance, and
    #: None if it departs far but is too short to tell.
    fits_well: bool | None
    #: False if the parameters are not separately determined.
    identified: bool
    #: "alpha-mu", "rayleigh", "nakagami", "weibull", "rice", and ``model``.
    models: dict[str, ModelFit]
    best_model: str
    #: Warnings and remarks, as sentences.
    notes: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """Return the fields as JSON types, after ``format`` and ``format_version``."""
        fields = dataclasses.asdict(self)
        fields["intervals"] = {name: list(pair) for name, pair in self.intervals.items()}
        fields["notes"] = list(self.notes)
        fields["missing_values"] = list(self.missing_values)
        # A reader of version 1 would replay any fit without its line of sight.
        version = 1 if self.model == "alpha-mu" else 2
        return {"format": "gr-alphamu fit", "format_version": version, **fields}

    def __str__(self) -> str:
        notes = [
            textwrap.fill(n, 88, initial_indent="- ", subsequent_indent="  ") for n in self.notes
        ]
        parts = (self._estimates(), self._comparison(), notes, self._rice_recipe(), self._recipe())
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
            "rice": ("k",),
            "alpha-kappa-mu": ("alpha", "kappa", "mu"),
        }
        width = max(10, *map(len, self.models))
        lines = [f"{'model':{width}}{'log-likelihood':>15}{'CDF error':>11}{'BIC - best':>12}"]
        for name, model in self.models.items():
            shape = ", ".join(f"{key} {model.parameters[key]:.4g}" for key in shown.get(name, ()))
            lines.append(
                f"{TITLES[name]:{width}}{model.log_likelihood:15.7g}{model.ks_distance:11.4f}"
                f"{model.delta_bic:12.4g}   {shape}".rstrip()
            )
        return lines

    def _line(self, values: dict[str, Any]) -> str:
        doppler = f"{values['doppler']:.4g}" if values.get("doppler") else "doppler"
        words = "alpha={alpha:.5g}, mu={mu:.5g}".format_map(values)
        words += f", doppler={doppler}, samp_rate=samp_rate"
        if _in_range(values["r_hat"]):
            words += f", r_hat={values['r_hat']:.5g}"
        for name in ("kappa", "los_doppler"):
            words += f", {name}={values[name]:.4g}" if values.get(name) else ""
        if self.spectrum != "jakes":
            words += f', spectrum="{self.spectrum}"'
        return f"alphamu.fading_channel_cc({words})"

    def _rice_recipe(self) -> list[str]:
        if self.best_model != "rice" or self.model == "rice":
            return []
        rice = self.models["rice"].parameters
        shape = {"alpha": 2, "mu": 1, "kappa": min(rice["k"], MAX_KAPPA)}
        return ["As Rice, which fits best:", self._line({**rice, **shape})]

    def _recipe(self) -> list[str]:
        lead = "For a flowgraph (at unit mean power, as r_hat is out of the blocks' range):"
        if _in_range(self.r_hat):
            lead = "For a flowgraph (leave out r_hat for unit mean power):"
        return [lead, self._line(vars(self))]


def _in_range(r_hat: float) -> bool:
    return RANGES["r_hat"][0] <= r_hat <= RANGES["r_hat"][1]
