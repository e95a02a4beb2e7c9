# SPDX-License-Identifier: GPL-3.0-or-later
"""RM²'s two half-integer reference processes, their weights, and the map to each."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..parameters import RANGES
from ._arrays import Array, line_of_sight, no_line_of_sight, parameter, positive, real, result
from ._envelope import Envelope

_MODELS = ("classical", "rm2")


def _bracketed(mu: ArrayLike, kappa: ArrayLike) -> Array:
    """A line of sight is added to a pair of Gaussians, so mu_ref must be 1 or more."""
    return np.maximum(parameter("mu", mu), line_of_sight(kappa) > 0)


def mixture_references(mu: ArrayLike, *, kappa: ArrayLike = 0) -> tuple[Array, Array]:
    """The half-integers (mu_L, mu_U) with mu_L <= mu < mu_U, eqs. (21) and (22).

    With a line of sight, a mu below 1 counts as 1.
    """
    lower = np.floor(2 * _bracketed(mu, kappa)) / 2
    return result(lower), result(lower + 0.5)


def mixture_probability(mu: ArrayLike, *, kappa: ArrayLike = 0) -> Array:
    """The probability of the lower reference process, eq. (23): 2 mu_L (mu_U - mu) / mu."""
    wanted = _bracketed(mu, kappa)
    lower, upper = mixture_references(wanted)
    return result(2 * lower * (upper - wanted) / wanted)


def _ref_shape(mu_ref: ArrayLike) -> Array:
    return real("mu_ref", mu_ref, 0.5, RANGES["mu"][1] + 0.5)


def components(
    envelope: Envelope, model: str, mu_ref: ArrayLike | None
) -> list[tuple[Array, Array]]:
    """The (weight, mu_ref) of each reference process. The classical model is its own."""
    mu = envelope.mu
    if not isinstance(model, str) or model not in _MODELS:
        raise ValueError(f"model must be one of {', '.join(_MODELS)}, got {model!r}")
    if model == "classical":
        if mu_ref is not None:
            raise ValueError("mu_ref applies only to model='rm2'")
        return [(np.ones(()), mu)]
    if mu_ref is not None:
        return [(np.ones(()), _ref_shape(mu_ref))]
    lower, upper = mixture_references(mu, kappa=envelope.kappa)
    weight = mixture_probability(mu, kappa=envelope.kappa)
    # Below mu = 1/2 the lower mu_ref is 0, with weight 0.
    pairs = [(weight, np.maximum(lower, 0.5)), (1 - weight, upper)]
    return [pair for pair in pairs if np.any(pair[0]) or not weight.size]


def log_weighted_sum(terms: list[tuple[Array, Array]]) -> Array:
    """The log of a weighted sum, from (weight, log of term) pairs."""
    total = np.array(-np.inf)
    for weight, log_term in terms:
        total = np.logaddexp(total, np.where(weight > 0, np.log(weight) + log_term, -np.inf))
    return total


def _nakagami_pair(
    mu_ref: ArrayLike, mu: ArrayLike, omega: ArrayLike, kappa: Array
) -> tuple[Envelope, Array]:
    return Envelope(2.0, mu, np.sqrt(positive("omega", omega)), kappa), _ref_shape(mu_ref)


def _log_h(u: Array, output: Envelope, ref_shape: Array) -> tuple[Array, Array]:
    mapped = output.z.same_quantile(u, ref_shape)
    return mapped, output.log_level(mapped + np.log(output.mu / ref_shape))


def h(
    r: ArrayLike, mu_ref: ArrayLike, mu: ArrayLike, omega: ArrayLike = 1.0, *, kappa: ArrayLike = 0
) -> Array:
    """The reference process's level that is matched to the Nakagami level ``r``, eq. (29).

    Both are Nakagami envelopes of mean power ``omega``. For an alpha-mu level R, pass
    r = R^(alpha/2) and omega = r_hat^alpha. There is no form for a ``kappa`` other than 0.
    """
    output, ref_shape = _nakagami_pair(mu_ref, mu, omega, no_line_of_sight("h", kappa))
    return output.evaluate(lambda u: _log_h(u, output, ref_shape)[1], r=r)


def h_prime(
    r: ArrayLike, mu_ref: ArrayLike, mu: ArrayLike, omega: ArrayLike = 1.0, *, kappa: ArrayLike = 0
) -> Array:
    """The derivative of `h` in ``r``, eq. (30). At r = 0 it is infinite if mu < mu_ref."""
    output, ref_shape = _nakagami_pair(mu_ref, mu, omega, no_line_of_sight("h_prime", kappa))

    def log_slope(u: Array) -> Array:
        mapped, log_h = _log_h(u, output, ref_shape)
        return log_h - output.log_level(u) + output.z.log_map_slope(u, mapped, ref_shape)

    return output.evaluate(log_slope, r=r)
