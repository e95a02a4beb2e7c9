# SPDX-License-Identifier: GPL-3.0-or-later
"""Turning a series of channel impulse responses into a track's columns."""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._columns import Array, Columns, check_size, numbers

_FEWEST_TURNS_JUDGED = 16


def _checked(
    time: ArrayLike, a: ArrayLike, tau: ArrayLike
) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    """Return the three arrays, with a row of ``tau`` for every time."""
    time, a, tau = numbers("time", time), numbers("a", a, "iufc"), numbers("tau", tau)
    if time.ndim != 1:
        raise ValueError(f"time must have one dimension, got the shape {time.shape}")
    if a.ndim not in (2, 4) or len(a) != len(time) or not a.size:
        hint = "; from Sionna RT, pass numpy.moveaxis(a[0, :, 0], -1, 0) and tau[0, 0]"
        raise ValueError(
            f"a must have the shape (rows, paths) or (rows, n_rx, n_tx, paths), with a row for "
            f"each of the {len(time)} times, got {a.shape}{hint * (a.ndim == 6)}"
        )
    full = (len(time), a.shape[-1])
    if tau.shape not in (full, full[1:]):
        raise ValueError(
            f"tau must have the shape {full[1:]} or {full}, to give a delay to each path of a, "
            f"got {tau.shape}"
        )
    check_size(time.size + 2 * a.size + full[0] * full[1])
    tau = np.broadcast_to(tau, full)
    for name, values in (("time", time), ("a", a), ("tau", tau)):
        for place in np.argwhere(~np.isfinite(values))[:1]:
            raise ValueError(
                f"{name} must be finite, but row {place[0]} has {values[tuple(place)]}"
            )
    for row in np.flatnonzero(time[1:] < time[:-1])[:1] + 1:
        raise ValueError(f"time must not decrease, but row {row} goes back to {time[row]:.12g}")
    return time, a, tau


def _warn_if_sparse(time: NDArray[Any], a: NDArray[Any]) -> None:
    """Warn if the phases turn so far from row to row that they may have turned further still.

    Between unrelated rows, a quarter of the turns are over 135 degrees.
    """
    turns = (a[1:] * a[:-1].conj())[time[1:] > time[:-1]]
    weights = np.abs(turns)
    far = weights[turns.real < -np.sqrt(0.5) * weights].sum()
    if np.count_nonzero(weights) >= _FEWEST_TURNS_JUDGED and far > 0.1 * weights.sum():
        warnings.warn(
            "the paths often turn by nearly half a cycle from one row to the next, so the replay "
            "may be wrong between the rows; give rows that are closer together, and keep each path "
            "at the same index in all of them",
            stacklevel=4,
        )


def _held(values: Array, known: NDArray[np.bool_]) -> Array:
    """Fill each gap with the last known value above it, or with the first below if none is."""
    rows = np.arange(len(values)).reshape(-1, *[1] * (values.ndim - 1))
    latest = np.maximum.accumulate(np.where(known, rows, -1), axis=0)
    source = np.where(latest < 0, known.argmax(axis=0), latest)
    return np.take_along_axis(np.where(known, values, 0.0), source, axis=0)


def _on_arriving_and_leaving(values: Array, known: NDArray[np.bool_]) -> tuple[Array, Array]:
    """Return the value with which each row is reached, and that with which it is left.

    A silent path has no delay or phase of its own. It must fade out with the values that it had,
    and fade in with those that it will have, or it would sweep from the one to the other.
    """
    earlier, later = _held(values, known), _held(values[::-1], known[::-1])[::-1]
    fading_out, fading_in = np.zeros_like(known), np.zeros_like(known)
    fading_out[1:], fading_in[:-1] = known[:-1], known[1:]
    return np.where(fading_in & ~fading_out, later, earlier), np.where(fading_in, later, earlier)


def columns_of_cir(time: ArrayLike, a: ArrayLike, tau: ArrayLike) -> Columns:
    """Return the arguments of the track that `Track.from_cir` describes."""
    time, a, tau = _checked(time, a, tau)
    present = tau >= 0
    a = np.where(present if a.ndim == 2 else present[:, None, None], a.astype(complex), 0)
    _warn_if_sparse(time, a)
    with np.errstate(divide="ignore"):
        gain_db = 20 * np.log10(np.abs(a))
    sides = {
        "delay": _on_arriving_and_leaving(tau.astype(float), present),
        "phase": _on_arriving_and_leaving(np.angle(a), a != 0),
    }
    # A path that is silent in one row only needs a step there, so that row is written twice.
    differing = [(x != y).reshape(len(time), -1).any(axis=1) for x, y in sides.values()]
    rows = np.repeat(np.arange(len(time)), 1 + np.any(differing, axis=0))
    second = np.flatnonzero(rows[1:] == rows[:-1]) + 1
    columns = {"time": time[rows], "gain_db": gain_db[rows]}
    for name, (arriving, leaving) in sides.items():
        columns[name] = arriving[rows]
        columns[name][second] = leaving[rows[second]]
    return columns
