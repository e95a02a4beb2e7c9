# SPDX-License-Identifier: GPL-3.0-or-later
"""The steps of a fit, from samples to a result."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import theory
from ..parameters import check_between, check_choice, check_range, check_whole
from ._dependence import measure_dependence
from ._doppler import Doppler, TooFast, Unresolved, estimate_doppler, ranked_series
from ._intervals import uncertainty
from ._levels import Levels, bin_levels
from ._likelihood import AlphaMuLikelihood, Likelihood
from ._models import Model, rice_m
from ._notes import doppler_doubts, drift_notes, identity_note, window_notes
from ._record import UNITS, Array, Record, read_record
from ._result import FitResult
from ._sight_doppler import with_line_of_sight
from ._sight_likelihood import AlphaKappaMuLikelihood, RiceLikelihood
from ._verdict import comparison_note, fit_models, judge, score_models

#: A longer record is thinned evenly, which bounds the memory at about 1 GB.
MAX_SAMPLES = 10**7
_WITH_SIGHT = {"rice": RiceLikelihood, "alpha-kappa-mu": AlphaKappaMuLikelihood}
MODELS = ("alpha-mu", *_WITH_SIGHT)
_MIN_WINDOW = 8
_FEW_INDEPENDENT = 50
# The share of the search that finds the peak. The rest finds the intervals.
_PEAK_SHARE = 0.3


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
    missing: Sequence[float] | None

    def read(self, stride: int) -> Record:
        """Every ``stride``-th sample from the start, up to `MAX_SAMPLES` of them."""
        window = self.window and self.window // stride
        if window is not None and window < _MIN_WINDOW:
            raise ValueError(
                f"detrend must be at least {_MIN_WINDOW * stride} samples, since a record this "
                f"long is thinned to one sample in {stride}"
            )
        part = self.samples[: stride * MAX_SAMPLES : stride]
        return read_record(part, self.unit, self.step_db, window, self.missing, stride)


def _find_dopplers(
    source: _Source,
    stride: int,
    record: Record,
    levels: Levels,
    models: dict[str, Model],
    spectrum: str,
) -> tuple[dict[str, Doppler], int]:
    """Estimate the shift under each model. If thinning hid it, look closer at the start."""

    def under(model: Model) -> Doppler:
        _, mu, kappa = model.shape().values()
        series = ranked_series(levels, record.used, mu * rice_m(kappa))
        plain = estimate_doppler(series, spectrum)
        return with_line_of_sight(series, plain, kappa, spectrum) if kappa else plain

    while True:
        try:
            return {name: under(model) for name, model in models.items()}, stride
        except TooFast:
            if stride == 1:
                raise
        stride = max(stride // 32, 1)
        record = source.read(stride)
        levels = bin_levels(record)


def _maximise(
    levels: Levels, name: str, advance: Callable[[float], None]
) -> tuple[Likelihood, Array, dict[str, Model]]:
    """Return the likelihood of the model ``name``, its peak, and that model among its rivals."""
    plain = AlphaMuLikelihood(levels)
    peak = plain.maximum()
    models: dict[str, Any] = fit_models(plain, peak)
    if name not in _WITH_SIGHT:
        return plain, peak, models
    likelihood = _WITH_SIGHT[name](levels)
    peak = likelihood.peak(models["alpha-mu"], models["rice"], advance)
    return likelihood, peak, {**models, name: likelihood.model(peak)}


def _markers(missing: Any) -> list[float] | None:
    """Return the values that ``missing`` names, or None if they are to be found."""
    if isinstance(missing, str):
        if missing not in ("auto", "none"):
            raise ValueError(f"missing must be 'auto', None or numbers, got {missing!r}")
        return None if missing == "auto" else []
    listed = [] if missing is None else np.ravel(missing).tolist()
    limit = math.nextafter(math.inf, 0)
    return list({check_between("missing", value, -limit, limit): None for value in listed})


def analyse(
    samples: Any,
    samp_rate: float | None,
    *,
    unit: str,
    step_db: float | None,
    detrend: int | None,
    spectrum: str,
    model: str,
    missing: Any,
    progress: Callable[[float], None],
) -> Analysis:
    """Do what `fit` does, on anything with a length that slices into arrays."""
    for name, value, choices in (("unit", unit, UNITS), ("model", model, MODELS)):
        if value not in choices:
            raise ValueError(f"{name} must be one of {', '.join(choices)}, got {value!r}")
    check_choice("spectrum", spectrum)
    if samp_rate is not None:
        samp_rate = check_range("samp_rate", samp_rate)
    if step_db is not None and (step_db := check_between("step_db", step_db, 0, 20)):
        step_db = check_between("step_db, unless it is 0,", step_db, 1e-4, 20)
    if detrend is not None and len(samples) >= _MIN_WINDOW:
        detrend = check_whole("detrend, in samples,", detrend, _MIN_WINDOW, len(samples))
    source = _Source(samples, unit, step_db, detrend, _markers(missing))
    stride = max(-(-len(samples) // MAX_SAMPLES), 1)
    record = source.read(stride)
    levels = bin_levels(record)

    likelihood, peak, models = _maximise(levels, model, lambda done: progress(done * _PEAK_SHARE))
    shape = models[model].shape()
    dependence = measure_dependence(levels)
    spread = uncertainty(
        likelihood, peak, dependence, lambda done: progress(done * (1 - _PEAK_SHARE))
    )
    low, high = (
        {**end.shape(), "r_hat": levels.envelope(end.location)}
        for end in map(likelihood.model, (spread.low, spread.high))
    )
    intervals = {name: (low[name], high[name]) for name in likelihood.names}
    inflation = float(spread.inflation[:-1].max())
    scored = score_models(models, levels, inflation)
    best = min(scored, key=lambda name: scored[name].delta_bic)
    m = float(theory.nakagami_m(**shape))

    fits_well, verdict = judge(model, likelihood, peak, dependence)
    identity = identity_note(shape, intervals, m)
    remarks = verdict, identity, comparison_note(scored, model, best, inflation), *record.notes
    notes = [remark for remark in remarks if remark]
    if levels.size / inflation < _FEW_INDEPENDENT:
        notes.append("The record holds so few independent fades that even the intervals are rough.")
    if stride > 1:
        notes.append(f"The record is long: one sample in {stride} was used.")
    if detrend is not None:
        notes.append(f"Slow variation of {record.trend_db:.2f} dB RMS was removed.")

    doppler, shift, los_doppler = None, None, 0.0
    lingers = False
    timed = {name: models[name] for name in (model, "rice") if name in (model, best)}
    try:
        dopplers, spacing = _find_dopplers(source, stride, record, levels, timed, spectrum)
        # A line of sight that shows in the correlation gives the true shift, whatever the model.
        seen = (each for each in dopplers.values() if each.los_doppler is not None)
        found = next(seen, dopplers[model])
        lingers = found.slow_variation
        notes += window_notes(found, detrend and detrend / spacing)
        doubts = doppler_doubts(found, spectrum)
        los_doppler = dopplers[model].los_doppler or 0.0
        if samp_rate is not None:
            doppler, rate = found, samp_rate / spacing
            shift = found.shift * rate
            intervals["doppler"] = (found.low * rate, found.high * rate)
            notes += doubts
            if rice := dopplers.get("rice"):
                own = {"doppler": rice.shift * rate, "los_doppler": rice.los_doppler or 0.0}
                scored["rice"].parameters.update(own)
        elif not doubts:
            notes.append(
                f"The Doppler shift is {found.shift / spacing:.3g} times the sample rate, which "
                "was not given."
            )
    except Unresolved as reason:
        # Without a rate no shift is expected, but a record that changes too slowly still matters.
        if samp_rate is not None or not isinstance(reason, TooFast):
            notes.append(f"The Doppler shift is not resolved: {reason}.")
    if detrend is None:
        notes += drift_notes(record.log_envelope, lingers)

    result = FitResult(
        model=model,
        alpha=shape["alpha"],
        mu=shape["mu"],
        kappa=shape["kappa"],
        r_hat=scored[model].parameters["r_hat"],
        doppler=shift,
        los_doppler=los_doppler,
        samp_rate=samp_rate,
        spectrum=spectrum,
        intervals=intervals,
        nakagami_m=m,
        samples=levels.size,
        effective_samples=levels.size / inflation,
        step_db=record.step_db,
        trend_db=record.trend_db,
        missing_values=tuple(record.missing),
        missing_samples=sum(record.missing.values()),
        log_likelihood=scored[model].log_likelihood,
        ks_distance=scored[model].ks_distance,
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
    model: str = "alpha-mu",
    missing: str | float | Sequence[float] | None = "auto",
    progress: Callable[[float], None] | None = None,
) -> FitResult:
    """Estimate a channel's parameters by maximum likelihood, and the Doppler shift.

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
    model
        ``"alpha-mu"``; or with a line of sight, ``"rice"`` or ``"alpha-kappa-mu"``.
    missing
        The value or values that mark a missing reading, or ``None``. ``"auto"`` takes any
        repeated value that lies far apart from the rest, and says so in a note.
    progress
        A function that is called with each further share of the search that is done. The
        search for ``"alpha-kappa-mu"`` can take ten seconds.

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
    options.update(
        unit=unit, model=model, missing=missing, progress=progress or (lambda _share: None)
    )
    return analyse(samples.reshape(-1), samp_rate, **options).result
