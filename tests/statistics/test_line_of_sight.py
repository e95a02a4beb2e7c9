# SPDX-License-Identifier: GPL-3.0-or-later
"""The alpha-kappa-mu distribution and crossing rate, and Rice's spectral line."""

import numpy as np
import pytest
from gnuradio.alphamu import Fader, theory
from scipy import special

from ..engine.checks import SIGMAS, correlation, correlation_tolerance, distribution_bound
from .estimates import SightTally, quantiles, spectral_line

METHODS = ("rank", "inverse", "classical", "exact")
PIECE = 1 << 16

# method, alpha, mu, kappa, los_doppler
QUICK = [
    ("rank", 2.4, 1.3, 0.1, 0),
    ("rank", 3.0, 0.7, 1000, 0.7),
    ("inverse", 1.5, 0.6, 3, 0),
    ("inverse", 2.0, 2.7, 30, -0.5),
    ("classical", 2.0, 1.0, 10, 0.7),
    ("classical", 4.0, 0.5, 1, 0),
    ("exact", 2.0, 1.75, 2.3, 0),
    ("exact", 1.2, 1.3, 1000, 0),
]
SHAPES = {
    "rank": [(3.0, 0.3), (2.4, 1.3), (0.8, 4.2)],
    "inverse": [(2.0, 0.7), (2.4, 1.3)],
    "classical": [(2.0, 1.0), (1.5, 2.5)],
    "exact": [(3.0, 0.75), (2.4, 1.3)],
}
EVERY = [
    (method, *shape, kappa, 0)
    for method in METHODS
    for shape in SHAPES[method]
    for kappa in (0.1, 3, 1000)
]


def cases(quick, thorough):
    """Each case with its deepest outage."""
    slow = [pytest.param(case, thorough, marks=pytest.mark.slow, id=str(case)) for case in EVERY]
    return [pytest.param(case, quick, id=f"quick {case}") for case in QUICK] + slow


def tally(case, doppler, periods, outages, **really):
    """`really` changes the generator, but not what it is judged against."""
    method, *values = case
    claimed = dict(zip(("alpha", "mu", "kappa", "los_doppler"), values, strict=True))
    claimed["doppler"] = doppler
    fader = Fader(**claimed | really, method=method)
    pieces = (fader.envelope(PIECE) for _ in range(int(periods / doppler / PIECE) + 1))
    return SightTally.over(pieces, outages, method, **claimed)


def fades_a_period(case, outage):
    method, alpha, mu, kappa, los_doppler = case
    model = "rm2" if method in ("rank", "inverse") else "classical"
    level = quantiles(outage, alpha, mu, kappa)
    return theory.lcr(level, alpha, mu, model=model, kappa=kappa, los_doppler=los_doppler)


@pytest.mark.parametrize(("case", "deepest"), cases(1e-3, 1e-4))
def test_time_below_each_quantile(case, deepest):
    outages = [deepest, 1e-2, 0.1, 0.5, 0.9, 0.99]
    periods = max(2000 / fades_a_period(case, deepest), 5e5)
    found = tally(case, min(0.21, periods * deepest / 4000), periods, outages)
    assert np.all(found.time_tolerance < distribution_bound(found.outages))
    found.assert_distribution()


@pytest.mark.parametrize(("case", "deepest"), cases(0.1, 1e-2))
def test_crossing_rate_is_within_five_percent_of_the_methods_formula(case, deepest):
    rate = min(fades_a_period(case, deepest), fades_a_period(case, 0.9))
    doppler = min(deepest / fades_a_period(case, deepest) / 12, 1e-2)
    found = tally(case, doppler, 7000 * (2 / rate + 1 / (8 * deepest)), [deepest, 0.5, 0.9])
    assert found.resolved.all() and np.all(found.rate_tolerance < 0.05)
    found.assert_crossings()


@pytest.mark.parametrize("kappa", [0.5, 1000])
def test_the_check_rejects_a_wrong_kappa(kappa):
    found = tally(("rank", 2.4, 1.3, kappa, 0), 0.21, 2e5, [1e-2, 0.1], kappa=0.8 * kappa)
    with pytest.raises(AssertionError):
        found.assert_distribution()


def test_the_check_rejects_a_line_of_sight_that_should_move():
    found = tally(("rank", 2, 1, 3, 0.3), 1e-2, 2e4, [0.1, 0.5], los_doppler=0)
    with pytest.raises(AssertionError):
        found.assert_crossings()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("k", "shift"), [(0.1, 0), (4, 0.7), (1000, -0.25)])
def test_rice_is_a_line_on_top_of_clarkes_process(method, k, shift):
    doppler, periods = 1 / 8, 1 << 14
    gains = Fader(2, 1, doppler, kappa=k, los_doppler=shift, method=method).gains(8 * periods)
    peak = np.fft.fftfreq(gains.size)[np.argmax(abs(np.fft.fft(gains)))]
    assert abs(peak - shift * doppler) < 1 / gains.size

    amplitude, scattered = spectral_line(gains, shift * doppler)
    density = 1 / (np.pi * np.sqrt(1 - shift**2) * (k + 1))
    limit = SIGMAS * np.sqrt(density / periods)
    assert abs(abs(amplitude) - np.sqrt(k / (k + 1))) < limit
    clarke = special.j0(2 * np.pi * doppler * np.arange(24))
    error = (k + 1) * correlation(scattered, scattered, 24) - clarke
    assert abs(error).max() < correlation_tolerance(periods)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("doppler", "shift"), [(1e-4, 1), (0.03, -0.7), (0.5, 0.9), (0.1, 0)])
def test_infinite_kappa_is_a_pure_tone(method, doppler, shift):
    fader = Fader(3, 1.5, doppler, kappa=np.inf, los_doppler=shift, method=method)
    amplitude, rest = spectral_line(fader.gains(50_000), shift * doppler)
    assert abs(amplitude) == pytest.approx(1, abs=1e-3)
    assert abs(rest).max() < 1e-3  # 60 dB down
