# SPDX-License-Identifier: GPL-3.0-or-later
"""The named delay profiles in ``profiles.json``, with the figures that describe them."""

from __future__ import annotations

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np


@dataclass(frozen=True)
class Profile:
    """One row of the file. The line of sight, if any, is the first path's."""

    name: str
    source: str
    #: Of the delays: "ns", "ms", or "spread" for multiples of ``delay_spread``.
    unit: str
    delays: list[float]
    scattered_db: list[float]
    los_db: float | None = None
    los_doppler: float = 0.0
    #: An HF profile's Doppler spread in hertz, which is 2 sigma of a Gaussian spectrum.
    doppler: float | None = None

    @property
    def settings(self) -> dict[str, float | str]:
        """The parameters that an HF profile brings beside its paths."""
        return {"doppler": self.doppler, "spectrum": "gaussian"} if self.doppler else {}

    @property
    def k_db(self) -> float | None:
        """The first path's line of sight over its scattered power."""
        return None if self.los_db is None else self.los_db - self.scattered_db[0]

    @property
    def powers_db(self) -> np.ndarray:
        """Each path's whole power."""
        powers = 10 ** (np.array(self.scattered_db) / 10)
        powers[0] += 0 if self.los_db is None else 10 ** (self.los_db / 10)
        return 10 * np.log10(powers)

    @property
    def rms_delay(self) -> float:
        """The RMS delay spread, in ``unit``."""
        return float(np.sqrt(np.cov(self.delays, aweights=10 ** (self.powers_db / 10), ddof=0)))


@cache
def all_profiles() -> tuple[Profile, ...]:
    """Return every profile, in the file's order."""
    rows = json.loads((Path(__file__).parents[1] / "profiles.json").read_text(encoding="utf-8"))
    return tuple(Profile(**row) for row in rows)


def find_profile(name: str) -> Profile:
    """Look a profile up, in any letter case."""
    for profile in all_profiles():
        if profile.name.upper() == name.upper():
            return profile
    names = ", ".join(profile.name for profile in all_profiles())
    raise ValueError(f"profile must be one of {names}, got {name!r:.60}")
