# SPDX-License-Identifier: GPL-3.0-or-later
"""Everything that is measured on one stream of gains. Time is in Doppler periods."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ... import measure, theory
from .plan import Plan

#: The chance that a right channel fails any check of a run.
FALSE_ALARM = 1e-3
#: `FALSE_ALARM` is split evenly over this many checks, which no run exceeds.
MOST_CHECKS = 50

#: Levels, as the share of time that theory puts below each.
SHARES = np.array(
    [1e-5, 3e-5, 1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.25, 0.5, 0.75, 0.9, 0.97, 0.99, 0.999]
)
_LAGS_PER_PERIOD = 16
_LONGEST_LAG = 5
_SPECTRUM_RATE = 64
_SPECTRUM_PERIODS = 256


class Survey:
    """The accumulators of a run, each fed at no more than the rate that it needs."""

    def __init__(self, plan: Plan, confidence: float = 1 - FALSE_ALARM / MOST_CHECKS) -> None:
        self.plan = plan
        settings, rate = plan.settings, plan.per_period
        self.shape = (settings["alpha"], settings["mu"], settings["r_hat"])
        self.r_hat = settings["r_hat"] or float(theory.unit_power_r_hat(*self.shape[:2]))
        self._lag_step = max(1, int(rate / _LAGS_PER_PERIOD))
        self._spectrum_step = max(1, int(rate / _SPECTRUM_RATE))

        def pace(step: int) -> dict[str, Any]:
            return {"confidence": confidence, "memory": math.floor(plan.memory * rate / step)}

        lag_rate, spectrum_rate = rate / self._lag_step, rate / self._spectrum_step
        lags = np.arange(round(_LONGEST_LAG * lag_rate) + 1) / lag_rate
        segment = 2 ** int(math.log2(_SPECTRUM_PERIODS * spectrum_rate))
        slow = pace(self._lag_step)
        self.levels = measure.Levels(theory.ppf(SHARES, *self.shape), rate, **pace(1))
        self.power = measure.Moments(2.0, **slow)
        # The Nakagami m of R^(alpha/2) is mu.
        self.clusters = measure.Moments(**slow)
        self.correlation = measure.Autocorrelation(lags, lag_rate, **slow)
        self.phase_correlation = measure.Autocorrelation(lags, lag_rate, **slow)
        self.quadrants = measure.Levels(np.array([0.5, 1, 1.5]) * np.pi, **slow)
        self.spectrum = measure.Spectrum(spectrum_rate, segment, **pace(self._spectrum_step))
        self.off_axis = 0

    def update(self, gains: NDArray[np.complex64]) -> None:
        """Take in the next gains."""
        before = self.levels.count
        self.levels.update(np.abs(gains))
        self.spectrum.update(gains[-before % self._spectrum_step :: self._spectrum_step])
        sparse = gains[-before % self._lag_step :: self._lag_step].astype(np.complex128)
        envelope = np.abs(sparse)
        self.power.update(envelope)
        root = (envelope / self.r_hat) ** (self.shape[0] / 2)
        self.clusters.update(root)
        self.correlation.update(root**2)
        if self.plan.settings["phase"] == "none":
            self.off_axis += int(np.count_nonzero((gains.imag != 0) | (gains.real < 0)))
        else:
            angle = np.angle(sparse)
            self.quadrants.update(angle + np.pi)
            self.phase_correlation.update(np.cos(angle))
