# SPDX-License-Identifier: GPL-3.0-or-later
"""Each setter changes what comes out of each block, and without a jump."""

import numpy as np
import pytest
from gnuradio import alphamu
from scipy import special

from .rig import BLOCKS, MULTIPATH, run, selective_block, tag, tolerance

START = {"alpha": 2.0, "mu": 1.0, "doppler": 0.02, "samp_rate": 1.0, "r_hat": 1.0}
N = 150_000


def one_path(make, **values):
    if make in MULTIPATH:
        values |= {"delays": [0], "powers_db": [0]}
    return make(**values)


def mismatches(envelope, alpha, mu, doppler, samp_rate, r_hat):
    """The names of the statistics that do not fit these parameters, judged at two levels."""
    if r_hat is None:
        r_hat = mu ** (1 / alpha) / np.sqrt(special.poch(mu, 2 / alpha))
    periods = len(envelope) * doppler / samp_rate
    found = set()
    for share in (0.2, 0.8):
        z = special.gammaincinv(mu, share)
        below = envelope < r_hat * (z / mu) ** (1 / alpha)
        # An indicator decorrelates at least as fast as the power does.
        if abs(below.mean() - share) > tolerance(periods) * np.sqrt(share * (1 - share)):
            found.add("distribution")
        crossings = periods * np.sqrt(2 * np.pi) * z ** (mu - 0.5) * np.exp(-z) / special.gamma(mu)
        if abs(np.sum(below[1:] > below[:-1]) / crossings - 1) > tolerance(crossings):
            found.add("crossings")
    return found


@pytest.mark.parametrize("make", BLOCKS)
@pytest.mark.parametrize(
    ("first", "name", "value", "statistic"),
    [
        ({}, "alpha", 4.0, "distribution"),
        ({}, "mu", 3.3, "distribution"),
        ({}, "doppler", 0.01, "crossings"),
        ({}, "samp_rate", 2.0, "crossings"),
        ({}, "r_hat", 1.5, "distribution"),
        ({"r_hat": 2.0}, "r_hat", None, "distribution"),
        ({"r_hat": None}, "alpha", 1.0, "distribution"),
    ],
)
def test_setter_changes_the_measured_output(make, first, name, value, statistic):
    before = START | first
    block = one_path(make, **before)
    run(block, np.ones(100))
    getattr(block, f"set_{name}")(value)
    assert getattr(block, name)() == value
    envelope = abs(run(block, np.ones(N)).signal)
    assert not mismatches(envelope, **(before | {name: value}))
    assert statistic in mismatches(envelope, **before)


@pytest.mark.parametrize("make", [alphamu.fading_channel_cc, selective_block])
@pytest.mark.parametrize(
    "change",
    [{"alpha": 1.0}, {"mu": 6.3}, {"r_hat": 3.0}, {"doppler": 2e-4}, {"samp_rate": 0.5}],
    ids=str,
)
def test_a_command_never_makes_the_gain_jump(make, change):
    before = START | {"doppler": 1e-4}
    at, x = 5000, np.ones(40_000)
    tags = [tag(at, "alphamu_cmd", change)]
    gains = run(one_path(make, **before), x, tags=tags, outputs=2).streams[1]
    old, new = (
        run(one_path(make, **values), x, outputs=2).streams[1]
        for values in (before, before | change)
    )
    # Switching between the two channels at once would make a step as large as their gap.
    gap = abs(new[at] - old[at])
    assert abs(np.diff(gains)).max() < gap / 10
    assert not np.array_equal(gains, old)
