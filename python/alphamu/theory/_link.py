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

_DB_LIMIT = 300.0


def outage(
    snr_db: ArrayLike,
    alpha: ArrayLike,
    mu: ArrayLike,
    threshold_db: ArrayLike = 0.0,
    *,
    kappa: ArrayLike = 0,
) -> Array:
    """Share of time that the SNR is below ``threshold_db`` when its mean is ``snr_db``."""
    threshold = real("threshold_db", threshold_db, -_DB_LIMIT, _DB_LIMIT)
    margin = real("snr_db", snr_db, -_DB_LIMIT, _DB_LIMIT) - threshold
    return cdf(10 ** (-margin / 20), alpha, mu, kappa=kappa)


def _average_errors(snr_db: float, alpha: float, mu: float, kappa: float) -> float:
    log_amplitude = snr_db * math.log(10) / 20
    if kappa == math.inf:
        return math.erfc(math.exp(log_amplitude)) / 2
    envelope = Envelope(alpha, mu, None, kappa)

    def log_errors(u: Array) -> Array:
        amplitude = np.exp(log_amplitude + envelope.log_level(u))
        return np.asarray(special.log_ndtr(-math.sqrt(2) * amplitude))

    at_0_db = -alpha * (log_amplitude + float(envelope.log_scale))
    return envelope.z.mean(log_errors, at_0_db, alpha / 2)


def ber(snr_db: ArrayLike, alpha: ArrayLike, mu: ArrayLike, *, kappa: ArrayLike = 0) -> Array:
    """Average bit error rate of coherent BPSK or Gray-coded QPSK: E[Q(sqrt(2 snr R^2))].

    ``snr_db`` is the mean SNR per bit, Eb/N0. For QPSK that is 3.01 dB below the SNR per symbol.
    """
    average = np.vectorize(_average_errors, otypes=[float])
    snr = real("snr_db", snr_db, -_DB_LIMIT, _DB_LIMIT)
    with np.errstate(under="ignore"):
        return result(
            average(snr, parameter("alpha", alpha), parameter("mu", mu), line_of_sight(kappa))
        )
