# SPDX-License-Identifier: GPL-3.0-or-later
"""How fast the envelope moves: crossing rate, fade duration and the density of its slope."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from . import _gamma
from ._arrays import Array, positive, real, result
from ._doppler import rms_doppler
from ._envelope import Envelope
from ._mixture import components, log_weighted_sum


def _log_rates(u: Array, mu: Array, parts: list[tuple[Array, Array]]) -> list[tuple[Array, Array]]:
    """Weight and log crossing rate of each reference, at an RMS Doppler spread of 1."""
    rates = []
    for weight, reference in parts:
        mapped = _gamma.same_quantile(u, mu, reference)
        log_rate = _gamma.log_density(mapped, reference) - mapped / 2 + math.log(4 * math.pi) / 2
        rates.append((weight, log_rate))
    return rates


def lcr(
    x: ArrayLike,
    alpha: ArrayLike,
    mu: ArrayLike,
    r_hat: ArrayLike | None = None,
    doppler: ArrayLike = 1.0,
    model: str = "classical",
    *,
    spectrum: str = "jakes",
    mu_ref: ArrayLike | None = None,
) -> Array:
    """Downward crossings of the level ``x`` per unit of time.

    Classical, eq. (5): sqrt(2 pi) doppler z^(mu - 1/2) exp(-z) / Gamma(mu), which is
    infinite at x = 0 if mu < 1/2. RM², eq. (33): the weighted rates of the two references
    at the level of the same rank. Other spectra scale it by their `rms_doppler`.
    """
    envelope = Envelope(alpha, mu, r_hat)
    parts = components(envelope.mu, model, mu_ref)
    spread = rms_doppler(doppler, spectrum)
    rate = envelope.evaluate(lambda u: log_weighted_sum(_log_rates(u, envelope.mu, parts)), x=x)
    return result(np.where(spread > 0, rate, 0.0) * spread)


def afd(
    x: ArrayLike,
    alpha: ArrayLike,
    mu: ArrayLike,
    r_hat: ArrayLike | None = None,
    doppler: ArrayLike = 1.0,
    model: str = "classical",
    *,
    spectrum: str = "jakes",
    mu_ref: ArrayLike | None = None,
    one_stream: bool = False,
) -> Array:
    """Average length of a fade below the level ``x``.

    Classical, eq. (6): `cdf` / `lcr`. RM², eq. (34): the weighted mean of the two references'
    durations, which is the average over seeds under ``mixture="once"``.

    ``one_stream=True`` gives `cdf` / `lcr` for RM² too. That is what one stream has under the
    generators' default, ``mixture="stream"``.
    """
    envelope = Envelope(alpha, mu, r_hat)
    parts = components(envelope.mu, model, mu_ref)
    spread = rms_doppler(doppler, spectrum)

    def log_duration(u: Array) -> Array:
        rates = _log_rates(u, envelope.mu, parts)
        log_share = _gamma.log_lower(u, envelope.mu)
        if one_stream:
            return log_share - log_weighted_sum(rates)
        return log_share + log_weighted_sum([(weight, -log_rate) for weight, log_rate in rates])

    duration = envelope.evaluate(log_duration, x=x)
    with np.errstate(divide="ignore", over="ignore"):
        return result(duration / np.where(duration > 0, spread, 1.0))


def joint_pdf(
    r: ArrayLike,
    r_dot: ArrayLike,
    alpha: ArrayLike,
    mu: ArrayLike,
    r_hat: ArrayLike | None = None,
    doppler: ArrayLike = 1.0,
    model: str = "classical",
    *,
    spectrum: str = "jakes",
    mu_ref: ArrayLike | None = None,
) -> Array:
    """Joint density of the envelope ``r`` and its time derivative ``r_dot``.

    Classical, eq. (4): `pdf` times a zero-mean normal density in ``r_dot`` of variance
    (2 pi doppler)^2 r_hat^alpha r^(2 - alpha) / (mu alpha^2). RM², eq. (35): a mixture of two
    such normal densities.
    """
    envelope = Envelope(alpha, mu, r_hat)
    parts = components(envelope.mu, model, mu_ref)
    spread = rms_doppler(positive("doppler", doppler), spectrum)
    speed = np.abs(real("r_dot", r_dot))

    def log_joint(u: Array) -> Array:
        terms = []
        for weight, reference in parts:
            mapped = _gamma.same_quantile(u, envelope.mu, reference)
            # The square root of the reference moves with deviation sqrt(2) pi spread.
            log_deviation = (
                np.log(math.sqrt(8) * math.pi * spread)
                - mapped / 2
                - _gamma.log_map_slope(u, envelope.mu, mapped, reference)
                - envelope.log_u_slope(u)
            )
            exponent = np.exp(2 * (np.log(speed) - log_deviation)) / 2
            terms.append((weight, -exponent - log_deviation - math.log(2 * math.pi) / 2))
        log_pdf = _gamma.log_density(u, envelope.mu) + envelope.log_u_slope(u)
        return np.asarray(log_pdf + log_weighted_sum(terms))

    return envelope.evaluate(log_joint, r=r)
