# SPDX-License-Identifier: GPL-3.0-or-later
"""How fast the envelope moves: crossing rate, fade duration and the density of its slope."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, positive, real
from ._doppler import rms_doppler
from ._envelope import Envelope
from ._mixture import components, log_weighted_sum
from ._moving_sight import log_rate_factor
from ._noncentral import Level


def _log_rates(
    u: Array, z: Level, parts: list[tuple[Array, Array]], shift: Array
) -> list[tuple[Array, Array]]:
    """Weight and log crossing rate of each reference process, at an RMS Doppler spread of 1."""
    rates = []
    for weight, ref_shape in parts:
        mapped, source = z.same_quantile(u, ref_shape), Level(ref_shape, z.lam)
        log_rate = source.log_density(mapped) - mapped / 2 + math.log(4 * math.pi) / 2
        rates.append((weight, log_rate + log_rate_factor(mapped, source, shift)))
    return rates


def _shift(los_doppler: ArrayLike, spectrum: str) -> Array:
    return real("los_doppler", los_doppler, -1, 1) / rms_doppler(1.0, spectrum)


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
    kappa: ArrayLike = 0,
    los_doppler: ArrayLike = 0,
) -> Array:
    """Downward crossings of the level ``x`` per unit of time.

    Classical, eq. (5): sqrt(2 pi) doppler z^(mu - 1/2) exp(-z) / Gamma(mu), which is
    infinite at x = 0 if mu < 1/2. RM², eq. (33): the weighted rates of the two reference
    processes at the level of the same rank. Other spectra scale it by their `rms_doppler`.

    With a still line of sight the classical rate is doppler sqrt(2 pi z) times the density of z.
    """
    envelope = Envelope(alpha, mu, r_hat, kappa)
    parts = components(envelope, model, mu_ref)
    spread, shift = rms_doppler(doppler, spectrum), _shift(los_doppler, spectrum)
    rate = envelope.evaluate(
        lambda u: log_weighted_sum(_log_rates(u, envelope.z, parts, shift)), x=x
    )
    return envelope.unless_steady(np.where(spread > 0, rate, 0.0) * spread, 0.0)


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
    kappa: ArrayLike = 0,
    los_doppler: ArrayLike = 0,
) -> Array:
    """Average length of a fade below the level ``x``.

    Classical, eq. (6): `cdf` / `lcr`. RM², eq. (34): the weighted mean of the two reference
    processes' durations: the average over seeds under ``mixture="once"``.

    ``one_stream=True`` gives `cdf` / `lcr` for RM² too. That is what one stream has under the
    generators' default, ``mixture="stream"``.
    """
    envelope = Envelope(alpha, mu, r_hat, kappa)
    parts = components(envelope, model, mu_ref)
    spread, shift = rms_doppler(doppler, spectrum), _shift(los_doppler, spectrum)

    def log_duration(u: Array) -> Array:
        rates = _log_rates(u, envelope.z, parts, shift)
        log_share = envelope.z.log_lower(u)
        if one_stream:
            return log_share - log_weighted_sum(rates)
        return log_share + log_weighted_sum([(weight, -log_rate) for weight, log_rate in rates])

    duration = envelope.evaluate(log_duration, x=x)
    with np.errstate(divide="ignore", over="ignore"):
        duration = duration / np.where(duration > 0, spread, 1.0)
    return envelope.unless_steady(duration, np.where(np.less(envelope.constant, x), np.inf, 0.0))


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
    kappa: ArrayLike = 0,
) -> Array:
    """Joint density of the envelope ``r`` and its time derivative ``r_dot``.

    Classical, eq. (4): `pdf` times a zero-mean normal density in ``r_dot`` of variance
    (2 pi doppler)^2 r_hat^alpha r^(2 - alpha) / (mu alpha^2). RM², eq. (35): a mixture of two
    such normal densities. ``kappa`` is that of a still line of sight, and finite.
    """
    envelope = Envelope(alpha, mu, r_hat, kappa)
    parts = components(envelope, model, mu_ref)
    spread = rms_doppler(positive("doppler", doppler), spectrum)
    if envelope.steady.any():
        raise ValueError("joint_pdf has no form for a constant envelope: kappa must be finite")
    speed = np.abs(real("r_dot", r_dot))

    def log_joint(u: Array) -> Array:
        terms = []
        for weight, ref_shape in parts:
            mapped = envelope.z.same_quantile(u, ref_shape)
            # The square root of the reference process moves with deviation sqrt(2) pi spread.
            log_deviation = (
                np.log(math.sqrt(8) * math.pi * spread)
                - mapped / 2
                - envelope.z.log_map_slope(u, mapped, ref_shape)
                - envelope.log_u_slope(u)
            )
            exponent = np.exp(2 * (np.log(speed) - log_deviation)) / 2
            terms.append((weight, -exponent - log_deviation - math.log(2 * math.pi) / 2))
        log_pdf = envelope.z.log_density(u) + envelope.log_u_slope(u)
        return np.asarray(log_pdf + log_weighted_sum(terms))

    return envelope.evaluate(log_joint, r=r)
