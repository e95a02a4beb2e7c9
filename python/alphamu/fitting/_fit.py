# SPDX-License-Identifier: GPL-3.0-or-later
"""The steps of a fit, from samples to a result."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import theory
from ..parameters import RANGES, check_between, check_choice, check_range, check_whole
from ._dependence import measure_dependence
from ._doppler import Doppler, TooFast, Unresolved, estimate_doppler
from ._intervals import uncertainty
from ._levels import Levels, bin_levels
from ._likelihood import ALPHA, MU, Likelihood
from ._models import AlphaMu, Model
from ._record import UNITS, Record, read_record
from ._result import FitResult
from ._verdict import comparison_note, fit_models, judge, score_models

#: A longer record is thinned evenly, which bounds the memory at about 1 GB.
MAX_SAMPLES = 10**7
_MIN_WINDOW = 8
_MIN_WINDOW_PERIODS = 20
_FEW_INDEPENDENT = 50
_MIN_EXPLAINED = 0.8
# mu counts as determined while the ends of its interval are within this ratio, or the
# second one if a limit of the ranges cuts the intervals short.
_MAX_MU_RATIO = 4.0
_MAX_OPEN_MU_RATIO = 1.5


@dataclass(frozen=True)
class Analysis:
    """A result with the curves behind it, for a plot."""

    result: FitResult
    levels: Levels
    models: dict[str, Model]
    doppler: Doppler | None


@dataclass(frozen=True)
class _Source:
    """Anything with a length that can be sliced, and how to read its values."""

    samples: Any
    unit: str
    step_db: float | None
    window: int | None

    def read(self, stride: int) -> Record:
        """Every ``stride``-th sample from the start, up to `MAX_SAMPLES` of them."""
        window = self.window and self.window // stride
        if window is not None and window < _MIN_WINDOW:
            raise ValueError(
                f"detrend must be at least {_MIN_WINDOW * stride} samples, since a record this "
                f"long is thinned to one sample in {stride}"
            )
        part = self.samples[: stride * MAX_SAMPLES : stride]
        return read_record(part, self.unit, self.step_db, window, stride)


def _find_doppler(
    source: _Source, stride: int, record: Record, levels: Levels, mu: float, spectrum: str
) -> tuple[Doppler, int]:
    """Estimate the Doppler shift. If thinning hid it, look closer at the record's start."""
    while True:
        try:
            return estimate_doppler(levels, record.used, mu, spectrum), stride
        except TooFast:
            if stride == 1:
                raise
        stride = max(stride // 32, 1)
        record = source.read(stride)
        levels = bin_levels(record)


def _doppler_doubts(doppler: Doppler, spectrum: str) -> list[str]:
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


def _trend_notes(doppler: Doppler, window: float | None) -> list[str]:
    notes = []
    if doppler.slow_variation and not window:
        notes.append(
            "The level also varies slowly, as with path loss or shadowing. That biases every "
            "estimate; --detrend removes it."
        )
    if window and window * doppler.shift < _MIN_WINDOW_PERIODS:
        notes.append(
            f"The detrending window spans only {window * doppler.shift:.2g} Doppler periods, "
            "so it removes some of the fading too; 40 or more is safe."
        )
    return notes


def _identity_note(
    model: AlphaMu, intervals: dict[str, tuple[float, float]], m: float
) -> str | None:
    """Say so if the record leaves alpha and mu free to trade against each other."""
    at_limit = [name for name in ("alpha", "mu") if getattr(model, name) in RANGES[name]]
    open_ended = any(end in RANGES[name] for name in ("alpha", "mu") for end in intervals[name])
    allowed = _MAX_OPEN_MU_RATIO if open_ended else _MAX_MU_RATIO
    if not at_limit and intervals["mu"][1] <= allowed * intervals["mu"][0]:
        return None
    cause = "a larger mu with a smaller alpha, or the reverse, fits as well"
    if at_limit:
        cause = f"the likelihood still rises at the limit of {at_limit[0]}"
        if model.alpha == RANGES["alpha"][0] or model.mu == RANGES["mu"][1]:
            cause += ", towards the log-normal distribution"
    return (
        f"alpha and mu are not separately determined: {cause}. Use them only as a pair, which "
        f"has Nakagami m = {m:.3g}."
    )


def analyse(
    samples: Any,
    samp_rate: float | None,
    *,
    unit: str,
    step_db: float | None,
    detrend: int | None,
    spectrum: str,
) -> Analysis:
    """Do what `fit` does, on anything with a length that slices into arrays."""
    if unit not in UNITS:
        raise ValueError(f"unit must be one of {', '.join(UNITS)}, got {unit!r}")
    check_choice("spectrum", spectrum)
    if samp_rate is not None:
        samp_rate = check_range("samp_rate", samp_rate)
    if step_db is not None and (step_db := check_between("step_db", step_db, 0, 20)):
        step_db = check_between("step_db, unless it is 0,", step_db, 1e-4, 20)
    if detrend is not None and len(samples) >= _MIN_WINDOW:
        detrend = check_whole("detrend, in samples,", detrend, _MIN_WINDOW, len(samples))
    source = _Source(samples, unit, step_db, detrend)
    stride = max(-(-len(samples) // MAX_SAMPLES), 1)
    record = source.read(stride)
    levels = bin_levels(record)

    likelihood = Likelihood(levels)
    peak = likelihood.maximum()
    model = likelihood.model(peak)
    dependence = measure_dependence(levels)
    spread = uncertainty(likelihood, peak, dependence)
    low, high = likelihood.model(spread.low), likelihood.model(spread.high)
    intervals = {
        "alpha": (low.alpha, high.alpha),
        "mu": (low.mu, high.mu),
        "r_hat": (levels.envelope(low.location), levels.envelope(high.location)),
    }
    inflation = float(spread.inflation[[ALPHA, MU]].max())
    models = fit_models(likelihood, peak)
    scored = score_models(models, levels, inflation)
    best = min(scored, key=lambda name: scored[name].delta_bic)
    m = float(theory.nakagami_m(model.alpha, model.mu))

    fits_well, verdict = judge(likelihood, peak, dependence)
    identity = _identity_note(model, intervals, m)
    remarks = verdict, identity, comparison_note(scored, best, inflation), *record.notes
    notes = [remark for remark in remarks if remark]
    if levels.size / inflation < _FEW_INDEPENDENT:
        notes.append("The record holds so few independent fades that even the intervals are rough.")
    if stride > 1:
        notes.append(f"The record is long: one sample in {stride} was used.")
    if detrend is not None:
        notes.append(f"Slow variation of {record.trend_db:.2f} dB RMS was removed.")

    doppler, shift = None, None
    try:
        found, spacing = _find_doppler(source, stride, record, levels, model.mu, spectrum)
        notes += _trend_notes(found, detrend and detrend / spacing)
        doubts = _doppler_doubts(found, spectrum)
        if samp_rate is not None:
            doppler, rate = found, samp_rate / spacing
            shift = found.shift * rate
            intervals["doppler"] = (found.low * rate, found.high * rate)
            notes += doubts
        elif not doubts:
            notes.append(
                f"The Doppler shift is {found.shift / spacing:.3g} times the sample rate, which "
                "was not given."
            )
    except Unresolved as reason:
        if samp_rate is not None:
            notes.append(f"The Doppler shift is not resolved: {reason}.")

    result = FitResult(
        alpha=model.alpha,
        mu=model.mu,
        r_hat=scored["alpha-mu"].parameters["r_hat"],
        doppler=shift,
        samp_rate=samp_rate,
        spectrum=spectrum,
        intervals=intervals,
        nakagami_m=m,
        samples=levels.size,
        effective_samples=levels.size / inflation,
        step_db=record.step_db,
        trend_db=record.trend_db,
        log_likelihood=scored["alpha-mu"].log_likelihood,
        ks_distance=scored["alpha-mu"].ks_distance,
        fits_well=fits_well,
        identified=identity is None,
        models=scored,
        best_model=best,
        notes=tuple(notes),
    )
    return Analysis(result, levels, models, doppler)


def fit(
    envelope: ArrayLike,
    samp_rate: float | None = None,
    *,
    unit: str = "linear",
    step_db: float | None = None,
    detrend: int | None = None,
    spectrum: str = "jakes",
) -> FitResult:
    """Estimate alpha, mu and r_hat by maximum likelihood, and the Doppler shift.

    Parameters
    ----------
    envelope
        At least 30 samples, evenly spaced and in order of time. Of complex gains the
        magnitude is taken. Masked entries of a masked array are gaps.
    samp_rate
        The sample rate, in the unit that ``doppler`` should have.
    unit
        ``"linear"`` for r, ``"power"`` for r^2, or ``"db"`` for 20 log10 r, as RSSI is.
    step_db
        The step to which the samples were rounded; each then stands for an interval.
        ``None`` finds it from the samples, and 0 takes them as exact.
    detrend
        Remove path loss and shadowing: subtract the moving average in dB over this many
        samples. It should span about 40 Doppler periods or more.
    spectrum
        The Doppler spectrum to assume: ``"jakes"``, ``"flat"`` or ``"gaussian"``.

    Raises
    ------
    ValueError
        If the samples are too few, constant, not finite, or negative and not in dB.
    """
    samples = np.asanyarray(envelope)
    if samples.dtype.kind not in "iufc":
        raise TypeError(f"envelope must hold numbers, got {samples.dtype}")
    if samples.size not in samples.shape:
        raise ValueError(f"envelope must be one series of samples, got shape {samples.shape}")
    if isinstance(samples, np.matrix):
        samples = np.asarray(samples)
    options: dict[str, Any] = {"step_db": step_db, "detrend": detrend, "spectrum": spectrum}
    return analyse(samples.reshape(-1), samp_rate, unit=unit, **options).result
