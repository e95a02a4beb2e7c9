# SPDX-License-Identifier: GPL-3.0-or-later
"""What a track means, worked out one instant at a time in exact fractions."""

import bisect
import math
from fractions import Fraction

import numpy as np
from gnuradio import alphamu
from hypothesis import strategies as st

# The gains are 32-bit floats that have been through a few products and a sine.
CLOSE = 5e-6


def exact(values):
    return np.vectorize(Fraction, otypes=[object])(values)


class Plain:
    """A track's values at a time that is given as a fraction."""

    def __init__(self, track):
        self.track = track
        self.time = list(exact(track.time))
        self.period = self.time[-1] - self.time[0]
        if track.freq_offset is not None:
            self.hertz = exact(track.freq_offset)
            self.areas = [0 * self.hertz[0]]
            for row in range(1, len(self.time)):
                mean = (self.hertz[row - 1] + self.hertz[row]) / 2
                self.areas.append(self.areas[-1] + mean * (self.time[row] - self.time[row - 1]))

    def place(self, t):
        """The laps completed, the time within the lap, the rows around it, and its share."""
        laps = math.floor((t - self.time[0]) / self.period) if self.track.repeat else 0
        t -= laps * self.period
        after = bisect.bisect_right(self.time, t)
        a, b = max(after - 1, 0), min(after, len(self.time) - 1)
        return laps, t, a, b, (t - self.time[a]) / (self.time[b] - self.time[a]) if a < b else 0

    def line(self, values, t):
        *_, a, b, share = self.place(t)
        return (1 - float(share)) * values[a] + float(share) * values[b]

    def area(self, t):
        laps, t, a, b, share = self.place(t)
        mean = self.hertz[a] + (self.hertz[b] - self.hertz[a]) * share / 2
        return laps * self.areas[-1] + self.areas[a] + mean * (t - self.time[a])

    def gain(self, t):
        track, gain = self.track, 1.0
        if track.gain_db is not None:
            gain = gain * self.line(10 ** (track.gain_db / 20), t)
        if track.phase is not None:
            *_, a, b, share = self.place(t)
            turn = np.angle(np.exp(1j * (track.phase[b] - track.phase[a])))
            gain = gain * np.exp(1j * (track.phase[a] + float(share) * turn))
        if track.freq_offset is not None:
            turns = (self.area(t) - self.area(Fraction(0))) % 1
            gain = gain * np.exp(2j * np.pi * np.asarray(turns, float))
        return gain

    def gains(self, samples, samp_rate, start=0):
        """The factors on a channel's gains at those sample numbers, which are the last axis."""
        times = [start + int(n) / Fraction(samp_rate) for n in samples]
        return np.stack([self.gain(t) for t in times], axis=-1)


def still(samp_rate, track, make=alphamu.Fader, **options):
    """A flat channel whose gain is the track's alone."""
    return make(2, 1, 0, samp_rate, kappa=np.inf, phase="none", track=track, **options)


def noise(*shape):
    parts = np.random.default_rng(1).standard_normal((*shape, 2), dtype=np.float32)
    return parts.view(np.complex64)[..., 0]


@st.composite
def tracks(draw, samp_rate, shapes=((),), delay=False, samples=300):
    """Tracks of about so many samples, with steps and silences.

    With a rate that is a power of 2 every time is exact, so no rounding decides where a step is.
    """
    quarters = st.sampled_from([0, 0, 1, 4]) | st.integers(0, samples)
    first = draw(st.sampled_from([0, 0, -37, 50]))
    time = np.cumsum([first, *draw(st.lists(quarters, max_size=8))]) / 4 / samp_rate
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    ranges = {
        "gain_db": (-30, 0),
        "phase": (-9, 9),
        "freq_offset": np.array([-0.2, 0.2]) * samp_rate,
    }
    ranges |= {"delay": (0, 40 / samp_rate)} if delay else {}
    columns = {}
    for name in draw(st.lists(st.sampled_from(list(ranges)), min_size=1, unique=True)):
        shape = draw(st.sampled_from(shapes))
        shape = shape if name in ("gain_db", "phase") else shape[-1:]
        columns[name] = random.uniform(*ranges[name], (len(time), *shape))
    if "gain_db" in columns:
        columns["gain_db"][random.random(columns["gain_db"].shape) < 0.2] = -np.inf
    return alphamu.Track(time, **columns, repeat=bool(time[-1] > time[0]) and draw(st.booleans()))
