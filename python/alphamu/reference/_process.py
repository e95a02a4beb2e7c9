# SPDX-License-Identifier: GPL-3.0-or-later
"""The Gamma(mu) process z and the phase: the stages that each method joins."""

from __future__ import annotations

import math
from functools import partial

import numpy as np

from ._clock import Clock
from ._gaussians import Gaussians
from ._grid import CLOCK, GRID, Array, Signal, generator
from ._maps import ExactMap, inverse_map
from ._mixture import Mixture, draws_lower
from ._ranks import SlidingRanks, sorted_draws
from ._settings import Settings


class Process:
    """log z and the phase as functions of the channel's time.

    ``follow`` is (t, s) for a process that takes over from one whose reference had reached
    the time s at the channel's time t.
    """

    def __init__(
        self, settings: Settings, gaussians: Gaussians, follow: tuple[float, float] | None = None
    ) -> None:
        self._settings = settings
        self._gaussians = gaussians
        mu, seed = settings.mu, settings.seed
        lower, upper = math.floor(2 * mu), math.ceil(2 * mu)
        t, s = follow or (0.0, 0.0)
        self.reference_time: Signal = lambda times: times + (s - t)
        self._level: Signal

        if lower == upper:
            self._level = self._branch(upper)
        elif settings.method == "exact":
            exact = ExactMap(mu)
            if follow is None:  # z has its distribution at a t that is unrelated to s
                t = -64 * GRID * (1 + generator(seed, CLOCK).random())
            self.reference_time = Clock(lambda s: exact.rate(gaussians.reference(upper, s)), t, s)
            self._level = lambda s: exact.log_z(gaussians.reference(upper, s))
        elif settings.mixture == "once" or lower == 0:
            self._level = self._branch(lower if draws_lower(seed, mu) else upper)
        else:
            self._level = Mixture(self._branch(lower), self._branch(upper), seed, mu)

    def log_z(self, t: Array) -> Array:
        """Return the level."""
        return self._level(self.reference_time(t))

    def phasor(self, t: Array) -> Array:
        """Return exp(j phase), from the angle of the first Gaussian pair."""
        unit: Array = np.exp(1j * np.angle(self._gaussians.pair(0, self.reference_time(t))))
        return unit

    def _branch(self, n: int) -> Signal:
        """Return the reference of n Gaussians, mapped to log z."""
        settings = self._settings
        reference = partial(self._gaussians.reference, n)
        if settings.method != "rank":
            return lambda t: inverse_map(n / 2, settings.mu, reference(t))
        draws = partial(sorted_draws, settings.seed, settings.window * GRID)
        return SlidingRanks(reference, n / 2, settings.mu, settings.window, draws)
