# SPDX-License-Identifier: GPL-3.0-or-later
"""One verification, from the plan to the verdict."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import closing
from functools import partial
from typing import Any

import numpy as np

from .checks import TOO_SLOW, Check
from .outcome import judge
from .plan import SAMPLES_PER_PERIOD, Plan, settings_of
from .result import VerifyResult
from .sources import Gains, Source, channel_gains, fader_gains
from .survey import Survey

_FULL_RATE_SAMPLES = 2**25
_FULL_RATE_PERIODS = 256


def _every_nth(source: Source, settings: dict[str, Any], count: int, step: int) -> Gains:
    kept, position = [], 0
    with closing(source(settings, (count - 1) * step + 1)) as chunks:
        for chunk in chunks:
            kept.append(chunk[-position % step :: step].copy())
            position += len(chunk)
    return np.concatenate(kept)


def _full_rate_check(survey: Survey, source: Source) -> Check:
    """Check that the block at the user's own rate passes through the measured gains."""
    plan, alpha, r_hat = survey.plan, survey.shape[0], survey.r_hat
    count = min(_FULL_RATE_SAMPLES // plan.thinning, int(_FULL_RATE_PERIODS * plan.per_period))
    periods = count / plan.per_period
    if periods < 0.1:
        return Check("full_rate", None, math.nan, 0, math.inf, 0, 0.02, False, TOO_SLOW)
    full, thinned = (
        # With the envelope as R^(alpha/2), one tolerance serves every alpha.
        (np.abs(gains.astype(complex)) / r_hat) ** (alpha / 2) * np.exp(1j * np.angle(gains))
        for gains in (
            _every_nth(source, plan.settings, count, plan.thinning),
            _every_nth(source, plan.measured_settings, count, 1),
        )
    )
    gap = float(np.quantile(np.abs(full - thinned), 0.9))
    return Check("full_rate", periods, gap, gap, gap, 0, 0.02, relative=False)


def verify(
    alpha: float,
    mu: float,
    doppler: float | None = None,
    samp_rate: float = 1.0,
    *,
    periods: int | None = None,
    samples_per_period: int = SAMPLES_PER_PERIOD,
    fader: Callable[..., Any] | None = None,
    progress: Callable[[float], object] | None = None,
    **options: Any,
) -> VerifyResult:
    """Run a flat channel and hold its gains against the theory. Nothing is printed.

    ``assert alphamu.verify(2.4, 1.3)`` fails a right channel in under 1 run in 1,000.

    Parameters
    ----------
    alpha, mu, doppler, samp_rate, **options
        As for `fading_source_c`, but without shadowing or a track, which the theory leaves out.
        ``doppler=None`` is ``samp_rate / samples_per_period``.
    periods : int or None
        Length of the run in Doppler periods. None is 131072, or 16 windows if that is more.
    samples_per_period : int
        A faster sample rate is thinned to about this. More resolves deeper fades.
    fader : callable or None
        What to check in place of `fading_channel_cc` in a flowgraph: a class such as `Fader`.
        It is called with the channel's keyword arguments, and the result needs ``gains(n)``.
    progress : callable or None
        Called with each further share of the run that has been measured. They add up to 1.
    """
    for name, value in (("fader", fader), ("progress", progress)):
        if value is not None and not callable(value):
            raise TypeError(f"{name} must be a class or a function, got {value!r:.60}")
    given = {"alpha": alpha, "mu": mu, "doppler": doppler, "samp_rate": samp_rate, **options}
    plan = Plan.make(settings_of(given, samples_per_period), periods, samples_per_period)
    source: Source = channel_gains if fader is None else partial(fader_gains, fader)
    survey = Survey(plan)
    with closing(source(plan.measured_settings, plan.samples)) as chunks:
        for chunk in chunks:
            survey.update(chunk)
            if progress is not None:
                progress(len(chunk) / plan.samples)
    outcome = judge(survey)
    if plan.thinning > 1:
        outcome.checks.append(_full_rate_check(survey, source))
    return VerifyResult(outcome)
