# SPDX-License-Identifier: GPL-3.0-or-later
"""The verdict on a finished survey."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from .checks import MISMATCH, OK, TOO_SHORT, Check, run_checks
from .expected import Expected
from .survey import Survey

Verdict = Literal["match", "mismatch", "too_short"]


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
            return "mismatch"
        plan = self.survey.plan
        return "too_short" if plan.periods < plan.needed else "match"


def judge(survey: Survey) -> Outcome:
    """Check a survey. Of two reference processes that a seed may have drawn, take the closer."""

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
