# SPDX-License-Identifier: GPL-3.0-or-later
"""What theory expects of a channel's settings. Time is in Doppler periods."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from ... import measure, theory
from ...theory._arrays import Array


@dataclass(frozen=True)
class Expected:
    """The model that a method follows, on the one reference ``mu_ref`` if that is given."""

    settings: dict[str, Any]
    model: str
    mu_ref: float | None = None

    @classmethod
    def candidates(cls, settings: dict[str, Any]) -> list[Expected]:
        """The models that a right channel may follow: two if the seed picks a reference."""
        if settings["method"] in ("classical", "exact"):
            return [cls(settings, "classical")]
        mixed = cls(settings, "rm2")
        return mixed.parts() if settings["mixture"] == "once" else [mixed]

    def parts(self) -> list[Expected]:
        """The single-reference models that this one alternates between."""
        if self.model == "classical" or self.mu_ref is not None:
            return [self]
        p = theory.mixture_probability(self.settings["mu"])
        pairs = zip((p, 1 - p), theory.mixture_references(self.settings["mu"]), strict=True)
        return [Expected(self.settings, "rm2", float(mu_ref)) for weight, mu_ref in pairs if weight]

    @property
    def _how(self) -> dict[str, Any]:
        return {"model": self.model, "spectrum": self.settings["spectrum"], "mu_ref": self.mu_ref}

    def lcr(self, shares: Array) -> Array:
        """Crossing rate at the levels with these shares of the time below them."""
        # It does not depend on alpha, and with a large one no level underflows.
        mu = self.settings["mu"]
        return theory.lcr(theory.ppf(shares, 10, mu), 10, mu, **self._how)

    def afd(self, shares: Array) -> Array:
        """Fade duration of one stream at those levels."""
        return shares / self.lcr(shares)

    def resolved(self, shares: Array, per_period: float) -> np.ndarray:
        """Whether the sampling resolves the fades, and the gaps, of every reference."""
        fastest = np.max([part.lcr(shares) for part in self.parts()], axis=0)
        return np.minimum(shares, 1 - shares) / fastest * per_period >= measure.RESOLVED_SAMPLES

    def correlation(self, lags: Array) -> Array:
        """Correlation coefficient of R^alpha, which is the envelope at alpha = 1."""
        mu = self.settings["mu"]
        return (theory.acf(lags, 1, mu, 1, **self._how) - 1) * mu

    def phase_correlation(self, lags: Array) -> Array:
        """Correlation coefficient of the cosine of a complex Gaussian process's angle."""
        rho = theory.gaussian_acf(lags, spectrum=self.settings["spectrum"])
        return np.asarray(np.pi / 4 * rho * special.hyp2f1(0.5, 0.5, 2, rho**2))
