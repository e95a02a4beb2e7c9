# SPDX-License-Identifier: GPL-3.0-or-later
"""How often verify errs, over many seeds of the shortest run that it will judge.

Run with ``-m slow -s`` to see the counts.
"""

import dataclasses

import pytest
from gnuradio import alphamu
from gnuradio.alphamu.cli.verify import checks, survey
from gnuradio.alphamu.cli.verify.plan import Plan
from gnuradio.alphamu.cli.verify.verdict import Verdict, verify
from scipy import stats

from .test_verify_verdicts import SETTINGS

pytestmark = pytest.mark.slow


def outcomes(seeds, changes, wrong="mu", factor=1):
    def source(settings, samples):
        yield alphamu.Fader(**{**settings, wrong: factor * settings[wrong]}).gains(samples)

    for seed in range(seeds):
        settings = {**SETTINGS, "phase": "uniform", "seed": seed, **changes}
        yield verify(Plan.make(settings, Plan.make(settings).needed), source)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"alpha": 3.13532, "mu": 0.75, "mixture": "once"},
        {"alpha": 0.8, "mu": 0.3, "method": "inverse", "spectrum": "flat"},
        {"alpha": 2, "mu": 1, "method": "classical"},
        {"mu": 0.75, "method": "exact"},
    ],
    ids=["rank", "once", "inverse", "classical", "exact"],
)
def test_false_alarms(changes):
    seeds, alarms, strict = 400, 0, 0
    for outcome in outcomes(seeds, changes):
        alarms += outcome.verdict is not Verdict.MATCH
        bare = (dataclasses.replace(check, tolerance=0) for check in outcome.checks)
        strict += any(check.status == checks.MISMATCH for check in bare)
    print(f"\n{changes}: {alarms} of {seeds} seeds fail; {strict} with no tolerances")
    most = stats.binom.isf(1e-3, seeds, survey.FALSE_ALARM)
    assert alarms <= most
    # The tolerances are for what the exact method approximates. The others need none.
    assert strict <= most or changes.get("method") == "exact"


@pytest.mark.parametrize("name", ["doppler", "mu"])
@pytest.mark.parametrize("factor", [0.9, 1.1])
def test_misses(name, factor):
    assert all(o.verdict is Verdict.MISMATCH for o in outcomes(50, {}, name, factor))
