# SPDX-License-Identifier: GPL-3.0-or-later
"""Ready-made tracks: trains, satellites, drifting clocks and 3GPP's moving paths.

A curve gets as many rows as it needs for the straight lines between them to stay within 0.001 Hz,
10 ps and 0.0001 dB of its formula. A delay that is wrong by 10 ps leaves an error of -62 dB at 0.4
times a sample rate of 30.72 MHz.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from ..parameters import check_between, check_whole
from ._columns import Array, check_size
from ._track import Track

SPEED_OF_LIGHT = 299_792_458.0
EARTH_RADIUS = 6371e3
EARTH_GM = 3.986e14

ERROR_BOUNDS = {"gain_db": 1e-4, "delay": 1e-11, "freq_offset": 1e-3}

_BIRTH_DEATH_INTERVAL = 0.191
_BIRTH_DEATH_PLACES = 11
_BIRTH_DEATH_JUMPS = 4096


def _between(name: str, first: Array, second: Array, share: float) -> Array:
    """Return what a channel makes of two rows, that share of the way from one to the other."""
    if name != "gain_db":
        return first + share * (second - first)
    return 20 * np.log10((1 - share) * 10 ** (first / 20) + share * 10 ** (second / 20))


def _sampled(
    curves: Callable[[Array], dict[str, Array]], duration: float, *, repeat: bool = False
) -> Track:
    """Return the track of ``curves``, halving each interval until it is within the bounds."""
    time = np.linspace(0, duration, 65)
    start, end = time[:-1], time[1:]
    while len(start):
        first, second = curves(start), curves(end)
        coarse = np.zeros(len(start), bool)
        # The largest error may lie between these three points, so they are held to 90%.
        for share in (0.25, 0.5, 0.75):
            for name, exact in curves(start + share * (end - start)).items():
                error = _between(name, first[name], second[name], share) - exact
                coarse |= np.abs(error) > 0.9 * ERROR_BOUNDS[name]
        middle = (start + end) / 2
        coarse &= (start < middle) & (middle < end)
        start, middle, end = start[coarse], middle[coarse], end[coarse]
        time = np.concatenate([time, middle])
        check_size((len(time) + 2 * len(middle)) * (1 + len(first)))
        start, end = np.concatenate([start, middle]), np.concatenate([middle, end])
    time.sort()
    return Track(time, **curves(time), repeat=repeat)


def high_speed_train(doppler: float, speed: float, spacing: float, distance: float) -> Track:
    """Return the Doppler shift on a train that passes one base station after another.

    ``doppler`` is the largest shift in Hz, and ``speed`` is in m/s. The base stations stand
    ``spacing`` metres apart, and ``distance`` metres from the rails. The train starts half way
    between two of them, and the track repeats.

    This is the single tap of 3GPP TS 36.101 B.3 and TS 36.141 B.3. That tap does not fade, so give
    the channel ``kappa=inf`` to match the standard.
    """
    doppler = check_between("doppler", doppler, 0, 1e6, " Hz")
    speed = check_between("speed", speed, 0.01, 1e4, " m/s")
    spacing = check_between("spacing", spacing, 1, 1e6, " m")
    distance = check_between("distance", distance, 0.01, 1e6, " m")

    def curves(t: Array) -> dict[str, Array]:
        ahead = np.abs(spacing - speed * t) - spacing / 2
        return {"freq_offset": doppler * ahead / np.hypot(distance, ahead)}

    return _sampled(curves, 2 * spacing / speed, repeat=True)


def moving_delay(span: float, rate: float) -> Track:
    """Return a delay of (span / 2) (1 + sin(rate t)) for all paths, which repeats.

    ``span`` is in seconds, and ``rate`` in radians per second. The moving conditions of 3GPP
    TS 36.141 B.4 have a span of 10e-6, with a rate of 0.04 on ETU at 200 Hz, or of 0.13 on one tap
    that does not fade. As in the standard, the carrier is not shifted.
    """
    span = check_between("span", span, 0, 1, " s")
    rate = check_between("rate", rate, 1e-9, 1e6, " rad/s")
    return _sampled(
        lambda t: {"delay": span / 2 * (1 + np.sin(rate * t))}, 2 * math.pi / rate, repeat=True
    )


def birth_death(seed: int) -> Track:
    """Return two equal paths that take turns to jump to a new delay, one every 191 ms.

    This is the birth-death condition of 3GPP TS 25.104 B.4. The delays are whole microseconds from
    0 to 10, drawn from ``seed``, and the two paths never share one. Each path has half the power.
    The track repeats after 4,096 jumps, which take 13 minutes.
    """
    random = np.random.default_rng(check_whole("seed", seed, 0, 2**64 - 1))
    count, jumps = _BIRTH_DEATH_PLACES, _BIRTH_DEATH_JUMPS
    # Each place differs from the one drawn before it, which the other path holds.
    places = (random.integers(count) + np.cumsum(random.integers(1, count, jumps))) % count
    places[-1] = random.choice(np.setdiff1d(np.arange(count), places[[0, -2]]))
    interval = np.arange(jumps)
    held = np.stack([(interval + 1) // 2 * 2 % jumps, interval // 2 * 2 + 1], axis=1)
    delay = np.repeat(places[held] / 1e6, 2, axis=0)
    time = np.repeat(np.arange(jumps + 1), 2)[1:-1] * _BIRTH_DEATH_INTERVAL
    return Track(time, gain_db=np.full(len(time), -10 * math.log10(2)), delay=delay, repeat=True)


def satellite_pass(
    altitude: float, carrier: float, *, max_elevation: float = 90, min_elevation: float = 0
) -> Track:
    """Return the delay, the Doppler shift and the loss of one hop to a passing satellite.

    ``altitude`` is in metres and ``carrier`` in Hz. The track starts when the satellite rises
    through ``min_elevation``, and ends when it sets there. It is highest half way, at
    ``max_elevation``. Both are in degrees. The gain is 0 dB at that closest point, and follows the
    loss in free space. The orbit is a circle, and the Earth does not turn.
    """
    altitude = check_between("altitude", altitude, 1e4, 1e8, " m")
    carrier = check_between("carrier", carrier, 0, 1e12, " Hz")
    highest = check_between("max_elevation", max_elevation, 0, 90, " degrees")
    lowest = check_between("min_elevation", min_elevation, 0, 90, " degrees")
    orbit = EARTH_RADIUS + altitude
    turn_rate = math.sqrt(EARTH_GM / orbit**3)

    def cosine_at(degrees: float) -> float:
        """The cosine of the angle at the Earth's centre between the station and the satellite."""
        elevation = math.radians(degrees)
        return math.cos(math.acos(EARTH_RADIUS / orbit * math.cos(elevation)) - elevation)

    half = math.acos(min(cosine_at(lowest) / cosine_at(highest), 1)) / turn_rate
    if lowest >= highest or half == 0:
        raise ValueError(
            f"max_elevation must be above min_elevation, or the satellite never rises, got "
            f"{highest:g} and {lowest:g} degrees"
        )
    product = EARTH_RADIUS * orbit * cosine_at(highest)
    closest = math.sqrt(EARTH_RADIUS**2 + orbit**2 - 2 * product)

    def curves(t: Array) -> dict[str, Array]:
        angle = turn_rate * (t - half)
        distance = np.sqrt(closest**2 + 4 * product * np.sin(angle / 2) ** 2)
        receding = product * turn_rate * np.sin(angle) / distance
        return {
            "gain_db": 20 * np.log10(closest / distance),
            "delay": distance / SPEED_OF_LIGHT,
            "freq_offset": -carrier * receding / SPEED_OF_LIGHT,
        }

    return _sampled(curves, 2 * half)


def clock_offset(ppm: float, carrier: float, duration: float) -> Track:
    """Return what a receiver sees of a transmitter whose clock is ``ppm`` parts per million fast.

    The same clock makes the ``carrier``, in Hz, so that is too high by the same share. Give a
    carrier of 0 to leave it alone, and a negative ``ppm`` for a slow clock.

    A channel cannot put out samples that it has not been given. A fast clock therefore starts with
    the delay that it will have used up after ``duration`` seconds, and a slow one starts with
    none. After ``duration`` the timing stops drifting, and only the carrier's offset remains.
    """
    share = check_between("ppm", ppm, -1e4, 1e4) / 1e6
    carrier = check_between("carrier", carrier, 0, 1e12, " Hz")
    duration = check_between("duration", duration, 1e-9, 1e12, " s")
    drift = abs(share) * duration
    delay = [drift, 0] if share > 0 else [0, drift]
    return Track([0, duration], delay=delay, freq_offset=[share * carrier] * 2)
