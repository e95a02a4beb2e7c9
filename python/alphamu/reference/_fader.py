# SPDX-License-Identifier: GPL-3.0-or-later
"""The fading process without a flowgraph."""

from __future__ import annotations

import copy
import threading
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .. import theory
from ..parameters import LIMITS, check_whole
from ._controls import Controls
from ._grid import GRID, Array
from ._members import members_of
from ._stream import Stream

if TYPE_CHECKING:
    from .._parameter_stubs import Fader as _Members
else:
    _Members = members_of("Fader")

_MAX_SAMPLES = 2**31
_MAX_POSITION = 2 ** LIMITS["max_position_bits"]
_MAX_PERIODS = 1e10  # a float64 holds this time to a millionth of a period
_MAX_WALKED_PERIODS = 1e6  # the exact method's clock walks through every one


class Fader(_Members, Controls):
    """One alpha-mu fading process. See `gnuradio.alphamu.Fader` for the parameters."""

    def gains(self, n: int, step: int = 1) -> Array:
        """Return n complex gains that are ``step`` samples apart, as complex64."""
        n, step = check_whole("n", n, 0, _MAX_SAMPLES), check_whole("step", step, 1, _MAX_POSITION)
        with self._lock:
            if step > 1:
                self._position_after(n * step)
            return self._stream.take(n, step)

    def frequency_response(self, frequencies: ArrayLike, n: int, step: int = 1) -> Array:
        """Return a row for each of ``gains(n, step)``, with that gain at every frequency."""
        wanted = np.asarray(frequencies)
        if wanted.dtype.kind not in "iuf" or wanted.ndim != 1 or not np.isfinite(wanted).all():
            raise ValueError(
                f"frequencies must be a list of finite numbers, got {frequencies!r:.60}"
            )
        return np.repeat(self.gains(n, step)[:, None], len(wanted), axis=1)

    def mean_gain_db(self) -> float:
        """Return the mean power gain in decibels, without the track and the shadowing."""
        now = self._stream.settings
        power = theory.moment(2, now["alpha"], now["mu"], now["r_hat"], kappa=now["kappa"])
        return float(10 * np.log10(power) + now["gain_db"])

    def envelope(self, n: int) -> Array:
        """Return the magnitudes of the next n gains, as float32."""
        r: Array = np.abs(self.gains(n))
        return r

    def apply(self, x: ArrayLike) -> Array:
        """Return the samples times the next gains, plus any noise, as complex64."""
        samples = np.asarray(x, np.complex64)
        if samples.ndim != 1:
            raise ValueError(f"x must have one dimension, got shape {samples.shape}")
        return self._fade(samples)[0]

    def skip(self, n: int) -> None:
        """Drop the next n gains."""
        with self._lock:
            self._stream.position = self._position_after(n)

    def _position_after(self, n: int) -> int:
        stream = self._stream
        position = stream.position + check_whole("n", n, 0, _MAX_POSITION - stream.position)
        limit = _MAX_WALKED_PERIODS if self.method() == "exact" else _MAX_PERIODS
        if stream.time_of(np.array([position]))[0] > limit * GRID:
            raise ValueError(f"n must end within {limit:g} Doppler periods, got {n} samples")
        return position

    def reset(self) -> None:
        """Start over, as a new fader with the present parameters and seed would."""
        with self._lock:
            self._stream = Stream(self._stream.settings)

    def position(self) -> int:
        """Return the number of samples produced or skipped since the start."""
        return self._stream.position

    def __getstate__(self) -> dict[str, Any]:
        with self._lock:
            return {**vars(self), "_stream": copy.deepcopy(self._stream), "_lock": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _lock=threading.Lock())
