# SPDX-License-Identifier: GPL-3.0-or-later
"""How long to run the channel, and at what rate to measure it."""

from __future__ import annotations

import math
import secrets
from dataclasses import dataclass
from typing import Any

from ...parameters import check_whole

SAMPLES_PER_PERIOD = 256
SHORTEST_RUN = 512
_USUAL_RUN = 2**17
_SHORTEST_JUDGED = 2**14
_MOST_SAMPLES = 10**12


@dataclass(frozen=True)
class Plan:
    """A run of ``periods`` Doppler periods, at every ``thinning``-th of the user's samples.

    The engine works on the channel's own clock, so a block with ``thinning`` times the Doppler
    gives just those samples, and far sooner. `verdict.verify` checks that it does.
    """

    settings: dict[str, Any]
    periods: int
    per_period: float
    thinning: int

    @classmethod
    def make(
        cls,
        settings: dict[str, Any],
        periods: int | None = None,
        samples_per_period: int = SAMPLES_PER_PERIOD,
    ) -> Plan:
        """Plan a run for checked channel settings, and draw the seed if there is none."""
        check_whole("--samples-per-period", samples_per_period, 2, 2**20)
        if settings["doppler"] == 0:
            raise ValueError("at doppler 0 the gain is one constant, which has no statistics")
        if settings["seed"] is None:
            settings = {**settings, "seed": secrets.randbits(64)}
        if periods is None:
            periods = max(_USUAL_RUN, 16 * _memory(settings))
        check_whole("--periods", periods, 1, _MOST_SAMPLES // samples_per_period)
        full_rate = min(settings["samp_rate"] / settings["doppler"], 1e30)
        thinning = max(1, math.floor(full_rate / samples_per_period + 1e-9))
        plan = cls(settings, periods, full_rate / thinning, thinning)
        if periods < SHORTEST_RUN:
            raise ValueError(
                f"--periods {periods} is too short to measure: a verdict needs {plan.needed}"
            )
        return plan

    @property
    def samples(self) -> int:
        """Samples to measure."""
        return math.ceil(self.periods * self.per_period)

    @property
    def memory(self) -> int:
        """Doppler periods over which the channel's statistics hang together."""
        return _memory(self.settings)

    @property
    def needed(self) -> int:
        """Doppler periods that a verdict needs."""
        return max(_SHORTEST_JUDGED, 16 * self.memory)

    @property
    def measured_settings(self) -> dict[str, Any]:
        """The settings of the block that is measured."""
        if self.thinning == 1:
            return self.settings
        return {**self.settings, "doppler": self.settings["samp_rate"] / self.per_period}


def _memory(settings: dict[str, Any]) -> int:
    # A rank block is matched to its own random draws. The mixture is redrawn much more often.
    return max(settings["window"], 128) if settings["method"] == "rank" else 128
