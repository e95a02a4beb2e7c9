# SPDX-License-Identifier: GPL-3.0-or-later
"""The level z and the phase: the stages that each method joins."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

import numpy as np

from ..theory import rms_doppler
from ._clock import Clock
from ._gaussians import Gaussians, Sight
from ._grid import CLOCK, GRID, SIGHT, Array, Settings, Signal, generator
from ._maps import ExactMap, envelope, inverse_map
from ._mixture import Mixture, draws_lower, lower_probability
from ._phase import ClusterPhase, pair_phase
from ._ranks import SlidingRanks, sorted_draws
from ._sight_phase import SLOW_FROM, SlowPhase, fit_pull, pulled


class Process:
    """The envelope and the phase as functions of the Gaussians' time s.

    ``gaussians_time`` gives that from the channel's time t.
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
        self._exact = exact
        self._pair_phase: Signal = partial(pair_phase, gaussians, self._sight)
        if settings["phase"] == "uniform" and mu > 1 and not lam:
            self._pair_phase = ClusterPhase(gaussians, mu, exact)
        self._sight_phase = lru_cache(maxsize=1)(self._fit_sight_phase)

    def envelope(self, settings: Settings, s: Array) -> Array:
        """Return the envelope under the alpha, r_hat and gain_db of ``settings``."""
        alpha, mu, r_hat, gain_db = (settings[k] for k in ("alpha", "mu", "r_hat", "gain_db"))
        if self._steady:
            return envelope(np.zeros_like(s), alpha, 1.0, r_hat or 1.0, 0.0, gain_db)
        return envelope(self._level(s), alpha, mu, r_hat, self._sight.power, gain_db)

    def phase(self, settings: Settings, t: Array, s: Array) -> Array:
        """Return the phase in radians under the alpha of ``settings``, given both times."""
        if self._settings["phase"] == "none":
            return np.zeros_like(t)
        if not self._sight.power:
            return self._pair_phase(s)
        about_sight = self._sight_phase(settings["alpha"])(t, s)
        return np.asarray(np.angle(self._sight.tone(t)) + about_sight)

    def _shares(self) -> dict[int, float]:
        """Return the share of the time for each number of Gaussians in the reference process."""
        settings = self._settings
        mu, mapped = settings["mu"], settings["method"] in ("rank", "inverse")
        # A line of sight is added to a pair, unless the method must keep mu = 1/2's one Gaussian.
        fewest = 2 if self._sight.power and mapped else 1
        lower, upper = (max(n, fewest) for n in (math.floor(2 * mu), math.ceil(2 * mu)))
        if lower == upper or not mapped:
            return {upper: 1}
        if settings["mixture"] == "once":
            return {lower if draws_lower(settings["seed"], mu) else upper: 1}
        return {lower: lower_probability(mu), upper: 1 - lower_probability(mu)}

    def _mapped_level(self) -> Signal:
        first, *others = map(self._branch, self._shares())
        seed, mu = self._settings["seed"], self._settings["mu"]
        return Mixture(first, others[0], seed, mu) if others else first

    def _branch(self, n: int) -> Signal:
        """Return the reference process of n Gaussians, mapped to log z."""
        mu, window, lam = self._settings["mu"], self._settings["window"], self._sight.power
        x = partial(self._gaussians.reference, n, sight=self._sight)
        if self._settings["method"] != "rank":
            return lambda t: inverse_map(n / 2, mu, x(t), lam)
        draws = partial(sorted_draws, self._settings["seed"], window * GRID)
        return SlidingRanks(x, n / 2, mu, window, draws, lam)

    def _fit_sight_phase(self, alpha: float) -> Callable[[Array, Array], Array]:
        """Return the phase against the line of sight's, as a function of t and s."""
        settings, sight = self._settings, self._sight
        if self._steady:
            return lambda t, s: np.zeros_like(t)
        mu, shares = settings["mu"], self._shares()
        pull: float | None = None
        if settings["phase"] == "rayleigh":
            pull = 0.0
        elif mu < SLOW_FROM and 1 not in shares:
            pull = fit_pull(alpha, mu, sight.power, shares, self._exact)
        if pull is not None:
            return lambda t, s: pulled(self._pair_phase(s) - np.angle(sight.tone(s)), pull)
        motion = sight.shift / float(rms_doppler(spectrum=settings["spectrum"]))
        slow = SlowPhase(self._gaussians, alpha, mu, sight.power, motion)
        return lambda t, s: slow(t)

    def __getstate__(self) -> tuple[Any, ...]:
        clock = self.gaussians_time
        return self._recipe, clock.place if isinstance(clock, Clock) else None

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        recipe, place = state
        Process.__init__(self, *recipe)
        if isinstance(self.gaussians_time, Clock):
            self.gaussians_time.place = place
