# SPDX-License-Identifier: GPL-3.0-or-later
"""One verification, from the plan to the verdict."""

from __future__ import annotations

import enum
import math
from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..progress import Progress
from .checks import MISMATCH, OK, TOO_SHORT, TOO_SLOW, Check, run_checks
from .expected import Expected
from .flowgraph import Gains, channel_gains
from .plan import Plan
from .survey import Survey

Source = Callable[[dict[str, Any], int], Generator[Gains, None, None]]

_FULL_RATE_SAMPLES = 2**25
_FULL_RATE_PERIODS = 256


class Verdict(enum.Enum):
    """How a run ended."""

    MATCH = "match"
    MISMATCH = "mismatch"
    TOO_SHORT = "too_short"

    @property
    def exit_status(self) -> int:
        """The command's exit status. 2 is for errors."""
        return {"match": 0, "mismatch": 1, "too_short": 3}[self.value]


@dataclass(frozen=True)
class Outcome:
    """The measurements of a run, the model they were held against, and the checks."""

    survey: Survey
    expected: Expected
    checks: list[Check]

    @property
    def verdict(self) -> Verdict:
        """The verdict over all the checks."""
        if any(check.status == MISMATCH for check in self.checks):
            return Verdict.MISMATCH
        plan = self.survey.plan
        return Verdict.TOO_SHORT if plan.periods < plan.needed else Verdict.MATCH


def judge(survey: Survey) -> Outcome:
    """Check a survey. Of two references that a seed may have drawn, take the closer."""

    def distance(outcome: Outcome) -> tuple[int, float]:
        rates = [c for c in outcome.checks if c.statistic in ("lcr", "correlation")]
        return (
            sum(c.status == MISMATCH for c in outcome.checks),
            sum(
                ((c.measured - c.expected) / (c.high - c.low)) ** 2
                for c in rates
                if c.status in (OK, TOO_SHORT) and c.high > c.low
            ),
        )

    candidates = Expected.candidates(survey.plan.settings)
    return min((Outcome(survey, e, run_checks(survey, e)) for e in candidates), key=distance)


def _every_nth(source: Source, settings: dict[str, Any], count: int, step: int) -> Gains:
    kept, position = [], 0
    with closing(source(settings, (count - 1) * step + 1)) as chunks:
        for chunk in chunks:
            kept.append(chunk[-position % step :: step].copy())
            position += len(chunk)
    return np.concatenate(kept)


def _full_rate_check(survey: Survey, source: Source) -> Check:
    """Check that the block at the user's own rate passes through the measured gains."""
    plan, alpha, r_hat = survey.plan, survey.shape[0], survey.r_hat
    count = min(_FULL_RATE_SAMPLES // plan.thinning, int(_FULL_RATE_PERIODS * plan.per_period))
    periods = count / plan.per_period
    if periods < 0.1:
        return Check("full_rate", None, math.nan, 0, math.inf, 0, 0.02, False, TOO_SLOW)
    full, thinned = (
        # With the envelope as R^(alpha/2), one tolerance serves every alpha.
        (np.abs(gains.astype(complex)) / r_hat) ** (alpha / 2) * np.exp(1j * np.angle(gains))
        for gains in (
            _every_nth(source, plan.settings, count, plan.thinning),
            _every_nth(source, plan.measured_settings, count, 1),
        )
    )
    gap = float(np.quantile(np.abs(full - thinned), 0.9))
    return Check("full_rate", periods, gap, gap, gap, 0, 0.02, relative=False)


def verify(plan: Plan, source: Source = channel_gains) -> Outcome:
    """Run ``source(settings, samples)`` as planned, and judge its gains."""
    survey = Survey(plan)
    with Progress("measuring", plan.samples) as progress:
        with closing(source(plan.measured_settings, plan.samples)) as chunks:
            for chunk in chunks:
                survey.update(chunk)
                progress.advance(len(chunk))
        outcome = judge(survey)
        if plan.thinning > 1:
            outcome.checks.append(_full_rate_check(survey, source))
    return outcome
