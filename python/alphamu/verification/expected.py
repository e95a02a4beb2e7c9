# SPDX-License-Identifier: GPL-3.0-or-later
"""What theory expects of a channel's settings. Time is in Doppler periods."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from .. import measure, theory
from ..theory._arrays import Array
from ..theory._envelope import Envelope
from .phase_statistics import SWING


@dataclass(frozen=True)
class Expected:
    """The model that a method follows, on the one reference process ``mu_ref`` if given."""

    settings: dict[str, Any]
    model: str
    mu_ref: float | None = None

    @classmethod
    def candidates(cls, settings: dict[str, Any]) -> list[Expected]:
        """The models that a right channel may follow: two if the seed picks one."""
        if settings["method"] in ("classical", "exact"):
            return [cls(settings, "classical")]
        mixed = cls(settings, "rm2")
        return mixed.parts() if settings["mixture"] == "once" else [mixed]

    def parts(self) -> list[Expected]:
        """The models of one reference process that this one alternates between."""
        if self.model == "classical" or self.mu_ref is not None:
            return [self]
        mu, kappa = self.settings["mu"], self.settings["kappa"]
        p = theory.mixture_probability(mu, kappa=kappa)
        pairs = zip((p, 1 - p), theory.mixture_references(mu, kappa=kappa), strict=True)
        return [Expected(self.settings, "rm2", float(mu_ref)) for weight, mu_ref in pairs if weight]

    @property
    def _how(self) -> dict[str, Any]:
        return {"model": self.model, "spectrum": self.settings["spectrum"], "mu_ref": self.mu_ref}

    @property
    def _shift(self) -> float:
        """The line of sight's, as the envelope sees it. A lone Gaussian has no quadrature."""
        lone = self.model == "classical" and self.settings["mu"] < 1
        return 0.0 if lone else float(self.settings["los_doppler"])

    @property
    def clocked(self) -> bool:
        """Whether the exact method's clock runs the phase, whose distribution it then bends."""
        return self.settings["method"] == "exact" and (2 * self.settings["mu"]) % 1 != 0

    @property
    def has_correlation(self) -> bool:
        """Whether `correlation` holds: with a line of sight, only for a nearly straight map."""
        mu = self.settings["mu"]
        return not self.settings["kappa"] or mu >= 1 or (mu == 0.5 and self.model == "classical")

    def lcr(self, shares: Array) -> Array:
        """Crossing rate at the levels with these shares of the time below them."""
        # It does not depend on alpha, and with a large one no level underflows.
        mu, kappa = self.settings["mu"], self.settings["kappa"]
        levels = theory.ppf(shares, 10, mu, kappa=kappa)
        return theory.lcr(levels, 10, mu, kappa=kappa, los_doppler=self._shift, **self._how)

    def afd(self, shares: Array) -> Array:
        """Fade duration of one stream at those levels."""
        return shares / self.lcr(shares)

    def resolved(self, shares: Array, per_period: float) -> np.ndarray:
        """Whether the sampling resolves the fades, and the gaps, of every reference process."""
        fastest = np.max([part.lcr(shares) for part in self.parts()], axis=0)
        return np.minimum(shares, 1 - shares) / fastest * per_period >= measure.RESOLVED_SAMPLES

    def correlation(self, lags: Array) -> Array:
        """Correlation coefficient of R^alpha, which is the envelope at alpha = 1."""
        mu, kappa = self.settings["mu"], self.settings["kappa"]
        if not kappa:
            return (theory.acf(lags, 1, mu, 1, **self._how) - 1) * mu
        rho = theory.gaussian_acf(lags, spectrum=self.settings["spectrum"])
        scattered, beat = self.mu_ref or mu, 2 * kappa * mu
        turned = np.cos(2 * np.pi * self._shift * lags)
        return np.asarray(rho * (scattered * rho + beat * turned) / (scattered + beat))

    def phase_correlation(self, lags: Array) -> Array:
        """Correlation coefficient of the cosine of a complex Gaussian process's angle."""
        rho = theory.gaussian_acf(lags, spectrum=self.settings["spectrum"])
        return np.asarray(np.pi / 4 * rho * special.hyp2f1(0.5, 0.5, 2, rho**2))

    def rayleigh_swings(self, step: float) -> float:
        """Share of that angle's changes over ``step`` that are swings."""
        rho = float(theory.gaussian_acf(step, spectrum=self.settings["spectrum"]))
        c = rho * math.cos(SWING)
        return 1 - (SWING + rho * math.sin(SWING) * math.acos(-c) / math.sqrt(1 - c * c)) / math.pi

    def sight_share(self) -> float:
        """The line of sight's share of the power, which cannot exceed E[R]^2 / E[R^2]."""
        alpha, mu, kappa = (self.settings[name] for name in ("alpha", "mu", "kappa"))
        log_moments = Envelope(alpha, mu, 1, kappa).log_z_moment(np.array([1, 2]))
        return float(min(kappa / (1 + kappa), math.exp(log_moments @ [2, -1])))

    def circular_variance(self) -> float:
        """Of the first pair's phase about the line of sight's, which is Rice's."""
        k = self.settings["kappa"] * self.settings["mu"]
        return float(1 - math.sqrt(math.pi * k) / 2 * (special.i0e(k / 2) + special.i1e(k / 2)))
