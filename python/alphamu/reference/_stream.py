# SPDX-License-Identifier: GPL-3.0-or-later
"""The sequence of gains: the sample clock, the offsets, and what follows a change."""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from ._gaussians import Gaussians
from ._grid import GRID, Array, Settings
from ._process import Process
from ._shadowing import shadowing
from ._track import Follower

RAMP = 2048
"""Samples over which the envelope goes from the old settings' to the new."""
PHASE_RAMP = 16 * GRID
"""Grid points over which a new process's phase sheds the turn that made it continuous."""
LONGEST_PHASE_RAMP = 10**6
"""Samples within which it does so with a line of sight, even if the fading stands still."""
FRAME = 4096


class Stream:
    """Gains by sample number. Whole frames are computed, so requests may cut anywhere."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.position = 0
        self._gaussians = Gaussians(settings["seed"], settings["spectrum"])
        self._process = Process(settings, self._gaussians)
        self._changed_at = 0
        self._changed_time = 0.0
        self._changed_turns = 0.0
        self._fading_out: list[tuple[float, Process, Settings]] = []
        self._ramp_end = -1
        self._turn = 0.0
        self._turned_at = 0, 0.0
        self._follower = settings["track"] and Follower(settings["track"])
        self._track_sample, self._track_seconds = 0, 0.0
        self._frame_begin = 0
        self._frame = np.empty(0, np.complex64)

    def take(self, n: int, step: int = 1) -> Array:
        """Return n gains that are ``step`` samples apart, and move on by as many steps."""
        out = np.empty(n, np.complex64)
        done = 0
        while done < n:
            if self.position >= self._frame_begin + len(self._frame):
                self._frame_begin = self.position - (self.position - self._changed_at) % FRAME
                self._frame = self._gains(self._frame_begin)
            piece = self._frame[self.position - self._frame_begin :: step][: n - done]
            out[done : done + len(piece)] = piece
            done += len(piece)
            self.position += len(piece) * step
        return out

    def change(self, new: Settings, *, new_track: bool) -> None:
        """Go on from the next sample with other settings. A new track starts at its time 0."""
        old = self.settings
        changed = {name for name in new if new[name] != old[name]}
        if changed <= {"noise_db"} and not new_track:
            self.settings = new
            return
        if new_track:
            self._follower = new["track"] and Follower(new["track"])
            self._track_sample, self._track_seconds = self.position, 0.0
        elif "samp_rate" in changed:
            self._track_seconds += (self.position - self._track_sample) / old["samp_rate"]
            self._track_sample = self.position
        now = self.time_of(np.array([self.position]))
        if changed & {"alpha", "mu", "kappa", "r_hat", "gain_db", "shadow_db"}:
            share = max(0, self._ramp_end - self.position + 1) / RAMP
            earlier = [(share * weight, p, s) for weight, p, s in self._fading_out]
            earlier.append((1 - share, self._process, old))
            # Dropping an envelope of so little weight is a smaller step than the ramp's own.
            self._fading_out = [entry for entry in earlier if entry[0] > 0.1 / RAMP]
            self._ramp_end = self.position + RAMP - 1
        if changed & {"mu", "kappa"} or ("alpha" in changed and new["kappa"]):
            reached = self._process.gaussians_time(now)
            phase = self._phase(np.array([self.position]), now, reached)
            if changed & {"mu", "kappa"}:
                self._process = Process(new, self._gaussians, (now[0], reached[0]))
            self._turn = np.angle(np.exp(1j * (phase - self._process.phase(new, now, reached))))[0]
            self._turned_at = self.position, now[0]
        self._changed_turns = self._offset_turns(self.position)
        self.settings = new
        self._changed_at, self._changed_time = self.position, now[0]
        self._frame = self._frame[:0]

    def time_of(self, samples: Array) -> Array:
        """Return the channel's time at those sample numbers."""
        step = self.settings["doppler"] / self.settings["samp_rate"] * GRID
        t: Array = self._changed_time + (samples - self._changed_at) * step
        return t

    def _offset_turns(self, sample: int) -> float:
        """Return the frequency offset's phase, from fractions, which no length of run rounds."""
        step = Fraction(self.settings["freq_offset"]) / Fraction(self.settings["samp_rate"])
        return (self._changed_turns + float(step * (sample - self._changed_at) % 1)) % 1

    def _phase(self, samples: Array, t: Array, s: Array) -> Array:
        sample, time = self._turned_at
        shed = (t - time) / PHASE_RAMP
        if self.settings["kappa"]:
            shed = shed + (samples - sample) / LONGEST_PHASE_RAMP
        left = np.clip(1 - shed, 0, 1)
        phase: Array = self._process.phase(self.settings, t, s) + left * self._turn
        return phase

    def _gains(self, first: int) -> Array:
        samples = first + np.arange(FRAME)
        t = self.time_of(samples)
        s = self._process.gaussians_time(t)
        r = self._process.envelope(self.settings, s) * shadowing(self.settings, t)
        if first < self._ramp_end:
            weights = [weight for weight, _, _ in self._fading_out]
            earlier = [
                p.envelope(old, p.gaussians_time(t)) * shadowing(old, t)
                for _, p, old in self._fading_out
            ]
            share = np.maximum(0, self._ramp_end - samples) / RAMP
            r = share * np.average(earlier, axis=0, weights=weights) + (1 - share) * r
        step = self.settings["freq_offset"] / self.settings["samp_rate"]
        turns = self._offset_turns(first) + step * np.arange(FRAME)
        gains: Array = r * np.exp(1j * (self._phase(samples, t, s) + 2 * np.pi * turns))
        if self._follower:
            seconds = (samples - self._track_sample) / self.settings["samp_rate"]
            gains = gains * self._follower.factor(self._track_seconds + seconds)
        return gains.astype(np.complex64)
