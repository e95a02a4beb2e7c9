# SPDX-License-Identifier: GPL-3.0-or-later
"""Holding measurements against theory.

A check fails when its whole confidence interval lies outside the tolerance around the expected
value. The tolerances are the accuracy that the channel promises.
"""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .. import measure, theory
from ..theory._envelope import Envelope
from .expected import Expected
from .survey import SHARES, Survey

OK, MISMATCH = "ok", "mismatch"
TOO_SHORT = "run too short"
FEW_FADES = "too few fades"
UNRESOLVED = "unresolved"
UNDERFLOW = "below float32"
HEAVY_TAIL = "tail too heavy"
TOO_SLOW = "too slow"
NO_FORMULA = "no formula"

_CHECKED_SHARES = (1e-4, 1e-3, 0.01, 0.1, 0.5, 0.9, 0.99, 0.999)
_CHECKED_LAGS = (0.125, 0.25, 0.375, 0.625, 1.0, 2.0, 5.0)
_FEWEST_FADES = 100
# From each mu up, the most swings that the phase may have, over those of Rayleigh's.
_MOST_SWINGS = ((2.0, 1 / 43), (1.3, 1 / 4.3), (1.0, 1.0))


@dataclass(frozen=True)
class Check:
    """One statistic, at the share of time or the lag ``at``. ``skipped`` says why not judged."""

    statistic: str
    at: float | None
    measured: float
    low: float
    high: float
    expected: float
    tolerance: float
    relative: bool = True
    skipped: str | None = None

    @property
    def status(self) -> str:
        """`OK`, `MISMATCH` or the reason for neither."""
        if self.skipped:
            return self.skipped
        slack = self.tolerance * (self.expected if self.relative else 1)
        # An interval reaches 0 if the events are absent or bunched, where many were expected.
        empty = self.relative and self.low <= 0
        low, high = (self.measured, self.measured) if empty else (self.low, self.high)
        return OK if low - slack <= self.expected <= high + slack else MISMATCH


def _entry(estimate: measure.Estimate, index: int = 0) -> tuple[float, float, float]:
    value, low, high = (np.ravel(a)[index] for a in (estimate.value, estimate.low, estimate.high))
    return float(value), float(low), float(high)


def _share_tolerance(tail: float) -> float:
    return 0.02 if tail > 0.05 else 0.05 if tail > 0.005 else 0.15


def level_obstacles(survey: Survey, expected: Expected) -> list[tuple[str | None, str | None]]:
    """For each of `SHARES`, what keeps its distribution and its crossings from being judged."""
    plan = survey.plan
    tails = np.minimum(SHARES, 1 - SHARES)
    fades = np.minimum(expected.lcr(SHARES) * plan.periods, tails * plan.samples)
    resolved = expected.resolved(SHARES, plan.per_period)
    obstacles = []
    for level, count, sharp in zip(survey.levels.levels, fades, resolved, strict=True):
        both = (
            UNDERFLOW
            if level < survey.smallest_level
            else FEW_FADES
            if count < _FEWEST_FADES
            else None
        )
        obstacles.append((both, both or (None if sharp else UNRESOLVED)))
    return obstacles


def _level_checks(survey: Survey, expected: Expected) -> Iterator[Check]:
    levels = survey.levels
    obstacles = level_obstacles(survey, expected)
    chosen = [(i, float(share)) for i, share in enumerate(SHARES) if share in _CHECKED_SHARES]
    below, above = levels.cdf(), levels.sf()
    for i, share in chosen:
        name, side, tail = ("cdf", below, share) if share <= 0.5 else ("sf", above, 1 - share)
        tolerance = _share_tolerance(tail)
        yield Check(name, share, *_entry(side, i), tail, tolerance, skipped=obstacles[i][0])

    exact = survey.plan.settings["method"] == "exact"
    for name, estimate, theoretical in (
        ("lcr", levels.lcr(), expected.lcr(SHARES)),
        ("afd", levels.afd(), expected.afd(SHARES)),
    ):
        for i, share in chosen:
            if exact:
                tolerance = 0.03 if 0.01 <= share <= 0.99 else 0.10
            else:
                tolerance = 0.05 + (_share_tolerance(share) if name == "afd" else 0)
            value = float(theoretical[i])
            yield Check(name, share, *_entry(estimate, i), value, tolerance, True, obstacles[i][1])


def _power_obstacle(survey: Survey) -> str | None:
    """An interval for the mean power holds only once the skewness has averaged out."""
    alpha, mu, _ = survey.shape
    log_moments = Envelope(alpha, mu, 1, survey.kappa).log_z_moment(np.array([4, 6]))
    skewness = math.exp(log_moments @ [-1.5, 1]) / math.sqrt(survey.plan.periods)
    return HEAVY_TAIL if skewness > 0.1 else None


