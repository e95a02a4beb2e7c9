# SPDX-License-Identifier: GPL-3.0-or-later
"""Everything that is measured on one stream of gains. Time is in Doppler periods."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import measure, theory
from .phase_statistics import Scatter, Steps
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
# Just above the level at which the engine holds a gain, to keep it a normal float32.
_SMALLEST_LEVEL = 1e-34
# The rounding of a frequency offset's phase, in radians, with room to spare.
_OFFSET_ROUNDING = 1e-3


def _phase_kind(settings: dict[str, Any]) -> str:
    """What the phase follows: nothing, the line of sight, all the clusters, or the first pair."""
    if settings["phase"] == "none":
        return "none"
    if settings["kappa"]:
        return "sight"
    return "clusters" if settings["phase"] == "uniform" and settings["mu"] > 1 else "pair"


def _turned_back(gains: NDArray[Any], first: int, turns_per_sample: float) -> NDArray[Any]:
    turns = turns_per_sample * (first + np.arange(len(gains))) % 1
    return np.asarray(gains * np.exp(-2j * np.pi * turns))


class Survey:
    """The accumulators of a run, each fed at no more than the rate that it needs."""

    def __init__(self, plan: Plan, confidence: float = 1 - FALSE_ALARM / MOST_CHECKS) -> None:
        self.plan = plan
        settings, rate = plan.settings, plan.per_period
        alpha, mu, self.kappa = settings["alpha"], settings["mu"], settings["kappa"]
        gain = 10 ** (settings["gain_db"] / 20)
        unit = float(theory.unit_power_r_hat(alpha, mu, kappa=self.kappa))
        self.r_hat = (settings["r_hat"] or unit) * gain
        self.shape = (alpha, mu, self.r_hat)
        self.smallest_level = _SMALLEST_LEVEL * max(gain, 1)
        self.phase_kind = _phase_kind(settings)
        self._offset = plan.measured_settings["freq_offset"] / settings["samp_rate"]
        self._lag_step = max(1, int(rate / _LAGS_PER_PERIOD))
        self._spectrum_step = max(1, int(rate / _SPECTRUM_RATE))

        def pace(step: int) -> dict[str, Any]:
            return {"confidence": confidence, "memory": math.floor(plan.memory * rate / step)}

        lag_rate, spectrum_rate = rate / self._lag_step, rate / self._spectrum_step
        lags = np.arange(round(_LONGEST_LAG * lag_rate) + 1) / lag_rate
        segment = 2 ** int(math.log2(_SPECTRUM_PERIODS * spectrum_rate))
        slow = pace(self._lag_step)
        self.levels = measure.Levels(
            theory.ppf(SHARES, *self.shape, kappa=self.kappa), rate, **pace(1)
        )
        self.power = measure.Moments(2.0, **slow)
        # The Nakagami m of R^(alpha/2) is mu, without a line of sight.
        self.clusters = measure.Moments(**slow)
        self.correlation = measure.Autocorrelation(lags, lag_rate, **slow)
        self.phase_correlation = measure.Autocorrelation(lags, lag_rate, **slow)
        self.quadrants = measure.Levels(np.array([0.5, 1, 1.5]) * np.pi, **slow)
        self.spectrum = measure.Spectrum(spectrum_rate, segment, **pace(self._spectrum_step))
        self.steps = Steps(1 / spectrum_rate, **pace(self._spectrum_step))
        self.scatter = Scatter(**slow)
        self.off_axis = 0

    def update(self, gains: NDArray[Any]) -> None:
        """Take in the next gains, and take the frequency offset out of them."""
        before = self.levels.count
        self.levels.update(np.abs(gains))
        if self._offset:
            gains = _turned_back(gains, before, self._offset)
        dense = gains[-before % self._spectrum_step :: self._spectrum_step]
        self.spectrum.update(dense)
        sparse = gains[-before % self._lag_step :: self._lag_step].astype(np.complex128)
        envelope = np.abs(sparse)
        self.power.update(envelope)
        root = (envelope / self.r_hat) ** (self.shape[0] / 2)
        self.clusters.update(root)
        self.correlation.update(root**2)
        if self.phase_kind == "none":
            slack = _OFFSET_ROUNDING if self.plan.settings["freq_offset"] else 0
            self.off_axis += int(np.count_nonzero(np.abs(np.angle(gains)) > slack))
            return
        angle = np.angle(sparse)
        if self.phase_kind == "sight":
            turns = self.plan.settings["los_doppler"] * self._lag_step / self.plan.per_period
            # The default phase is judged by the gains' mean, and Rice's by the phasors'.
            uniform = self.plan.settings["phase"] == "uniform"
            judged = sparse / self.r_hat if uniform else np.exp(1j * angle)
            self.scatter.update(_turned_back(judged, self.scatter.count, turns))
            return
        self.quadrants.update(angle + np.pi)
        self.phase_correlation.update(np.cos(angle))
        if self.phase_kind == "clusters":
            # As it would be at alpha = 2, where the spread has a formula.
            scaled = dense.astype(np.complex128) / self.r_hat
            self.steps.update(
                scaled * np.maximum(np.abs(scaled), 1e-100) ** (self.shape[0] / 2 - 1)
            )
