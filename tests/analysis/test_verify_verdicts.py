# SPDX-License-Identifier: GPL-3.0-or-later
"""verify's verdicts on generators that are known to be right or wrong."""

import dataclasses
import functools

import numpy as np
import pytest
from gnuradio import alphamu
from gnuradio.alphamu import theory
from gnuradio.alphamu.verification import checks, report, survey
from gnuradio.alphamu.verification.outcome import judge
from gnuradio.alphamu.verification.plan import Plan, settings_of

from . import generators

PER_PERIOD, PERIODS = 64, 2**15
DOPPLER, SIZE = 1 / PER_PERIOD, PERIODS * PER_PERIOD
SETTINGS = {"alpha": 2.4, "mu": 1.3, "doppler": DOPPLER, "phase": "none"}


@functools.lru_cache(maxsize=1)
def right():
    return generators.rm2_envelope(0, SIZE, DOPPLER, 2.4, 1.3)


def outcome_of(gains, **settings):
    settings = settings_of({**SETTINGS, **settings})
    run = survey.Survey(Plan.make(settings, int(len(gains) * settings["doppler"])))
    run.update(gains.astype(np.complex64))
    return judge(run)


def failures(gains, **settings):
    outcome = outcome_of(gains, **settings)
    failed = {check.statistic for check in outcome.checks if check.status == checks.MISMATCH}
    assert outcome.verdict == ("mismatch" if failed else "match")
    return failed


def test_a_right_generator_passes():
    outcome = outcome_of(generators.with_phase(right(), 0, DOPPLER), phase="rayleigh")
    assert outcome.verdict == "match"
    passed = {check.statistic for check in outcome.checks if check.status == checks.OK}
    assert passed == {check.statistic for check in outcome.checks}
    # One more each for the RMS Doppler spread and the full rate.
    assert len(outcome.checks) + 2 <= survey.MOST_CHECKS


@pytest.mark.parametrize("factor", [pytest.param(0.9, marks=pytest.mark.slow), 1.1])
def test_doppler_off_by_a_tenth(factor):
    wrong = generators.rm2_envelope(0, SIZE, factor * DOPPLER, 2.4, 1.3)
    assert {"lcr", "correlation"} <= failures(wrong)


@pytest.mark.parametrize("factor", [pytest.param(0.9, marks=pytest.mark.slow), 1.1])
def test_mu_off_by_a_tenth(factor):
    assert {"mu", "cdf"} <= failures(generators.rm2_envelope(0, SIZE, DOPPLER, 2.4, factor * 1.3))


@pytest.mark.parametrize("block_periods", [pytest.param(0.25, marks=pytest.mark.slow), 4])
def test_short_rank_blocks(block_periods):
    reference_process = right().reshape(-1, int(block_periods * PER_PERIOD))
    draws = np.sort(np.random.default_rng(1).gamma(1.3, size=reference_process.shape))
    z = np.empty_like(draws)
    np.put_along_axis(z, np.argsort(reference_process), draws, axis=1)
    failed = failures(generators.envelope_of(z.ravel(), 2.4, 1.3))
    assert {"lcr", "afd", "correlation"} <= failed
    assert "cdf" not in failed


def test_wrong_level_and_clipped_peaks():
    assert "mean_power" in failures(1.03 * right())
    assert "sf" in failures(np.minimum(right(), theory.ppf(0.985, 2.4, 1.3)))


def test_a_stuck_generator():
    outcome = outcome_of(np.ones(SIZE))
    assert outcome.verdict == "mismatch"
    assert "MISMATCH" in report.as_text(outcome)


def test_wrong_phase():
    assert failures(right(), phase="rayleigh") == {"phase_cdf", "phase_correlation"}
    fast = generators.with_phase(right(), 0, 1.2 * DOPPLER)
    assert failures(fast, phase="rayleigh") == {"phase_correlation"}
    assert failures(fast, phase="none") == {"off_axis"}


def test_wrong_spectrum():
    """The Gaussian's deviation belongs to the power spectrum, not to the filter."""
    rayleigh = {"alpha": 2, "mu": 1, "phase": "uniform", "spectrum": "gaussian"}
    good, narrow = (
        generators.gaussians(np.random.default_rng(0), SIZE, DOPPLER * factor, "gaussian")
        for factor in (1, 0.5**0.5)
    )
    assert not failures(good, **rayleigh)
    assert "rms_doppler" in failures(narrow, **rayleigh)
    assert "correlation" in failures(good, **{**rayleigh, "spectrum": "flat"})


def test_rm2_does_not_pass_for_the_exact_method():
    gains = generators.rm2_envelope(0, SIZE, DOPPLER / 2, 2, 0.6)
    assert "lcr" in failures(gains, alpha=2, mu=0.6, doppler=DOPPLER / 2, method="exact")


@pytest.mark.parametrize("mu_ref", [0.5, 1.0])
def test_the_reference_process_of_a_seed_is_found(mu_ref):
    x = generators.reference_process(np.random.default_rng(0), SIZE, DOPPLER, mu_ref)
    gains = generators.envelope_of(generators.inverted(x, mu_ref, 0.75), 2, 0.75)
    outcome = outcome_of(gains, alpha=2, mu=0.75, mixture="once")
    assert (outcome.verdict, outcome.expected.mu_ref) == ("match", mu_ref)


def test_a_short_run_has_no_verdict():
    outcome = outcome_of(right()[: SIZE // 8])
    assert outcome.verdict == "too_short"
    assert "need 32768 periods" in report.as_text(outcome)


@pytest.mark.parametrize(("drift", "status"), [(0, checks.OK), (1e-3, checks.MISMATCH)])
def test_a_clock_that_is_wrong_only_at_the_full_rate(drift, status):
    class Tone:
        def __init__(self, doppler, **_):
            self.step, self.position = doppler * (1 + drift * (doppler < DOPPLER / 2)), 0

        def gains(self, n):
            self.position += n
            return np.exp(2j * np.pi * self.step * np.arange(self.position - n, self.position))

    run = {"periods": 512, "samples_per_period": PER_PERIOD, "fader": Tone}
    last = alphamu.verify(2.4, 1.3, DOPPLER / 7, **run).checks[-1]
    assert (last.statistic, last.status) == ("full_rate", status)


@pytest.mark.parametrize("options", [{}, {"kappa": 2, "los_doppler": 0.3, "freq_offset": 0.1}])
def test_chunks_do_not_change_the_checks(options):
    gains = generators.with_phase(right()[: 2**16], 0, DOPPLER)
    whole = outcome_of(gains, phase="uniform", **options)
    run = survey.Survey(whole.survey.plan)
    for chunk in np.array_split(gains, 37):
        run.update(chunk)
    for one, other in zip(whole.checks, judge(run).checks, strict=True):
        assert dataclasses.astuple(one) == pytest.approx(dataclasses.astuple(other))
