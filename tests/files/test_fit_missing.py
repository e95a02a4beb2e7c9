# SPDX-License-Identifier: GPL-3.0-or-later
"""Markers of missing readings are gaps, and real readings are not."""

import json
import re

import numpy as np
import pytest
from gnuradio.alphamu import Fader, fit
from gnuradio.alphamu.fitting._missing import stray_levels
from hypothesis import given, settings
from hypothesis import strategies as st

from .samples import independent

pytestmark = pytest.mark.filterwarnings("error")

ENVELOPE = independent(2, 1, 2000)
RSSI = np.round(20 * np.log10(ENVELOPE) - 60)


def with_markers(values, markers):
    return np.insert(values, np.arange(40) * 50, np.resize(markers, 40))


@pytest.mark.parametrize(
    ("values", "unit", "markers"),
    [
        (RSSI, "db", [0]),
        (RSSI, "db", [-9999]),
        (RSSI, "db", [-128]),
        (RSSI - RSSI.min() - 112, "db", [-127]),
        (RSSI, "db", [-999, 0, 127]),
        (ENVELOPE, "linear", [-1, 9999]),
        (np.round(500 * independent(2, 20, 2000)), "linear", [0]),
    ],
)
def test_markers_are_gaps(values, unit, markers):
    result = fit(with_markers(values, markers), unit=unit)
    assert result.mu == pytest.approx(fit(values, unit=unit).mu, rel=1e-6)
    assert (sorted(result.missing_values), result.missing_samples) == (markers, 40)
    assert f"readings of {markers[0]} were taken as missing" in " ".join(result.notes)


def test_one_long_outage_keeps_its_place_in_time():
    rssi = np.round(20 * np.log10(Fader(2, 1, 0.05).envelope(20_000))) - 60
    rssi[5000:9000] = -200
    result = fit(rssi, 1, unit="db")
    gapped = fit(np.ma.masked_equal(rssi, -200), 1, unit="db")
    assert (result.missing_samples, result.doppler) == (4000, gapped.doppler)


@pytest.mark.parametrize(
    "values",
    [
        np.maximum(RSSI, -65),
        np.minimum(RSSI, -58),
        np.append(RSSI, [RSSI.min() - 15] * 2),
        np.append(RSSI, [-140, -141, -141, -143, -143]),
        np.repeat(np.append(RSSI[:99], -130), 8),
    ],
    ids=["floor", "ceiling", "deep fades", "blocked path", "held reading"],
)
def test_real_readings_stay(values):
    assert fit(values, unit="db").samples == len(values)


@settings(max_examples=200, derandomize=True)
@given(st.floats(0.5, 8), st.floats(0.1, 20), st.integers(30, 3000), st.sampled_from([1, 2, 6]))
def test_no_fading_is_taken_for_markers(alpha, mu, n, step):
    levels = step * np.round(20 * np.log10(independent(alpha, mu, n, seed=n)) / step) - 60
    assert not any(stray_levels(levels).values())


def test_a_lone_stray_is_kept_and_pointed_out():
    result = fit(np.append(RSSI, 127), unit="db")
    assert result.samples == 2001
    assert "--missing 127" in " ".join(result.notes)


def test_the_flag_settles_it(cli):
    np.savetxt("a.csv", with_markers(RSSI, [0, -60.5]))

    def used(flags):
        return json.loads(cli(f"fit a.csv --unit db --json {flags}").succeeded().out)["samples"]

    assert used("") == used("--missing -60.5") == 2020
    assert used("--missing 0,-60.5") == used("--missing 0 --missing -60.5") == 2000
    assert used("--missing none") == 2040


def test_a_share_of_the_record_is_a_count_of_its_samples():
    rssi = np.random.default_rng(0).choice([-46.0, -44, -42, -41, -38], 800)
    claim = re.search(r"(\d+) of the 800 samples lie below (\S+) dB", fit(rssi, unit="db").notes[0])
    assert int(claim[1]) == np.count_nonzero(rssi < float(claim[2]))
