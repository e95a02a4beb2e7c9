# SPDX-License-Identifier: GPL-3.0-or-later
"""The parameters of one fading process, checked as a whole."""

from __future__ import annotations

from dataclasses import dataclass

from ..parameters import (
    CHOICES,
    RANGES,
    check_between,
    check_choice,
    check_method,
    check_range,
    check_whole,
)


@dataclass
class Settings:
    """Raises on a bad value, and makes NumPy scalars plain."""

    alpha: float
    mu: float
    doppler: float
    samp_rate: float
    r_hat: float | None
    seed: int
    method: str
    phase: str
    mixture: str
    window: int
    spectrum: str

    def __post_init__(self) -> None:
        for name in ("alpha", "mu", "samp_rate"):
            setattr(self, name, check_range(name, getattr(self, name)))
        self.doppler = check_between("doppler", self.doppler, 0, self.samp_rate / 2)
        if self.r_hat is not None:
            self.r_hat = check_range("r_hat", self.r_hat)
        self.seed = check_whole("seed", self.seed, 0, 2**64 - 1)
        shortest, longest = RANGES["window"]
        self.window = check_whole("window", self.window, int(shortest), int(longest))
        for name in CHOICES:
            check_choice(name, getattr(self, name))
        check_method(self.method, self.mu)
