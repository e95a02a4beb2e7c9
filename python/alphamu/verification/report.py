# SPDX-License-Identifier: GPL-3.0-or-later
"""The outcome of a verification as a table and as JSON."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from .. import __version__
from ..parameters import PARAMETERS
from . import checks
from .checks import Check
from .outcome import Outcome
from .survey import FALSE_ALARM

_FORMAT_VERSION = 1
# Just past the Doppler shift, clear of the blur of the spectrum's window; and further out.
_BAND_EDGES = (1.02, 2.0, 4.0)

_LABELS = {
    "mean_power": "mean power",
    "mu": "mu, from the moments of R^alpha",
    "nakagami_m": "Nakagami m of R^(alpha/2)",
    "cdf": "time below the {:g} quantile",
    "sf": "time above the {:g} quantile",
    "lcr": "crossings per period at {:g}",
    "afd": "fade length in periods at {:g}",
    "correlation": "R^alpha correlation, lag {:.3g}",
    "phase_cdf": "phase below {:g} degrees",
    "phase_correlation": "phase correlation, lag {:.3g}",
    "phase_spread": "RMS Doppler spread at alpha 2",
    "phase_swings": "phase steps over 45 degrees",
    "los_share": "line of sight's share of the power",
    "phase_scatter": "phase scatter about the line of sight",
    "off_axis": "gains off the positive real axis",
    "rms_doppler": "RMS Doppler spread / doppler",
    "full_rate": "gap to the gains at full rate",
}
_REMEDIES = {
    checks.FEW_FADES: "more periods would reach these levels",
    checks.UNRESOLVED: "too brief for this sampling; more samples per period would resolve it",
    checks.UNDERFLOW: "gains this small do not fit the block's output type",
    checks.TOO_SLOW: "at the full rate, the gain would not move within a few seconds' run",
    checks.NO_FORMULA: "with a line of sight, the theory has none for this method and mu",
    checks.HEAVY_TAIL: "rare peaks carry the mean, and this run holds too few of them",
}


def _number(value: float) -> str:
    return "-" if math.isnan(value) else f"{value:.4g}"


def label(check: Check) -> str:
    """What a check measures, in words."""
    return _LABELS[check.statistic].format(check.at)


def _row(check: Check) -> tuple[str, ...]:
    fixed = not check.relative and math.isfinite(check.high - check.low + check.expected)
    fixed = fixed and check.tolerance >= 0.01
    show = "{:.4f}".format if fixed else _number
    return (
        label(check),
        show(check.measured),
        f"{show(check.low)} to {show(check.high)}" if check.low < check.high else "",
        show(check.expected),
        f"{check.tolerance:.0%}" if check.relative else f"{check.tolerance:.2g}",
        "MISMATCH" if check.status == checks.MISMATCH else check.status,
    )


def table(chosen: Iterable[Check]) -> str:
    """Measured beside expected, one check to a line."""
    rows = [("", "measured", "interval", "expected", "within", ""), *map(_row, chosen)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(
            f"{cell:{side}{width}}" for cell, side, width in zip(row, "<>^>><", widths, strict=True)
        ).rstrip()
        for row in rows
    )


def describe(settings: dict[str, Any]) -> str:
    """The channel's settings as keyword arguments, less most of those at their default."""
    return ", ".join(
        f"{name}={value:.10g}" if isinstance(value, float) else f"{name}={value!r}"
        for name, value in settings.items()
        if value != PARAMETERS[name].default or name in ("seed", "method")
    )


def verdict_line(outcome: Outcome) -> str:
    """The verdict in a sentence."""
    plan = outcome.survey.plan
    passed, failed = (
        sum(check.status == status for check in outcome.checks)
        for status in (checks.OK, checks.MISMATCH)
    )
    if outcome.verdict == "too_short":
        return (
            f"TOO SHORT TO JUDGE: the run has {plan.periods} Doppler periods; "
            f"these settings need {plan.needed} periods or more."
        )
    if failed:
        return f"MISMATCH: {failed} of {passed + failed} checks failed."
    others = len(outcome.checks) - passed
    return f"MATCH: all {passed} checks passed" + (f"; {others} not judged." if others else ".")


def _out_of_band(outcome: Outcome) -> list[tuple[float, float, float, float]]:
    """(edge, share, low, high) for each edge that the sampling reaches."""
    edges = np.array(_BAND_EDGES)
    share = outcome.survey.spectrum.share_outside(edges)
    rows = zip(edges, share.value, share.low, share.high, strict=True)
    return [row for row in rows if 4 * row[0] <= outcome.survey.plan.per_period]


def as_text(outcome: Outcome) -> str:
    """The full report."""
    plan, expected = outcome.survey.plan, outcome.expected
    model = "the classical model" if expected.model == "classical" else "RM2"
    if expected.mu_ref is not None:
        model += f" on its reference process of mu = {expected.mu_ref:g}, which fits this seed best"
    lines = [
        f"fading_channel_cc({describe(plan.settings)})",
        f"{plan.periods} Doppler periods of {plan.per_period:.4g} samples"
        + (f" (one in {plan.thinning:.6g} of the full rate)" if plan.thinning > 1 else "")
        + f", against {model}.",
        f"Lags are in Doppler periods. The intervals hold together with {1 - FALSE_ALARM:.1%} "
        "confidence.",
        "",
        table(outcome.checks),
        "",
    ]
    shares = [f"{share:.2%} beyond {edge:g}" for edge, share, _, _ in _out_of_band(outcome)]
    if shares:
        lines.append(f"Power outside the Doppler band: {', '.join(shares)} times doppler.")
    statuses = {check.status for check in outcome.checks}
    lines += [f"{status}: {remedy}." for status, remedy in _REMEDIES.items() if status in statuses]
    return "\n".join([*lines, verdict_line(outcome)])


def _finite(values: dict[str, Any]) -> dict[str, Any]:
    return {
        name: None if isinstance(value, float) and not math.isfinite(value) else value
        for name, value in values.items()
    }


def as_json(outcome: Outcome) -> dict[str, Any]:
    """The report as plain data. What is unbounded or was not measured is null."""
    plan = outcome.survey.plan
    fields = ("statistic", "at", "measured", "low", "high", "expected", "tolerance", "relative")
    return {
        "format": "gr-alphamu-verify",
        "format_version": _FORMAT_VERSION,
        "version": __version__,
        "verdict": outcome.verdict,
        "channel": plan.settings,
        "model": outcome.expected.model,
        "mu_ref": outcome.expected.mu_ref,
        "periods": plan.periods,
        "samples_per_period": plan.per_period,
        "confidence": 1 - FALSE_ALARM,
        "checks": [
            _finite({name: getattr(check, name) for name in (*fields, "status")})
            for check in outcome.checks
        ],
        "power_outside": [
            dict(zip(("edge", "measured", "low", "high"), row, strict=True))
            for row in _out_of_band(outcome)
        ],
    }
