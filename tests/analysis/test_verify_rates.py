# SPDX-License-Identifier: GPL-3.0-or-later
"""How often verify errs, over many seeds of the shortest run that it will judge.

Run with ``-m slow -s`` to see the counts.
"""

import dataclasses

import pytest
from gnuradio import alphamu
from gnuradio.alphamu.verification import checks, survey
from gnuradio.alphamu.verification.plan import Plan, settings_of
from scipy import stats

pytestmark = pytest.mark.slow


def results(seeds, changes, fader=alphamu.Fader):
    settings = {"alpha": 2.4, "mu": 1.3, "doppler": 1 / 64, **changes}
    periods = Plan.make(settings_of(settings)).needed
    for seed in range(seeds):
        yield alphamu.verify(**settings, seed=seed, periods=periods, fader=fader)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"alpha": 3.13532, "mu": 0.75, "mixture": "once"},
        {"alpha": 0.8, "mu": 0.3, "method": "inverse", "spectrum": "flat"},
        {"alpha": 2, "mu": 1, "method": "classical"},
        {"mu": 0.75, "method": "exact"},
        {"mu": 1.3, "method": "exact"},
        {"method": "inverse", "kappa": 3, "los_doppler": 0.7},
    ],
    ids=["rank", "once", "inverse", "classical", "exact", "exact phase", "line of sight"],
)
def test_false_alarms(changes):
    seeds, alarms, strict = 200, 0, 0
    for result in results(seeds, changes):
        alarms += not result
        # The phase's spread and swings are promises, which no formula gives exactly.
        formulas = (c for c in result.checks if c.statistic not in ("phase_spread", "phase_swings"))
        strict += any(
            dataclasses.replace(c, tolerance=0).status == checks.MISMATCH for c in formulas
        )
    print(f"\n{changes}: {alarms} of {seeds} seeds fail; {strict} with no tolerances")
    most = stats.binom.isf(1e-3, seeds, survey.FALSE_ALARM)
    assert alarms <= most
    # The tolerances are for what the exact method approximates. The others need none.
    assert strict <= most or changes.get("method") == "exact"


@pytest.mark.parametrize("name", ["doppler", "mu"])
@pytest.mark.parametrize("factor", [0.9, 1.1])
def test_misses(name, factor):
    def wrong(**settings):
        return alphamu.Fader(**{**settings, name: factor * settings[name]})

    assert all(result.verdict == "mismatch" for result in results(50, {}, wrong))


def test_misses_of_rayleighs_phase():
    def wrong(**settings):
        return alphamu.Fader(**{**settings, "phase": "rayleigh"})

    assert all(result.verdict == "mismatch" for result in results(50, {}, wrong))
