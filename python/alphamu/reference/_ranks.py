# SPDX-License-Identifier: GPL-3.0-or-later
"""Rank matching: of two whole records, and over sliding blocks."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy import special
from scipy.interpolate import CubicHermiteSpline

from ._grid import DRAWS, GRID, Array, Signal, by_blocks, generator
from ._maps import log_odds, log_quantile

NODE_SPACING = 0.6
OUTERMOST_RANK = 128


def rank_match(reference: ArrayLike, samples: ArrayLike) -> Array:
    """Return ``samples`` rearranged into the rank order of ``reference``, ties by position."""
    order, values = _record("reference", reference), _record("samples", samples)
    if len(order) != len(values):
        raise ValueError(
            f"reference and samples must have the same length, got {len(order)} and {len(values)}"
        )
    matched = np.empty_like(values)
    matched[np.argsort(order, kind="stable")] = np.sort(values)
    return matched


def _record(name: str, values: ArrayLike) -> Array:
    record = np.asarray(values)
    if record.dtype.kind not in "biuf":
        raise TypeError(f"{name} must hold real numbers, got {record.dtype}")
    if record.ndim != 1:
        raise ValueError(f"{name} must have one dimension, got shape {record.shape}")
    if np.isnan(record).any():
        raise ValueError(f"{name} has a NaN, which has no rank")
    return record


def node_odds(size: int) -> Array:
    """Return the log odds of the levels at which a block of ``size`` points is matched."""
    side = int(np.log(max(size / OUTERMOST_RANK - 1, 2)) / NODE_SPACING)
    return np.arange(-side, side + 1) * NODE_SPACING


def block_map(mu_ref: float, mu: float, block: Array, drawn: Signal, lam: float = 0.0) -> Signal:
    """Return one block's map, from the log odds of the reference process to log z.

    ``block`` is that process on the grid, and ``drawn(ranks)`` the log odds of the block's
    sorted draws. At each node the map takes the draw that has the node's rank. The
    difference from eq. (24) is interpolated between the nodes; beyond them it carries on
    as a factor of z below and a shift of z above.
    """
    odds = node_odds(len(block))
    ranks = np.searchsorted(np.sort(block), np.exp(log_quantile(mu_ref, odds, lam))) + 0.5
    plain = log_quantile(mu, odds, lam)
    differences = np.pad(log_quantile(mu, drawn(ranks), lam) - plain, 2, mode="edge")
    places = (np.arange(len(differences)) - len(differences) // 2) * NODE_SPACING
    difference = CubicHermiteSpline(places, differences, np.gradient(differences, places))

    def apply(at: Array) -> Array:
        level = log_quantile(mu, at, lam)
        scale = 1 / (2 * np.cosh(np.maximum(0, level - plain[-1])) - 1)
        matched: Array = level + scale * difference(np.clip(at, places[1], places[-2]))
        return matched

    return apply


def sorted_draws(seed: int, size: int, block: int) -> Signal:
    """Draw and sort a block's samples, and return their log odds as a function of rank.

    They are uniform draws, which `block_map` turns into draws of z.
    """
    draws = np.r_[0, np.sort(generator(seed, DRAWS, block).random(size)), 1]
    return lambda ranks: special.logit(np.interp(ranks, np.arange(size + 2), draws))


class SlidingRanks:
    """A reference process, rank-matched over blocks of ``window`` periods that overlap by half."""

    def __init__(
        self,
        process: Signal,
        mu_ref: float,
        mu: float,
        window: int,
        draws: Callable[[int], Signal],
        lam: float = 0.0,
    ) -> None:
        self._process = process
        self._mu_ref = mu_ref
        self._lam = lam
        self._half = half = window * GRID // 2

        @lru_cache(maxsize=4)
        def map_of(block: int) -> Signal:
            grid = np.arange((block - 1) * half, (block + 1) * half, dtype=float)
            return block_map(mu_ref, mu, process(grid), draws(block), lam)

        self._map_of = map_of

    def __call__(self, t: Array) -> Array:
        """Return log z."""
        return by_blocks(t, self._half, self._blend)

    def _blend(self, block: int, t: Array) -> Array:
        odds = log_odds(self._mu_ref, self._process(t), self._lam)
        weight = t / self._half - block
        leaving, coming = self._map_of(block)(odds), self._map_of(block + 1)(odds)
        level: Array = leaving + weight * (coming - leaving)
        return level
