# SPDX-License-Identifier: GPL-3.0-or-later
"""The sequence of gains: the sample clock, and the ramp that follows a change."""

from __future__ import annotations

import numpy as np

from ._gaussians import Gaussians
from ._grid import GRID, Array
from ._maps import envelope
from ._process import Process
from ._settings import Settings

RAMP = 2048
FRAME = 4096


class Stream:
    """Gains by sample number. Whole frames are computed, so requests may cut anywhere."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.position = 0
        self._gaussians = Gaussians(settings.seed, settings.spectrum)
        self._process = Process(settings, self._gaussians)
        self._changed_at = 0
        self._changed_time = 0.0
        self._fading_out: list[tuple[float, Process, Settings]] = []
        self._ramp_end = -1
        self._frame_begin = 0
        self._frame = np.empty(0, np.complex64)

    def take(self, n: int) -> Array:
        """Return the next n gains."""
        out = np.empty(n, np.complex64)
        done = 0
        while done < n:
            if self.position >= self._frame_begin + len(self._frame):
                self._frame_begin = self.position - (self.position - self._changed_at) % FRAME
                self._frame = self._gains(self._frame_begin + np.arange(FRAME))
            piece = self._frame[self.position - self._frame_begin :][: n - done]
            out[done : done + len(piece)] = piece
            done += len(piece)
            self.position += len(piece)
        return out

    def change(self, new: Settings) -> None:
        """Go on from the next sample with other settings."""
        old = self.settings
        now = self.time_of(np.array([self.position]))
        if (new.alpha, new.mu, new.r_hat) != (old.alpha, old.mu, old.r_hat):
            share = max(0, self._ramp_end - self.position + 1) / RAMP
            voices = [(share * weight, p, s) for weight, p, s in self._fading_out]
            voices.append((1 - share, self._process, old))
            # Dropping a voice this faint is a smaller step than the ramp's own.
            self._fading_out = [voice for voice in voices if voice[0] > 0.1 / RAMP]
            self._ramp_end = self.position + RAMP - 1
        if new.mu != old.mu:
            reached = self._process.reference_time(now)
            self._process = Process(new, self._gaussians, (now[0], reached[0]))
        self.settings = new
        self._changed_at, self._changed_time = self.position, now[0]
        self._frame = self._frame[:0]

    def time_of(self, samples: Array) -> Array:
        """Return the channel's time at those sample numbers."""
        step = self.settings.doppler / self.settings.samp_rate * GRID
        t: Array = self._changed_time + (samples - self._changed_at) * step
        return t

    def _gains(self, samples: Array) -> Array:
        t = self.time_of(samples)
        r = _envelope(self._process, self.settings, t)
        if samples[0] < self._ramp_end:
            weights = [weight for weight, _, _ in self._fading_out]
            voices = [_envelope(process, old, t) for _, process, old in self._fading_out]
            share = np.maximum(0, self._ramp_end - samples) / RAMP
            r = share * np.average(voices, axis=0, weights=weights) + (1 - share) * r
        if self.settings.phase == "uniform":
            r = r * self._process.phasor(t)
        return r.astype(np.complex64)


def _envelope(process: Process, settings: Settings, t: Array) -> Array:
    return envelope(process.log_z(t), settings.alpha, settings.mu, settings.r_hat)
