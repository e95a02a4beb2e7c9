# SPDX-License-Identifier: GPL-3.0-or-later
"""Moments of the envelope, and the Nakagami m that they imply."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special

from ..parameters import RANGES
from ._arrays import Array, line_of_sight, parameter, positive, real, result
from ._envelope import Envelope


def moment(
    k: ArrayLike,
    alpha: ArrayLike,
    mu: ArrayLike,
    r_hat: ArrayLike | None = None,
    *,
    kappa: ArrayLike = 0,
) -> Array:
    """E[R^k] for real ``k``: r_hat^k Gamma(mu + k/alpha) / (mu^(k/alpha) Gamma(mu)) at kappa = 0.

    It is infinite for k <= -alpha mu, unless kappa is.
    """
    envelope = Envelope(alpha, mu, r_hat, kappa)
    order = real("k", k, -1e6, 1e6)
    with np.errstate(over="ignore"):
        value = np.exp(order * envelope.log_scale + envelope.log_z_moment(order))
        value = np.where(envelope.mu + order / envelope.alpha > 0, value, np.inf)
        return envelope.unless_steady(value, envelope.constant**order)


def unit_power_r_hat(alpha: ArrayLike, mu: ArrayLike, *, kappa: ArrayLike = 0) -> Array:
    """The r_hat that ``None`` stands for.

    At kappa = 0 it is mu^(1/alpha) sqrt(Gamma(mu) / Gamma(mu + 2/alpha)).
    """
    envelope = Envelope(alpha, mu, None, kappa)
    return envelope.unless_steady(np.exp(envelope.log_level(envelope.log_mean_z)), 1.0)


def _nakagami_m(alpha: float, mu: float, kappa: float) -> float:
    if kappa == math.inf:
        return math.inf
    envelope = Envelope(alpha, mu, None, kappa)
    if kappa > 0:
        return 1 / envelope.z.mean(
            lambda u: 2 * np.log(np.abs(np.expm1(2 * envelope.log_level(u)))), 0, alpha / 2
        )
    # The variance is from a second difference of ln Gamma, which cancels for a small step.
    step = 2 / alpha
    if step < (mu + step) / 4:
        terms = (step ** (2 * n) * special.zeta(2 * n, mu + step) / n for n in range(1, 14))
        return 1 / math.expm1(sum(terms))
    return 1 / math.expm1(envelope.log_z_moment(4.0) - 2 * envelope.log_z_moment(2.0))


def nakagami_m(alpha: ArrayLike, mu: ArrayLike, *, kappa: ArrayLike = 0) -> Array:
    """The Nakagami parameter m = E[R^2]^2 / Var[R^2], the inverse of the amount of fading."""
    each = np.vectorize(_nakagami_m, otypes=[float])
    return result(each(parameter("alpha", alpha), parameter("mu", mu), line_of_sight(kappa)))


def _solve_alpha(m: float, mu: float, kappa: float) -> float:
    if kappa == math.inf:
        raise ValueError("alpha_for has no form for a constant envelope: kappa must be finite")
    low, high = RANGES["alpha"]
    least, most = (_nakagami_m(alpha, mu, kappa) for alpha in (low, high))
    if not least <= m <= most:
        raise ValueError(
            f"m must be from {least:.6g} to {most:.6g} at mu = {mu:g} and kappa = {kappa:g}, "
            f"where alpha is from {low:g} to {high:g}, got {m:.12g}"
        )
    root = optimize.brentq(lambda a: math.log(_nakagami_m(a, mu, kappa) / m), low, high, xtol=1e-15)
    return float(root)


def alpha_for(m: ArrayLike, mu: ArrayLike, *, kappa: ArrayLike = 0) -> Array:
    """The alpha that, with this ``mu`` and ``kappa``, has the Nakagami parameter ``m``."""
    solve = np.vectorize(_solve_alpha, otypes=[float])
    return result(solve(positive("m", m), parameter("mu", mu), line_of_sight(kappa)))
