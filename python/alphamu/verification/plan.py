# SPDX-License-Identifier: GPL-3.0-or-later
"""How long to run the channel, and at what rate to measure it."""

from __future__ import annotations

import math
import secrets
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ..parameters import RANGES, bind, check_keywords, check_range, check_whole, checked, taken_by

SAMPLES_PER_PERIOD = 256
SHORTEST_RUN = 512
_USUAL_RUN = 2**17
_SHORTEST_JUDGED = 2**14
_MOST_SAMPLES = 10**12

#: The parameters of a flat channel, less those that lay something else over the fading.
VERIFIED = [
    name
    for name in taken_by("fading_source_c")
    if name not in ("shadow_db", "shadow_periods", "track")
]


def settings_of(
    given: dict[str, Any], samples_per_period: int = SAMPLES_PER_PERIOD
) -> dict[str, Any]:
    """Return checked settings of a channel that has statistics, with a seed drawn if need be."""
    check_keywords("verify", given, VERIFIED)
    bound = bind("fading_source_c", (), {"doppler": None, **given})
    settings = {name: bound[name] for name in VERIFIED}
    per_period = check_whole("samples per period", samples_per_period, 2, 2**20)
    if settings["doppler"] is None:
        settings["doppler"] = check_range("samp_rate", settings["samp_rate"]) / per_period
    settings = checked(settings)
    if settings["doppler"] == 0:
        raise ValueError("at doppler 0 the gain is one constant, which has no statistics")
    if settings["kappa"] == math.inf:
        raise ValueError("at kappa inf the gain is one tone, which has no statistics")
    scale = (settings["r_hat"] or 1) * 10 ** (settings["gain_db"] / 20)
    low, high = RANGES["r_hat"]
    if not low <= scale <= high:
        raise ValueError(
            f"r_hat and gain_db together must scale the gain by {low:g} to {high:g}, "
            f"for float32 to hold its statistics, got {scale:.6g}"
        )
    if settings["seed"] is None:
        settings["seed"] = secrets.randbits(64)
    return settings


@dataclass(frozen=True)
class Plan:
    """A run of ``periods`` Doppler periods, at every ``thinning``-th of the user's samples.

    The engine works on the channel's own clock, so a block with ``thinning`` times the Doppler
    gives just those samples, and far sooner. `verify` checks that it does.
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
        """Plan a run for what `settings_of` gave."""
        if periods is None:
            periods = max(_USUAL_RUN, 16 * _memory(settings))
        periods = check_whole("periods", periods, 1, _MOST_SAMPLES // int(samples_per_period))
        full_rate = min(settings["samp_rate"] / settings["doppler"], 1e30)
        thinning = max(1, math.floor(full_rate / samples_per_period + 1e-9))
        plan = cls(settings, periods, full_rate / thinning, thinning)
        if periods < SHORTEST_RUN:
            raise ValueError(
                f"a run of {periods} periods is too short to measure: a verdict needs {plan.needed}"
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
        rate = self.settings["samp_rate"]
        turns = Fraction(self.settings["freq_offset"]) / Fraction(rate) * self.thinning
        aliased = float(turns - round(turns)) * rate
        return {**self.settings, "doppler": rate / self.per_period, "freq_offset": aliased}


def _memory(settings: dict[str, Any]) -> int:
    # A rank block is matched to its own random draws. The mixture is redrawn much more often.
    return max(settings["window"], 128) if settings["method"] == "rank" else 128
