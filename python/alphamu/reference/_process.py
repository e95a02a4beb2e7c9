# SPDX-License-Identifier: GPL-3.0-or-later
"""The level z and the phase: the stages that each method joins."""

from __future__ import annotations

import math
from functools import partial
from typing import Any

import numpy as np

from ._clock import Clock
from ._gaussians import Gaussians, Sight
from ._grid import CLOCK, GRID, SIGHT, Array, Settings, Signal, generator
from ._maps import ExactMap, envelope, inverse_map
from ._mixture import Mixture, draws_lower
from ._phase import ClusterPhase, pair_phase, steadying_factor
from ._ranks import SlidingRanks, sorted_draws


class Process:
    """The envelope and the phase as functions of the Gaussians' time s.

    ``gaussians_time`` gives that from the channel's time t, and ``phase`` is in radians.
    ``follow`` is (t, s) for a process that takes over from one whose Gaussians had reached
    the time s at the channel's time t.
    """

    def __init__(
        self, settings: Settings, gaussians: Gaussians, follow: tuple[float, float] | None = None
    ) -> None:
        self._recipe = (settings, gaussians, follow)
        self._settings = settings
        self._gaussians = gaussians
        mu, seed = settings["mu"], settings["seed"]
        self._steady = settings["kappa"] == math.inf
        lam = 1.0 if self._steady else settings["kappa"] * mu
        self._sight = Sight(lam, settings["los_doppler"], generator(seed, SIGHT).random())

        t, s = follow or (0.0, 0.0)
        self.gaussians_time: Signal = lambda times: times + (s - t)
        exact = None
        if settings["method"] == "exact" and (2 * mu) % 1 and not self._steady:
            exact = ExactMap(mu, lam)
            x = partial(gaussians.reference, math.ceil(2 * mu), sight=self._sight)
            # z has its distribution at a t that is unrelated to s.
            start = t if follow else -64 * GRID * (1 + generator(seed, CLOCK).random())
            self.gaussians_time = Clock(lambda s: exact.rate(x(s)), start, s)
            self._level: Signal = lambda s: exact.log_z(x(s))
        else:
            self._level = self._mapped_level()
        self.phase = self._chosen_phase(exact)

    def envelope(self, settings: Settings, s: Array) -> Array:
        """Return the envelope under the alpha, r_hat and gain_db of ``settings``."""
        alpha, mu, r_hat, gain_db = (settings[k] for k in ("alpha", "mu", "r_hat", "gain_db"))
        if self._steady:
            return envelope(np.zeros_like(s), alpha, 1.0, r_hat or 1.0, 0.0, gain_db)
        return envelope(self._level(s), alpha, mu, r_hat, self._sight.power, gain_db)

    def _mapped_level(self) -> Signal:
        settings = self._settings
        mu, seed = settings["mu"], settings["seed"]
        # A line of sight is added to a pair, unless the method must keep mu = 1/2's one Gaussian.
        fewest = 2 if self._sight.power and settings["method"] in ("rank", "inverse") else 1
        lower, upper = (max(n, fewest) for n in (math.floor(2 * mu), math.ceil(2 * mu)))
        if lower == upper:
            return self._branch(upper)
        if settings["mixture"] == "once":
            return self._branch(lower if draws_lower(seed, mu) else upper)
        return Mixture(self._branch(lower), self._branch(upper), seed, mu)

    def _branch(self, n: int) -> Signal:
        """Return the reference process of n Gaussians, mapped to log z."""
        mu, window, lam = self._settings["mu"], self._settings["window"], self._sight.power
        x = partial(self._gaussians.reference, n, sight=self._sight)
        if self._settings["method"] != "rank":
            return lambda t: inverse_map(n / 2, mu, x(t), lam)
        draws = partial(sorted_draws, self._settings["seed"], window * GRID)
        return SlidingRanks(x, n / 2, mu, window, draws, lam)

    def _chosen_phase(self, exact: ExactMap | None) -> Signal:
        kind, mu, sight = self._settings["phase"], self._settings["mu"], self._sight
        if kind == "none":
            return np.zeros_like
        if self._steady:
            return lambda t: np.angle(sight.tone(t))
        if kind == "uniform" and mu > 1:
            if not sight.power:
                return ClusterPhase(self._gaussians, mu, exact)
            sight = sight._replace(power=sight.power + steadying_factor(mu))
        return partial(pair_phase, self._gaussians, sight)

    def __getstate__(self) -> tuple[Any, ...]:
        clock = self.gaussians_time
        return self._recipe, clock.place if isinstance(clock, Clock) else None

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        recipe, place = state
        Process.__init__(self, *recipe)
        if isinstance(self.gaussians_time, Clock):
            self.gaussians_time.place = place
