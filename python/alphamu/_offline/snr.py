# SPDX-License-Identifier: GPL-3.0-or-later
"""Measuring an input, and setting the noise that gives a signal-to-noise ratio."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator

import numpy as np

from .._notes import note
from .._settings import ChannelSettings
from .channel import Channel

# A burst is any block of so many samples whose power is within so many dB of the level at which
# the input's energy lies, which is the mean of the blocks' powers weighted by themselves.
_BLOCK = 16
_BURST_DB = 15
# The blocks are counted in steps of 1 dB, from this far below 0 dB to as far above it.
_REACH_DB = 400
# Smaller errors of the SNR get no note.
_BURSTS_MATTER_DB = 1.0
_MISS_DB = 0.5


def _db(power: float) -> float:
    return 10 * math.log10(power) if power > 0 else -math.inf


class Meter:
    """The covariance and the bursts of what a channel is fed, in a fixed amount of memory."""

    def __init__(self, channel: Channel) -> None:
        self._channel = channel
        self._products = np.zeros((channel.inputs, channel.inputs), complex)
        self._count = 0
        self._blocks, self._powers = np.zeros((2, 2 * _REACH_DB + 1))

    def passing(self, chunks: Iterable[np.ndarray]) -> Iterator[np.ndarray]:
        """Measure the chunks, and hand them on."""
        left = np.zeros(0)
        for chunk in chunks:
            with np.errstate(all="ignore"):
                exact = chunk.astype(complex)
                self._products += exact.T @ exact.conj()
                left = np.append(left, np.square(np.abs(exact)).sum(axis=1))
                whole, left = np.split(left, [len(left) // _BLOCK * _BLOCK])
                powers = whole.reshape(-1, _BLOCK).mean(axis=1)
                steps = np.nan_to_num(10 * np.log10(powers) + _REACH_DB).clip(0, 2 * _REACH_DB)
            self._blocks += np.bincount(steps.astype(int), None, len(self._blocks))
            self._powers += np.bincount(steps.astype(int), powers, len(self._blocks))
            self._count += len(chunk)
            yield chunk

    @property
    def input_db(self) -> float:
        """The input's mean power, summed over its channels."""
        return _db(self._products.trace().real / self._count / self._channel.fed_gain)

    @property
    def output_db(self) -> float:
        """The expected mean power of an output."""
        return _db(self._channel.output_power(self._products / self._count))

    @property
    def bursts_db(self) -> float:
        """How far the mean power inside the bursts lies above that of the whole input."""
        if not 0 < self._powers.sum() < math.inf:
            return 0.0
        steps = np.arange(len(self._powers))
        level = _db(np.average(10 ** (steps / 10), weights=self._powers))
        inside = steps >= level - _BURST_DB
        share = self._blocks[inside].sum() / self._blocks.sum()
        return _db(self._powers[inside].sum() / self._powers.sum() / share)


def set_snr(channel: Channel, settings: ChannelSettings, meter: Meter | None) -> None:
    """Set the noise for ``snr_db``, from ``input_power_db`` if that is stated."""
    if (stated := settings.get("input_power_db")) is not None:
        each = 10 ** (stated / 10) * channel.fed_gain / channel.inputs
        signal_db = _db(channel.output_power(each * np.eye(channel.inputs)))
    elif meter is None:
        raise ValueError("a pipe cannot be measured ahead, so --snr-db needs --input-power-db")
    elif not math.isfinite(meter.input_db):
        raise ValueError("the input is silent or not finite, so --snr-db has no power to go by")
    else:
        signal_db = meter.output_db + meter.bursts_db * bool(settings.get("snr_in_bursts"))
    if not math.isfinite(signal_db):
        raise ValueError("no signal reaches the output, so --snr-db has no power to go by")
    channel.set_noise_db(signal_db - settings["snr_db"])


def remark_on_snr(channel: Channel, settings: ChannelSettings, meter: Meter) -> None:
    """Say where the measured input has another SNR than the user may expect."""
    if channel.noise_db is None or not math.isfinite(meter.input_db):
        return
    track = settings.get("track")
    if track and track.gain_db is not None and np.ptp(10 ** (track.gain_db / 20), axis=0).any():
        note("--snr-db holds where the track is strongest; the noise stays, so loss lowers the SNR")
    overall = meter.output_db - channel.noise_db
    inside, in_bursts = overall + meter.bursts_db, settings.get("snr_in_bursts")
    reached = inside if in_bursts else overall
    if abs(miss := reached - settings["snr_db"]) > _MISS_DB:
        note(
            f"the SNR is {reached:.1f} dB, because the input has another power than was stated or "
            f"its channels are correlated; --input-power-db "
            f"{settings['input_power_db'] + miss:.1f} would give {settings['snr_db']:g} dB"
        )
    if not in_bursts and meter.bursts_db > _BURSTS_MATTER_DB:
        note(
            f"the input is silent for much of the time, so the SNR inside its bursts is "
            f"{inside:.1f} dB; --snr-in-bursts makes --snr-db count only the bursts"
        )
