# SPDX-License-Identifier: GPL-3.0-or-later
"""What these tests measure on a stream, and how far chance can move it."""

from dataclasses import dataclass

import numpy as np
from gnuradio.alphamu import theory
from scipy import stats

from ..engine.checks import SIGMAS, Tally

BATCHES = 50


def chance(batches):
    """How far the mean of independent batches, along the first axis, can be from the truth."""
    return SIGMAS * np.std(batches, axis=0, ddof=1) / np.sqrt(len(batches))


def spectral_line(gains, frequency):
    """The complex amplitude at one frequency, and the gains without that line."""
    tone = np.exp(2j * np.pi * frequency * np.arange(gains.size))
    amplitude = np.vdot(tone, gains) / gains.size
    return amplitude, gains - amplitude * tone


def quantiles(outages, alpha, mu, kappa):
    """Of the envelope at unit mean power, from SciPy alone."""
    z = stats.ncx2(2 * mu, 2 * kappa * mu) if kappa else stats.chi2(2 * mu)
    power = z.expect(lambda x: x ** (2 / alpha), lb=z.ppf(1e-12), ub=z.isf(1e-12))
    return z.ppf(outages) ** (1 / alpha) / np.sqrt(power)


@dataclass
class SightTally(Tally):
    """A tally against the alpha-kappa-mu distribution."""

    kappa: float = 0
    los_doppler: float = 0

    @classmethod
    def over(cls, envelopes, outages, method, **claimed):
        """`envelopes` are the consecutive pieces of one stream."""
        outages = np.asarray(outages, float)
        levels = quantiles(outages, claimed["alpha"], claimed["mu"], claimed["kappa"])
        counts, power, samples = np.zeros((2, len(levels))), 0.0, 0
        was_under = np.ones((len(levels), 1), bool)
        for r in envelopes:
            under = r < levels[:, None].astype(np.float32)
            entered = under > np.hstack([was_under, under[:, :-1]])
            counts += [[np.count_nonzero(row) for row in rows] for rows in (under, entered)]
            was_under, power, samples = under[:, -1:], power + float(r @ r), samples + r.size
        model = "rm2" if method in ("rank", "inverse") else "classical"
        measured = {"below": counts[0], "crossings": counts[1], "power": power / samples}
        return cls(model=model, outages=outages, samples=samples, **measured, **claimed)

    @property
    def fades(self):
        levels = quantiles(self.outages, self.alpha, self.mu, self.kappa)
        sight = {"kappa": self.kappa, "los_doppler": self.los_doppler}
        return self.periods * theory.lcr(levels, self.alpha, self.mu, model=self.model, **sight)

    @property
    def power_tolerance(self):
        """As without a line of sight, and 10^-4 for the engine's single-precision tables."""
        m = theory.nakagami_m(self.alpha, self.mu, kappa=self.kappa)
        return SIGMAS / np.sqrt(m * self.periods) + 1e-4
