# SPDX-License-Identifier: GPL-3.0-or-later
"""What the fading costs a link: outage and bit errors against mean SNR."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ._arrays import Array, line_of_sight, parameter, real, result
from ._distribution import cdf
from ._envelope import Envelope
from ._shadowing import NEPERS_PER_DB, mean_of_falling

_DB_LIMIT = 300.0


def outage(
    snr_db: ArrayLike,
    alpha: ArrayLike,
    mu: ArrayLike,
    threshold_db: ArrayLike = 0.0,
    *,
    kappa: ArrayLike = 0,
    shadow_db: ArrayLike = 0,
) -> Array:
    """Share of time that the SNR is below ``threshold_db`` when its mean is ``snr_db``."""
    threshold = real("threshold_db", threshold_db, -_DB_LIMIT, _DB_LIMIT)
    margin = real("snr_db", snr_db, -_DB_LIMIT, _DB_LIMIT) - threshold
    return cdf(10 ** (-margin / 20), alpha, mu, kappa=kappa, shadow_db=shadow_db)


def _faded_errors(log_amplitude: float, envelope: Envelope) -> float:
    if envelope.steady:
        return math.erfc(math.exp(log_amplitude)) / 2

    def log_errors(u: Array) -> Array:
        amplitude = np.exp(log_amplitude + envelope.log_level(u))
        return np.asarray(special.log_ndtr(-math.sqrt(2) * amplitude))

    alpha = float(envelope.alpha)
    at_0_db = -alpha * (log_amplitude + float(envelope.log_scale))
    return envelope.z.mean(log_errors, at_0_db, alpha / 2)


def _average_errors(
    snr_db: float, alpha: float, mu: float, kappa: float, shadow_db: float
) -> float:
    envelope = Envelope(alpha, mu, None, kappa)
    return mean_of_falling(
        lambda shadow: _faded_errors(snr_db * NEPERS_PER_DB + shadow, envelope),
        shadow_db * NEPERS_PER_DB,
    )


def ber(
    snr_db: ArrayLike,
    alpha: ArrayLike,
    mu: ArrayLike,
    *,
    kappa: ArrayLike = 0,
    shadow_db: ArrayLike = 0,
) -> Array:
    """Average bit error rate of coherent BPSK or Gray-coded QPSK: E[Q(sqrt(2 snr R^2))].

    ``snr_db`` is the mean SNR per bit, Eb/N0. For QPSK that is 3.01 dB below the SNR per symbol.
    With ``shadow_db``, it is the mean SNR while the shadowing is at its median of 0 dB.
    """
    average = np.vectorize(_average_errors, otypes=[float])
    snr = real("snr_db", snr_db, -_DB_LIMIT, _DB_LIMIT)
    fading = parameter("alpha", alpha), parameter("mu", mu), line_of_sight(kappa)
    with np.errstate(under="ignore"):
        return result(average(snr, *fading, parameter("shadow_db", shadow_db)))
