# SPDX-License-Identifier: GPL-3.0-or-later
"""The two references of RM², their weights, and the map from the output to each."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..parameters import RANGES
from . import _gamma
from ._arrays import Array, parameter, positive, real, result
from ._envelope import Envelope

_MODELS = ("classical", "rm2")


def mixture_references(mu: ArrayLike) -> tuple[Array, Array]:
    """The half-integers (mu_L, mu_U) with mu_L <= mu < mu_U, eqs. (21) and (22)."""
    lower = np.floor(2 * parameter("mu", mu)) / 2
    return result(lower), result(lower + 0.5)


def mixture_probability(mu: ArrayLike) -> Array:
    """The probability of the lower reference, eq. (23): 2 mu_L (mu_U - mu) / mu."""
    lower, upper = mixture_references(mu)
    wanted = parameter("mu", mu)
    return result(2 * lower * (upper - wanted) / wanted)


def _reference(mu_ref: ArrayLike) -> Array:
    return real("mu_ref", mu_ref, 0.5, RANGES["mu"][1] + 0.5)


def components(mu: Array, model: str, mu_ref: ArrayLike | None) -> list[tuple[Array, Array]]:
    """The (weight, reference) pairs of a model. The classical one is its own reference."""
    if not isinstance(model, str) or model not in _MODELS:
        raise ValueError(f"model must be one of {', '.join(_MODELS)}, got {model!r}")
    if model == "classical":
        if mu_ref is not None:
            raise ValueError("mu_ref applies only to model='rm2'")
        return [(np.ones(()), mu)]
    if mu_ref is not None:
        return [(np.ones(()), _reference(mu_ref))]
    lower, upper = mixture_references(mu)
    weight = mixture_probability(mu)
    # Below mu = 1/2 the lower reference is 0, with weight 0.
    pairs = [(weight, np.maximum(lower, 0.5)), (1 - weight, upper)]
    return [pair for pair in pairs if np.any(pair[0]) or not mu.size]


def log_weighted_sum(terms: list[tuple[Array, Array]]) -> Array:
    """The log of a weighted sum, from (weight, log of term) pairs."""
    total = np.array(-np.inf)
    for weight, log_term in terms:
        total = np.logaddexp(total, np.where(weight > 0, np.log(weight) + log_term, -np.inf))
    return total


def _nakagami_pair(mu_ref: ArrayLike, mu: ArrayLike, omega: ArrayLike) -> tuple[Envelope, Array]:
    return Envelope(2.0, mu, np.sqrt(positive("omega", omega))), _reference(mu_ref)


def _log_h(u: Array, output: Envelope, reference: Array) -> tuple[Array, Array]:
    mapped = _gamma.same_quantile(u, output.mu, reference)
    return mapped, output.log_level(mapped + np.log(output.mu / reference))


def h(r: ArrayLike, mu_ref: ArrayLike, mu: ArrayLike, omega: ArrayLike = 1.0) -> Array:
    """The reference level that rank matching turns into the Nakagami level ``r``, eq. (29).

    Both are Nakagami envelopes of mean power ``omega``. For an alpha-mu level R, pass
    r = R^(alpha/2) and omega = r_hat^alpha.
    """
    output, reference = _nakagami_pair(mu_ref, mu, omega)
    return output.evaluate(lambda u: _log_h(u, output, reference)[1], r=r)


def h_prime(r: ArrayLike, mu_ref: ArrayLike, mu: ArrayLike, omega: ArrayLike = 1.0) -> Array:
    """The derivative of `h` in ``r``, eq. (30). At r = 0 it is infinite if mu < mu_ref."""
    output, reference = _nakagami_pair(mu_ref, mu, omega)

    def log_slope(u: Array) -> Array:
        mapped, log_h = _log_h(u, output, reference)
        return log_h - output.log_level(u) + _gamma.log_map_slope(u, output.mu, mapped, reference)

    return output.evaluate(log_slope, r=r)
