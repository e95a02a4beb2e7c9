# SPDX-License-Identifier: GPL-3.0-or-later
"""The constructor, getters and setters that the fader and the blocks have in common."""

from __future__ import annotations

import secrets
import threading
from dataclasses import replace
from typing import Any

from ._grid import Array
from ._settings import Settings
from ._stream import Stream

_LIVE = ("alpha", "mu", "doppler", "samp_rate", "r_hat")


class Controls:
    """Owns a stream. Any thread may call any method; a bad value changes nothing."""

    def __init__(
        self,
        alpha: float,
        mu: float,
        doppler: float,
        samp_rate: float = 1.0,
        *,
        r_hat: float | None = None,
        seed: int | None = 0,
        method: str = "rank",
        phase: str = "uniform",
        mixture: str = "stream",
        window: int = 2048,
        spectrum: str = "jakes",
    ) -> None:
        seed = secrets.randbits(64) if seed is None else seed
        options = (r_hat, seed, method, phase, mixture, window, spectrum)
        self._stream = Stream(Settings(alpha, mu, doppler, samp_rate, *options))
        self._lock = threading.Lock()
        super().__init__()

    def _take(self, n: int) -> Array:
        with self._lock:
            return self._stream.take(n)

    def update(self, **changes: Any) -> None:
        """Set any of alpha, mu, doppler, samp_rate and r_hat together."""
        for name in changes:
            if name not in _LIVE:
                raise TypeError(f"update() takes {', '.join(_LIVE)}, got {name!r}")
        with self._lock:
            settings = replace(self._stream.settings, **changes)
            if self._stream.position == 0:  # nothing has been heard, so nothing can jump
                self._stream = Stream(settings)
            elif settings != self._stream.settings:
                self._stream.change(settings)

    def alpha(self) -> float:
        """Return the nonlinearity alpha."""
        return self._stream.settings.alpha

    def set_alpha(self, alpha: float) -> None:
        """Set the nonlinearity alpha."""
        self.update(alpha=alpha)

    def mu(self) -> float:
        """Return the clustering mu."""
        return self._stream.settings.mu

    def set_mu(self, mu: float) -> None:
        """Set the clustering mu."""
        self.update(mu=mu)

    def doppler(self) -> float:
        """Return the maximum Doppler shift, in the unit of the sample rate."""
        return self._stream.settings.doppler

    def set_doppler(self, doppler: float) -> None:
        """Set the maximum Doppler shift, in the unit of the sample rate."""
        self.update(doppler=doppler)

    def samp_rate(self) -> float:
        """Return the sample rate."""
        return self._stream.settings.samp_rate

    def set_samp_rate(self, samp_rate: float) -> None:
        """Set the sample rate."""
        self.update(samp_rate=samp_rate)

    def r_hat(self) -> float | None:
        """Return r_hat, with ``None`` for unit mean power."""
        return self._stream.settings.r_hat

    def set_r_hat(self, r_hat: float | None) -> None:
        """Set r_hat, with ``None`` for unit mean power."""
        self.update(r_hat=r_hat)

    def seed(self) -> int:
        """Return the seed, given or drawn."""
        return self._stream.settings.seed

    def method(self) -> str:
        """Return the method."""
        return self._stream.settings.method

    def phase(self) -> str:
        """Return the phase setting."""
        return self._stream.settings.phase

    def mixture(self) -> str:
        """Return the mixture setting."""
        return self._stream.settings.mixture

    def window(self) -> int:
        """Return the length of a rank-matching block, in Doppler periods."""
        return self._stream.settings.window

    def spectrum(self) -> str:
        """Return the name of the Doppler spectrum."""
        return self._stream.settings.spectrum
