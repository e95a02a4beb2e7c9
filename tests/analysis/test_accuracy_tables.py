# SPDX-License-Identifier: GPL-3.0-or-later
"""The tables of docs/evidence/accuracy.md against the channel. ``-m slow -s`` prints the rows."""

import re
from pathlib import Path

import numpy as np
import pytest
from gnuradio import alphamu
from gnuradio.alphamu import theory

from ..engine.checks import SIGMAS
from ..engine.test_phase import RATE, interference_db, spread, swings
from ..statistics import test_tied_phase as tied
from ..statistics.estimates import chance

PAGE = (Path(__file__).parents[2] / "docs/evidence/accuracy.md").read_text("utf-8")
PERIODS, PIECES = 2**17, 32


def rows(heading, width, names=("method", "phase")):
    """Each row of the section's table as its case's `width` numbers, options and figures."""
    section = PAGE.split(f"\n## {heading}\n")[1].split("\n## ")[0].replace("−", "-")
    found = []
    for line in re.findall(r"^\| \d.*", section, re.MULTILINE):
        numbers = [float(x) for x in re.findall(r"-?\d+\.?\d*", line)]
        options = dict(zip(names, re.findall(r"`([\w ]+)`", line), strict=False))
        name = "-".join([*map(str, numbers[:width]), *options.values()])
        found.append(pytest.param(numbers[:width], options, np.array(numbers[width:]), id=name))
    assert found
    return found


@pytest.mark.parametrize(
    ("case", "options", "stated"), rows("Crossing rate of the default method", 2)
)
def test_rm2s_own_error(case, options, stated):
    mu, kappa = case
    levels = theory.ppf([1e-4, 1e-3, 1e-2, 1e-1], 2, mu, kappa=kappa)
    rm2, classical = (theory.lcr(levels, 2, mu, model=m, kappa=kappa) for m in ("rm2", "classical"))
    np.testing.assert_allclose(rm2 / classical, stated, atol=5e-4)


@pytest.mark.slow
@pytest.mark.parametrize(("case", "options", "stated"), rows("Phase", 1))
def test_phase(case, options, stated):
    fader = alphamu.Fader(2, *case, 1 / RATE, **options)
    pieces = (fader.gains(PERIODS * RATE // PIECES).astype(complex) for _ in range(PIECES))
    each = np.array([(spread(h), interference_db(h), 1e6 * swings(h)) for h in pieces])
    measured, error = each.mean(axis=0), each.std(axis=0, ddof=1) / np.sqrt(PIECES)
    print(f"\n{case} {options}: {measured.round(4)} +- {error.round(4)}")
    # The page's figures are rounded, and have the same chance error as these.
    rounding = [5e-4, 0.05, 0.05 * stated[2] + 0.5]
    np.testing.assert_array_less(abs(measured - stated), SIGMAS * np.sqrt(2) * error + rounding)


@pytest.mark.slow
@pytest.mark.parametrize(("case", "options", "stated"), rows("Power outside the Doppler band", 2))
def test_power_outside_the_band(case, options, stated):
    outside = alphamu.verify(*case, **options, fader=alphamu.Fader).to_dict()["power_outside"]
    measured, low, high = (
        100 * np.array([edge[name] for edge in outside]) for name in ("measured", "low", "high")
    )
    print(f"\n{case} {options}: {measured.round(5)}")
    rounding = np.maximum(0.05 * stated, 5e-4)
    np.testing.assert_array_less(abs(measured - stated), high - low + rounding)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:the (line of sight|correlation)")
@pytest.mark.parametrize(
    ("case", "options", "stated"),
    rows("Correlated links and the line of sight", 3, ("array", "sight")),
)
def test_correlated_links_and_the_line_of_sight(case, options, stated):
    kappa = case[2]
    batches = tied.batches_of(tied.fader_of(*case, **options))
    misses = tied.coefficients(batches) - tied.covariance(kappa, **options)
    shares = np.array([np.mean(abs(g.mean(axis=1)) ** 2) / np.mean(abs(g) ** 2) for g in batches])
    capacities = np.array([tied.capacity(g) for g in batches])
    measured = (
        abs(misses.mean(axis=0)).max(),
        shares.mean() - kappa / (1 + kappa),
        capacities.mean() - tied.rices_capacity(kappa, **options),
    )
    print("\n", case, options, "| {:.3f} | {:.3f} | {:.2f} |".format(*measured))
    scatter = np.array([chance(misses).max(), chance(shares), chance(capacities)])
    assert np.all(abs(measured - stated) < scatter + np.array([0.0005, 0.0005, 0.005]))


@pytest.mark.slow
@pytest.mark.parametrize("array", ["low", "medium-a", "medium", "high"])
def test_several_streams_on_correlated_links(array):
    row = re.search(rf"^\| `{array}` \|(.*)", PAGE, re.MULTILINE)[1]
    stated = np.array(re.findall(r"[\d.]+", row), float)
    faders = (alphamu.MimoFader(2, mu, 0.3, correlation=array) for mu in (1, 1.12, 1.13, 1.3, 4))
    each = 100 * np.array(
        [tied.stream_errors([tied.links(fader, 20_000) for _ in range(20)]) for fader in faders]
    )
    print(f"\n| `{array}` |", *(f"{rate:.2g}% |" for rate in each.mean(axis=1)))
    rounding = 0.05 * stated
    np.testing.assert_array_less(abs(each.mean(axis=1) - stated), chance(each.T) + rounding)
