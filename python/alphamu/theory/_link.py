# SPDX-License-Identifier: GPL-3.0-or-later
"""What the fading costs a link: outage and bit errors against mean SNR."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from . import _gamma
from ._arrays import Array, parameter, real, result
from ._distribution import cdf
from ._envelope import Envelope

_DB_LIMIT = 300.0


def outage(
    snr_db: ArrayLike, alpha: ArrayLike, mu: ArrayLike, threshold_db: ArrayLike = 0.0
) -> Array:
    """Share of time that the SNR is below ``threshold_db`` when its mean is ``snr_db``."""
    threshold = real("threshold_db", threshold_db, -_DB_LIMIT, _DB_LIMIT)
    margin = real("snr_db", snr_db, -_DB_LIMIT, _DB_LIMIT) - threshold
    return cdf(10 ** (-margin / 20), alpha, mu)


def _average_errors(snr_db: float, alpha: float, mu: float) -> float:
    """Trapezoid rule in u = ln z, which converges geometrically on this smooth bump."""
    envelope = Envelope(alpha, mu)
    log_amplitude = snr_db * math.log(10) / 20
    at_0_db = -alpha * (log_amplitude + float(envelope.log_scale))
    start = min(math.log(mu), at_0_db) - 40 / mu - 10 / math.sqrt(mu)
    stop = math.log(mu + 40 + 10 * math.sqrt(mu))
    step = 0.2 * min(alpha / 2, 1 / math.sqrt(max(mu, 1)))
    u = start + step * np.arange((stop - start) / step)
    errors = special.erfc(np.exp(log_amplitude + envelope.log_level(u))) / 2
    return float(step * errors @ np.exp(_gamma.log_density(u, envelope.mu)))


def ber(snr_db: ArrayLike, alpha: ArrayLike, mu: ArrayLike) -> Array:
    """Average bit error rate of coherent BPSK or Gray-coded QPSK: E[Q(sqrt(2 snr R^2))].

    ``snr_db`` is the mean SNR per bit, Eb/N0. For QPSK that is 3.01 dB below the SNR per symbol.
    """
    average = np.vectorize(_average_errors, otypes=[float])
    snr = real("snr_db", snr_db, -_DB_LIMIT, _DB_LIMIT)
    with np.errstate(under="ignore"):
        return result(average(snr, parameter("alpha", alpha), parameter("mu", mu)))
