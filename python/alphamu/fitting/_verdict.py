# SPDX-License-Identifier: GPL-3.0-or-later
"""Whether a model describes a record, and whether a simpler model would do."""

from __future__ import annotations

import math

import numpy as np
from scipy import special

from ._dependence import Dependence
from ._levels import Levels
from ._likelihood import AlphaMuLikelihood, Likelihood, best_rice
from ._models import Model
from ._record import NEPERS_PER_DB, Array
from ._result import TITLES, ModelFit

_PARAMETERS = {
    "alpha-mu": 3,
    "rayleigh": 1,
    "nakagami": 2,
    "weibull": 2,
    "rice": 2,
    "alpha-kappa-mu": 4,
}
# With three fitted parameters, sqrt(n) times the distance passes this in under 1% of fits.
_KS_CRITICAL = 1.15
# Misfits smaller than these are not called bad, however sure a long record makes them.
_KS_TOLERATED = 0.01
_TAIL_TOLERATED = 2.0
# A misfit larger than this is not called good, however short the record.
_KS_DOUBTFUL = 0.05


def fit_models(likelihood: AlphaMuLikelihood, peak: Array) -> dict[str, Model]:
    """Fit the rivals of the alpha-mu model at ``peak``. The keys are among `TITLES`."""
    return {
        "alpha-mu": likelihood.model(peak),
        "rayleigh": likelihood.model(likelihood.maximum(alpha=2.0, mu=1.0)),
        "nakagami": likelihood.model(likelihood.maximum(alpha=2.0)),
        "weibull": likelihood.model(likelihood.maximum(mu=1.0)),
        "rice": best_rice(likelihood.levels),
    }


def score_models(models: dict[str, Model], levels: Levels, inflation: float) -> dict[str, ModelFit]:
    """Compare models on a record in which ``inflation`` samples count as one."""
    # A density of y = ln r becomes one of r. The probability of an interval needs no change.
    jacobian = 0.0 if levels.rounded else -levels.origin * levels.size
    likelihoods = {name: model.log_likelihood(levels) for name, model in models.items()}
    penalty = math.log(max(levels.size / inflation, math.e))
    criteria = {
        name: penalty * _PARAMETERS[name] - 2 * value / inflation
        for name, value in likelihoods.items()
    }
    scored = {}
    for name, model in models.items():
        parameters = {key: float(value) for key, value in vars(model).items()}
        parameters["r_hat"] = levels.envelope(parameters.pop("location"))
        _, expected, measured = levels.shares_below(model.cdf)
        scored[name] = ModelFit(
            parameters=parameters,
            log_likelihood=likelihoods[name] + jacobian,
            ks_distance=float(np.abs(expected - measured).max()),
            delta_bic=criteria[name] - min(criteria.values()),
        )
    return scored


def _tail_count(levels: Levels, y: Array, expected: Array, share: float) -> str:
    """Compare a count of samples with the fit, at the edge between cells nearest to ``share``."""
    at = np.abs(np.log(np.maximum(expected, 1e-300) / share)).argmin()
    return (
        f"{levels.count[levels.centre < y[at]].sum():.0f} of the {levels.size} samples lie below "
        f"{(y[at] + levels.origin) / NEPERS_PER_DB:.1f} dB, where it expects "
        f"{expected[at] * levels.size:.0f}"
    )


def judge(
    name: str, likelihood: Likelihood, peak: Array, dependence: Dependence
) -> tuple[bool | None, str]:
    """Return whether the model fits well, or None if that is open, and a sentence if not well."""
    model, levels = likelihood.model(peak), likelihood.levels
    shares, scores = model.cdf(levels.centre), likelihood.scores(peak).T
    weight = np.sqrt(levels.count)

    def independent_samples(share: float) -> float:
        """For the time spent below a level, less the part of it that the fit has absorbed."""
        below = (shares < share) - share
        absorbed = np.linalg.lstsq(scores * weight[:, np.newaxis], below * weight, rcond=None)[0]
        return levels.size / dependence.inflation(below - scores @ absorbed)

    found = []
    y, expected, measured = levels.shares_below(model.cdf)
    distance = np.abs(expected - measured).max()
    events = min(map(independent_samples, (0.25, 0.5, 0.75)))
    if distance > max(_KS_TOLERATED, _KS_CRITICAL / math.sqrt(events)):
        found.append(f"its CDF is off by up to {distance:.3f}")
    for share in (1e-2, 1e-3, 1e-4):
        seen = float(np.interp(share, expected, measured))
        if share / _TAIL_TOLERATED <= seen <= share * _TAIL_TOLERATED:
            continue
        # A fade that never came shows no duration, so take that of a shallower one.
        events = independent_samples(share if seen > share else 0.1)
        deviance = 2 * events * (special.xlogy(seen, seen / share) - seen + share)
        if deviance > dependence.quantile(0.9995) ** 2:
            found.append(_tail_count(levels, y, expected, share))
            break
    if found:
        return False, f"{TITLES[name]} fits badly: {', and '.join(found)}."
    if distance > _KS_DOUBTFUL:
        return None, (
            f"{TITLES[name]} may fit badly: its CDF is off by up to {distance:.3f}, but the "
            "record has too few independent samples to rule out chance."
        )
    return True, ""


def comparison_note(
    scored: dict[str, ModelFit], name: str, best: str, inflation: float
) -> str | None:
    """Say so if the model ``best`` beats ``name``, or does as well with fewer parameters."""
    if best == name:
        return None
    gain = (scored[best].log_likelihood - scored[name].log_likelihood) / inflation
    if (best == "rice" and gain > 0) or _PARAMETERS[best] >= _PARAMETERS[name]:
        verdict = f"{TITLES[best]} fits better than {TITLES[name]}."
    else:
        verdict = f"{TITLES[best]}, with fewer parameters, fits about as well as {TITLES[name]}."
    return verdict + " --model rice fits and replays its line of sight." * (best == "rice")
