# SPDX-License-Identifier: GPL-3.0-or-later
"""Warnings about estimates that the record does not support."""

from __future__ import annotations

import numpy as np

from ..parameters import RANGES
from ._doppler import Doppler
from ._record import NEPERS_PER_DB, Array
from ._sight_likelihood import MAX_KAPPA

_MIN_WINDOW_PERIODS = 20
_STRETCHES = 32
_MIN_EXPLAINED = 0.8
# mu counts as determined while the ends of its interval are within this ratio, or the
# second one if a limit of the ranges cuts the intervals short.
_MAX_MU_RATIO = 4.0
_MAX_OPEN_MU_RATIO = 1.5


def doppler_doubts(doppler: Doppler, spectrum: str) -> list[str]:
    """Give the reasons not to trust a Doppler shift."""
    notes = []
    if doppler.other_shape:
        notes.append(
            f"The correlation in time is not that of the {spectrum} spectrum, so the Doppler "
            "shift matches only the rough speed of the fading."
        )
    if doppler.height < _MIN_EXPLAINED:
        notes.append(
            f"Only {doppler.height:.0%} of the variation moves at this Doppler shift. The rest is "
            "noise, or else it is the fading, sampled too slowly, and the shift is shadowing's."
        )
    return notes


def drift_notes(log_envelope: Array, lingers: bool) -> list[str]:
    """Say so if the level drifts, or if its correlation ``lingers`` beyond that of the fading.

    A drift shows as means of stretches that differ far more over the record than from one stretch
    to the next. Each stretch must hold several fades, or slow fading would pass for a drift.
    """
    stretches = np.array_split(log_envelope, min(_STRETCHES, len(log_envelope) // 4))
    means = np.array([each.mean() for each in stretches])
    within = np.mean([each.var(ddof=1) for each in stretches])
    chance = np.mean(np.diff(means) ** 2) / 2
    drifts = bool(chance < 0.7 * within and means.var() > max(3 * chance, within / 20))
    extent = f", over {np.ptp(means) / NEPERS_PER_DB:.0f} dB" * drifts
    return [
        f"The level also varies slowly{extent}, as with path loss or shadowing. That biases every "
        "estimate; --detrend removes it."
    ] * (drifts or lingers)


def window_notes(doppler: Doppler, window: float | None) -> list[str]:
    """Say so if ``window`` samples is too short for detrending."""
    if not window or window * doppler.shift >= _MIN_WINDOW_PERIODS:
        return []
    return [
        f"The detrending window spans only {window * doppler.shift:.2g} Doppler periods, so it "
        "removes some of the fading too; 40 or more is safe."
    ]


def identity_note(
    shape: dict[str, float], intervals: dict[str, tuple[float, float]], m: float
) -> str | None:
    """Say so if the record leaves the parameters free to trade against each other."""
    if "mu" not in intervals:
        at_most = f"kappa is at its limit of {MAX_KAPPA:g}: the record fades even less."
        return at_most if shape["kappa"] == MAX_KAPPA else None
    at_limit = [name for name in ("alpha", "mu") if shape[name] in RANGES[name]]
    open_ended = any(end in RANGES[name] for name in ("alpha", "mu") for end in intervals[name])
    allowed = _MAX_OPEN_MU_RATIO if open_ended else _MAX_MU_RATIO
    if not at_limit and intervals["mu"][1] <= allowed * intervals["mu"][0]:
        return None
    names, other, whole = "alpha and mu", "alpha", "a pair"
    if "kappa" in intervals:
        names, other, whole = "alpha, kappa and mu", "alpha or kappa", "a set"
    cause = f"a larger mu with a smaller {other}, or the reverse, fits as well"
    if at_limit:
        cause = f"the likelihood still rises at the limit of {at_limit[0]}"
        if shape["alpha"] == RANGES["alpha"][0] or shape["mu"] == RANGES["mu"][1]:
            cause += ", towards the log-normal distribution"
    return (
        f"{names} are not separately determined: {cause}. Use them only as {whole}, which "
        f"has Nakagami m = {m:.3g}."
    )
