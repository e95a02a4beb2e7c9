# SPDX-License-Identifier: GPL-3.0-or-later
"""How much a line of sight with a Doppler shift raises the crossing rate.

The 2 mu Gaussians with the tone form a vector of length sqrt(z). The tone's turning adds
omega sqrt(lam) sin(psi) to the slope of that length, where psi is the vector's angle towards
the tone's quadrature. Given z, the vector's direction is von Mises-Fisher distributed.
"""

from __future__ import annotations

import math

import numpy as np
from scipy import special

from ._arrays import Array
from ._noncentral import Level, log_scaled_0f1

_NODES, _WEIGHTS = special.roots_legendre(96)


def log_rate_factor(u: Array, z: Level, shift: Array) -> Array:
    """Log of the rate at u over that of a still tone. ``shift`` is over the RMS Doppler spread."""
    drift = np.abs(shift) * np.sqrt(z.lam)
    if np.any((drift > 0) & (z.mu < 1)):
        raise ValueError("a los_doppler other than 0 has no classical form for a mu below 1")
    if not drift.any():
        return np.zeros_like(drift)
    u, mu, lam, drift = (
        a[..., None] for a in np.broadcast_arrays(u, np.maximum(z.mu, 1), z.lam, drift)
    )
    y = 2 * np.sqrt(lam) * np.exp(u / 2)
    psi = np.minimum(np.pi / 2, 10 / np.sqrt(y + 2 * mu - 2)) * (1 + _NODES) / 2
    log_weights = (
        np.log(_WEIGHTS)
        + (2 * mu - 2) * np.log(np.cos(psi))
        + log_scaled_0f1(mu - 0.5, y * np.cos(psi))
        - 2 * y * np.sin(psi / 2) ** 2
    )
    m = drift * np.sin(psi)
    mean_slopes = np.exp(-(m**2)) + math.sqrt(math.pi) * m * special.erf(m)
    return np.asarray(np.log((special.softmax(log_weights, axis=-1) * mean_slopes).sum(axis=-1)))
