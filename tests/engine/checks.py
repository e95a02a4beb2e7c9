# SPDX-License-Identifier: GPL-3.0-or-later
"""Statistical checks of one stream, with tolerances from the number of independent events."""

from dataclasses import dataclass

import numpy as np
from gnuradio.alphamu import theory

PAPER = [(3.13532, 0.75), (2.3743, 1.25), (2.0, 1.75), (1.76638, 2.25), (1.60229, 2.75)]

SIGMAS = 4.0
"""A right generator fails one comparison in 16,000."""


def distribution_bound(outage):
    """The promised bound on the relative error of the time below a quantile."""
    return np.select([outage >= 0.1, outage >= 0.01], [0.02, 0.05], 0.15)


@dataclass
class Tally:
    """One stream's time below, and crossings of, the quantiles of (alpha, mu)."""

    alpha: float
    mu: float
    doppler: float
    model: str
    outages: np.ndarray
    samples: int
    below: np.ndarray
    crossings: np.ndarray
    power: float

    @classmethod
    def of(cls, fader, periods, outages, **claimed):
        """`claimed` replaces what the fader says of itself, to judge a wrong generator."""
        model = "rm2" if fader.method() in ("rank", "inverse") else "classical"
        said = {"alpha": fader.alpha(), "mu": fader.mu(), "doppler": fader.doppler()}
        said = {**said, "model": model, **claimed}
        outages = np.asarray(outages, float)
        levels = theory.ppf(outages, said["alpha"], said["mu"]).astype(np.float32)
        samples = int(periods / said["doppler"])
        below, crossings, power = np.zeros(len(levels)), np.zeros(len(levels)), 0.0
        r = fader.envelope(1)
        for done in range(0, samples, 1 << 16):
            r = np.concatenate([r[-1:], fader.envelope(min(1 << 16, samples - done))])
            power += float(np.dot(r[1:], r[1:]))
            for k, level in enumerate(levels):
                under = r < level
                below[k] += np.count_nonzero(under[1:])
                crossings[k] += np.count_nonzero(under[1:] > under[:-1])
        measured = {"below": below, "crossings": crossings, "power": power / samples}
        return cls(outages=outages, samples=samples, **measured, **said)

    @property
    def periods(self):
        return self.samples * self.doppler

    @property
    def fades(self):
        """The expected number of fades at each level."""
        levels = theory.ppf(self.outages, self.alpha, self.mu)
        return self.periods * theory.lcr(levels, self.alpha, self.mu, model=self.model)

    @property
    def _rarer(self):
        return np.minimum(self.outages, 1 - self.outages)

    @property
    def _variance(self):
        """Of the relative error of a sum over fades.

        Fades vary in length and come in groups, so two count as one independent event. Rank
        matching adds the scatter of 8 draws a period, followed out to 1 rank in 128.
        """
        draws = 8 * self.periods * np.maximum(self._rarer, 1 / 128)
        return 2 / self.fades + (1 / draws if self.model == "rm2" else 0)

    @property
    def time_error(self):
        return self.below / self.samples / self.outages - 1

    @property
    def time_tolerance(self):
        variance = self._variance + 1 / (self.samples * self._rarer)
        return SIGMAS * np.sqrt(variance) * self._rarer / self.outages

    @property
    def rate_error(self):
        return self.crossings / self.fades - 1

    @property
    def duration_error(self):
        return (1 + self.time_error) / (1 + self.rate_error) - 1

    @property
    def rate_tolerance(self):
        return SIGMAS * np.sqrt(self._variance)

    @property
    def resolved(self):
        """Where the stays on both sides of the level last ten samples or more."""
        return self._rarer * self.samples / self.fades >= 10

    @property
    def power_tolerance(self):
        """The power's variance is 1 / m, and a period holds one independent value."""
        return SIGMAS / np.sqrt(theory.nakagami_m(self.alpha, self.mu) * self.periods)

    def assert_distribution(self):
        np.testing.assert_array_less(np.abs(self.time_error), self.time_tolerance)
        assert abs(self.power - 1) < self.power_tolerance

    def assert_crossings(self):
        keep = self.resolved
        assert keep.any()
        np.testing.assert_array_less(np.abs(self.rate_error)[keep], self.rate_tolerance[keep])


def correlation(a, b, lags):
    """The mean of a[n + lag] conj(b[n]) for lags from 0 up."""
    a, b = (np.asarray(x, np.result_type(x, float)) for x in (a, b))
    n = len(a) - lags
    return np.array([np.vdot(b[:n], a[lag : lag + n]) for lag in range(lags)]) / n


def correlation_tolerance(periods):
    """For unit-power Jakes processes: the variance is 2 / T times the integral of J0^2.

    That integral grows as log(T) / (2 pi^2), and is under 1/2 for blocks of 512 periods.
    """
    return SIGMAS / np.sqrt(periods)
