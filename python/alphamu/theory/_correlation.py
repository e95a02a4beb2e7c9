# SPDX-License-Identifier: GPL-3.0-or-later
"""The envelope at two instants: joint density and autocorrelation."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from . import _laguerre
from ._arrays import Array, no_line_of_sight, result
from ._doppler import log_power_correlation
from ._envelope import Envelope
from ._mixture import components, log_weighted_sum
from ._moments import moment
from ._noncentral import log_scaled_0f1


def _log_dependence(u1: Array, u2: Array, mu: Array, log_delta: Array) -> Array:
    """Log of the bivariate gamma density over the product of its marginals."""
    rest, rho = -np.expm1(log_delta), np.exp(log_delta / 2)
    a, b = np.exp(u1 / 2), np.exp(u2 / 2)
    exponent = 2 * rho * a * b / (1 + rho) - (rho * (a - b)) ** 2 / rest
    value = exponent - mu * np.log(rest) + log_scaled_0f1(mu, 2 * rho * a * b / rest)
    return np.where(rest > 0, value, np.where(u1 == u2, np.inf, -np.inf))


def bivariate_pdf(
    r1: ArrayLike,
    r2: ArrayLike,
    tau: ArrayLike,
    alpha: ArrayLike,
    mu: ArrayLike,
    r_hat: ArrayLike | None = None,
    doppler: ArrayLike = 1.0,
    model: str = "classical",
    *,
    spectrum: str = "jakes",
    mu_ref: ArrayLike | None = None,
    kappa: ArrayLike = 0,
) -> Array:
    """Joint density of R(t) and R(t + tau): eq. (7), or eq. (38) for RM².

    At lag 0 all the mass is on the diagonal: the result is infinite there and 0 elsewhere.
    There is no form for a ``kappa`` other than 0.
    """
    envelope = Envelope(alpha, mu, r_hat, no_line_of_sight("bivariate_pdf", kappa))
    parts = components(envelope, model, mu_ref)
    log_delta = log_power_correlation(tau, doppler, spectrum)

    def log_joint(u1: Array, u2: Array) -> Array:
        terms = []
        for weight, ref_shape in parts:
            first, second = (envelope.z.same_quantile(u, ref_shape) for u in (u1, u2))
            terms.append((weight, _log_dependence(first, second, ref_shape, log_delta)))
        marginals = sum(envelope.z.log_density(u) + envelope.log_u_slope(u) for u in (u1, u2))
        return np.asarray(marginals + log_weighted_sum(terms))

    return envelope.evaluate(log_joint, r1=r1, r2=r2)


def acf(
    x: ArrayLike,
    alpha: ArrayLike,
    mu: ArrayLike,
    r_hat: ArrayLike | None = None,
    doppler: ArrayLike = 1.0,
    model: str = "classical",
    *,
    spectrum: str = "jakes",
    mu_ref: ArrayLike | None = None,
    kappa: ArrayLike = 0,
) -> Array:
    """Autocorrelation E[R(t) R(t + x)] of the envelope at the lag ``x``.

    Classical, eq. (9): E[R]^2 2F1(-1/alpha, -1/alpha; mu; delta), with delta the square of
    `gaussian_acf`. RM²: the integral (20) over eq. (38). Both are the mean power at lag 0.
    There is no form for a ``kappa`` other than 0.
    """
    envelope = Envelope(alpha, mu, r_hat, no_line_of_sight("acf", kappa))
    log_delta = log_power_correlation(x, doppler, spectrum)
    total = np.zeros(())
    for weight, ref_shape in components(envelope, model, mu_ref):
        shapes = np.stack(np.broadcast_arrays(envelope.alpha, envelope.mu, ref_shape), axis=-1)
        lags, _ = np.broadcast_arrays(log_delta, shapes[..., 0])
        part = np.empty(lags.shape)
        for shape in np.unique(shapes.reshape(-1, 3), axis=0):
            chosen = np.broadcast_to((shapes == shape).all(axis=-1), lags.shape)
            part[chosen] = _laguerre.series(*shape)(lags[chosen])
        total = total + weight * part
    return result(total * moment(2, alpha, mu, r_hat, kappa=kappa))