def _moment_checks(survey: Survey) -> Iterator[Check]:
    alpha, mu, _ = survey.shape
    power = float(theory.moment(2, *survey.shape, kappa=survey.kappa))
    skipped = _power_obstacle(survey)
    yield Check("mean_power", None, *_entry(survey.power.moment()), power, 0.01, True, skipped)
    lost = math.log(survey.smallest_level / survey.r_hat) * alpha > math.log(1e-3)
    name, skipped = "nakagami_m" if survey.kappa else "mu", UNDERFLOW if lost else None
    m = mu * (1 + survey.kappa) ** 2 / (1 + 2 * survey.kappa)
    yield Check(name, None, *_entry(survey.clusters.nakagami_m()), m, 0.02, True, skipped)


def _lag_checks(
    name: str, correlation: measure.Autocorrelation, theoretical: np.ndarray, tolerance: float
) -> Iterator[Check]:
    estimate, lags = correlation.coefficient(), correlation.lags
    for i in sorted({max(1, int(np.argmin(np.abs(lags - lag)))) for lag in _CHECKED_LAGS}):
        value = float(theoretical[i])
        yield Check(name, float(lags[i]), *_entry(estimate, i), value, tolerance, relative=False)


def _pair_phase_checks(survey: Survey, expected: Expected) -> Iterator[Check]:
    if not expected.clocked:
        theoretical = expected.phase_correlation(survey.phase_correlation.lags)
        yield from _lag_checks("phase_correlation", survey.phase_correlation, theoretical, 0.02)
    if survey.shape[:2] == (2, 1):
        spread = float(theory.rms_doppler(spectrum=survey.plan.settings["spectrum"]))
        skipped = UNRESOLVED if survey.plan.per_period < 8 else None
        measured = _entry(survey.spectrum.rms_doppler())
        yield Check("rms_doppler", None, *measured, spread, 0.03, True, skipped)


def _cluster_phase_checks(survey: Survey, expected: Expected) -> Iterator[Check]:
    mu, steps, rate = survey.shape[1], survey.steps, survey.plan.per_period
    spread = float(theory.rms_doppler(spectrum=survey.plan.settings["spectrum"])) / math.sqrt(mu)
    # A difference over 1/16 period reads the slope low by about 1%.
    skipped = UNRESOLVED if rate < 16 else None
    yield Check("phase_spread", None, *_entry(steps.rms_doppler()), spread, 0.05, True, skipped)
    most = next(ratio for lowest, ratio in _MOST_SWINGS if mu >= lowest)
    most *= expected.rayleigh_swings(steps.step)
    skipped = UNRESOLVED if rate < 63.999 else None
    yield Check("phase_swings", steps.step, *_entry(steps.swings()), 0, most, False, skipped)


def _phase_checks(survey: Survey, expected: Expected) -> Iterator[Check]:
    if survey.phase_kind == "none":
        count = float(survey.off_axis)
        yield Check("off_axis", None, count, count, count, 0, 0, relative=False)
    elif survey.phase_kind == "sight" and survey.plan.settings["phase"] == "uniform":
        measured, skipped = _entry(survey.scatter.share()), _power_obstacle(survey)
        yield Check("los_share", None, *measured, expected.sight_share(), 0.03, False, skipped)
    elif survey.phase_kind == "sight":
        measured = _entry(survey.scatter.circular_variance())
        skipped = NO_FORMULA if expected.clocked else None
        yield Check(
            "phase_scatter", None, *measured, expected.circular_variance(), 0.02, True, skipped
        )
    else:
        quadrants = survey.quadrants.cdf()
        for i in range(3):
            yield Check("phase_cdf", 90.0 * (i - 1), *_entry(quadrants, i), (i + 1) / 4, 0.01)
        motion = _pair_phase_checks if survey.phase_kind == "pair" else _cluster_phase_checks
        yield from motion(survey, expected)


def run_checks(survey: Survey, expected: Expected) -> list[Check]:
    """Every statistical check of a finished survey."""
    plan = survey.plan
    tolerance = 0.04 if plan.settings["method"] == "exact" else 0.02
    theoretical = expected.correlation(survey.correlation.lags)
    correlations = _lag_checks("correlation", survey.correlation, theoretical, tolerance)
    if not expected.has_correlation:
        correlations = (
            dataclasses.replace(c, expected=math.nan, skipped=NO_FORMULA) for c in correlations
        )
    checks = [
        *_moment_checks(survey),
        *_level_checks(survey, expected),
        *correlations,
        *_phase_checks(survey, expected),
    ]
    if plan.periods < plan.needed:
        return [dataclasses.replace(check, skipped=TOO_SHORT) for check in checks]
    return checks
