# SPDX-License-Identifier: GPL-3.0-or-later
"""What `verify` returns."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from . import report
from .checks import MISMATCH, Check
from .outcome import Outcome, Verdict

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class VerifyResult:
    """True if the channel matched its theory. ``print`` gives the table of all the checks."""

    def __init__(self, outcome: Outcome) -> None:
        self._outcome = outcome

    @property
    def verdict(self) -> Verdict:
        """``"match"``, ``"mismatch"``, or ``"too_short"`` for a run too short to judge."""
        return self._outcome.verdict

    @property
    def checks(self) -> list[Check]:
        """Every check, including those that the run could not decide."""
        return list(self._outcome.checks)

    @property
    def failures(self) -> list[Check]:
        """The checks that found a mismatch."""
        return [check for check in self.checks if check.status == MISMATCH]

    @property
    def settings(self) -> dict[str, Any]:
        """The channel's keyword arguments, with the seed that was used."""
        return dict(self._outcome.survey.plan.settings)

    @property
    def periods(self) -> int:
        """The length of the run in Doppler periods."""
        return self._outcome.survey.plan.periods

    @property
    def summary(self) -> str:
        """The verdict in a sentence."""
        return report.verdict_line(self._outcome)

    def to_dict(self) -> dict[str, Any]:
        """Return what ``gr-alphamu verify --json`` writes."""
        return report.as_json(self._outcome)

    def plot(self) -> Figure:
        """Return a Matplotlib figure of the statistics."""
        from .plot import draw

        return draw(self._outcome)

    def __bool__(self) -> bool:
        return self.verdict == "match"

    def __str__(self) -> str:
        return report.as_text(self._outcome)

    def __repr__(self) -> str:
        failed = "; ".join(map(report.label, self.failures))
        return f"<VerifyResult {self.summary}{failed and ' '}{failed}>"
