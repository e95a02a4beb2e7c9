# SPDX-License-Identifier: GPL-3.0-or-later
"""Running a flat, multipath or MIMO channel over a stream of chunks."""

from __future__ import annotations

import importlib
import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import chain
from typing import Any

import numpy as np

from .._formats.recording import Recording, chunk_length
from ..parameters import PARAMETERS
from .audio import analytic

#: The power of an analytic signal over that of its real part.
_HALF_DB = 10 * math.log10(2)


def class_for(settings: Mapping[str, Any]) -> str:
    """Return the name of the simplest fader that has the antennas and paths of ``settings``."""
    given = [PARAMETERS[name] for name, value in settings.items() if value is not None]
    if any("antennas" in each.needs and each.name != "threads" for each in given):
        return "MimoFader"
    return "SelectiveFader" if {"profile", "delays"} & {each.name for each in given} else "Fader"


def input_power_db(recording: Recording, advance: Callable[[int], None]) -> float:
    """Measure the mean power of a recording, summed over its channels."""
    energy, count = 0.0, 0
    for chunk in recording.chunks():
        with np.errstate(over="ignore"):
            energy += float(np.square(np.abs(chunk), dtype=np.float64).sum())
        count += len(chunk)
        advance(len(chunk))
    if not 0 < energy < math.inf:
        raise ValueError("the input is silent or not finite, so --snr-db has no power to go by")
    return 10 * math.log10(energy / count)


class Channel:
    """The fader that ``settings`` describe. With ``real``, its output's real part is kept."""

    def __init__(self, settings: Mapping[str, Any], *, real: bool = False) -> None:
        self._class = class_for(settings)
        self._flat = self._class == "Fader"
        self._settings = dict(settings)
        self._real = real
        self._fader = getattr(importlib.import_module("..", __package__), self._class)(**settings)
        if settings.get("noise_db") is not None:
            self._set_noise_db(settings["noise_db"])
        self.inputs: int = settings.get("n_tx", 1)
        self.outputs: int = settings.get("n_rx", 1)

    def _set_noise_db(self, noise_db: float) -> None:
        self._settings["noise_db"] = noise_db
        self._fader.set_noise_db(noise_db + _HALF_DB * self._real)

    @property
    def gain_count(self) -> int:
        """The number of gains at each instant."""
        paths = 1 if self._flat else max(len(self._fader.delays()), 1)
        return self.outputs * self.inputs * paths

    def mean_gain_db(self) -> float:
        """Return the mean power gain from one input to one output."""
        fader = self._fader
        powers = 10 ** (np.array([0.0] if self._flat else fader.powers_db() or [0.0]) / 10)
        if not self._flat and fader.normalize():
            powers /= powers.sum()
        if fader.r_hat() is not None:
            from .. import theory

            kappa = fader.kappa()
            if np.ndim(kappa) == 0:  # one value is the first path's
                kappa = np.pad([kappa], (0, len(powers) - 1))
            powers *= theory.moment(2, fader.alpha(), fader.mu(), fader.r_hat(), kappa=kappa)
        return float(10 * np.log10(powers.sum()) + fader.gain_db())

    def set_snr_db(self, snr_db: float, power_db: float, *, audio: bool) -> None:
        """Put the noise ``snr_db`` below the mean output for an input of ``power_db``."""
        signal_db = power_db + self.mean_gain_db() + _HALF_DB * (audio and not self._real)
        self._set_noise_db(signal_db - snr_db)

    def record(self) -> dict[str, Any]:
        """Return the settings, with what the fader drew or took from its profile."""
        found = ["seed", "doppler", "spectrum"]
        if self._settings.get("profile") is not None:
            found += ["profile", "delays", "powers_db"]
        return self._settings | {name: getattr(self._fader, name)() for name in found}

    def gains(self, count: int) -> Iterator[np.ndarray]:
        """Yield ``count`` gains, with a column for each receiver, transmitter and path."""
        length = chunk_length(self.gain_count)
        for done in range(0, count, length):
            n = min(length, count - done)
            if self._flat and self._real:
                yield self._fader.envelope(n)[:, np.newaxis]
            else:
                gains = self._fader.gains(n).reshape(-1, n).T
                yield np.abs(gains) if self._real else gains

    def _real_throughout(self) -> bool:
        """Whether the gains and the output are real, so that an imaginary input would be lost."""
        turning = np.any(self._fader.freq_offset()) or self._class == "MimoFader"
        return self._real and self._fader.phase() == "none" and not turning

    def faded(self, chunks: Iterable[np.ndarray], *, audio: bool) -> Iterator[np.ndarray]:
        """Yield the output without the latency, so that it lines up with its input."""
        if audio and not self._real_throughout():
            chunks = analytic(chunks, self.inputs, self._fader.samp_rate())
        early = 0 if self._flat else self._fader.latency()
        for chunk in chain(chunks, [np.zeros((early, self.inputs))] if early else []):
            with np.errstate(over="ignore"):
                samples = np.ascontiguousarray(chunk.T, np.complex64)
            if self._class != "MimoFader":
                samples = samples[0]
            output = np.atleast_2d(self._fader.apply(samples)).T[early:]
            yield output.real if self._real else output
            early = max(early - len(chunk), 0)
