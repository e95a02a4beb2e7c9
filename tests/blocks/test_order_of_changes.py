# SPDX-License-Identifier: GPL-3.0-or-later
"""Setters, messages and tags take effect in their order, and a message holds nothing up."""

import itertools

import numpy as np
import pmt
import pytest
from gnuradio import alphamu
from numpy.testing import assert_array_equal

from .rig import CHANNELS, post, run, tag, twin, wait_until

START = (2.4, 1.3, 0.01)
ONES = np.ones(100)


def by_message(block, change):
    post(block, change)
    run(block, ONES)
    assert block.empty_handled_p(pmt.intern("cmd"))


def by_tag(block, change):
    run(block, ONES, tags=[tag(0, "alphamu_cmd", change)])


def by_setter(block, change):
    block.update(**change)
    run(block, ONES)


@pytest.mark.parametrize("make", CHANNELS)
@pytest.mark.parametrize(
    ("early", "late"), list(itertools.product([by_message, by_tag, by_setter], repeat=2))
)
def test_the_later_change_wins_though_the_earlier_takes_longer(make, early, late):
    block = make(*START, method="inverse")
    run(block, ONES)
    early(block, {"mu": 150.0, "alpha": 3.0})
    late(block, {"mu": 2.0})
    assert (block.alpha(), block.mu()) == (3, 2)

    fader, expected = twin(make, 3, 2, START[2], method="inverse")
    fader.skip(300)
    x = np.ones(3000)

    def settled():
        return np.allclose(run(block, x).signal[50:], expected(x)[50:], atol=1e-3)

    wait_until(settled)
    assert settled()


def test_the_stream_runs_on_while_messages_pile_up():
    # Preparing any one of these takes a thousand times as long as the samples do.
    paths = {"delays": np.arange(128), "powers_db": np.zeros(128), "method": "inverse"}
    block = alphamu.selective_channel_cc(*START, **paths)
    unchanged = alphamu.SelectiveFader(*START, **paths).apply(np.ones(200))
    run(block, ONES)
    for mu in np.linspace(190, 200, 500):
        post(block, {"mu": float(mu)})
    assert_array_equal(run(block, ONES).signal, unchanged[100:])
    assert block.mu() == 200


@pytest.mark.parametrize("make", CHANNELS)
def test_a_message_that_needs_no_preparation_holds_from_the_next_sample(make):
    block, (fader, expected) = make(*START), twin(make, *START)
    run(block, ONES)
    expected(ONES)
    for change in ({"gain_db": -9.0, "alpha": 1.0}, {"gain_db": -3.0}, {"doppler": 0.02}):
        post(block, change)
    fader.update(gain_db=-3, alpha=1, doppler=0.02)
    x = np.ones(3000)
    assert_array_equal(run(block, x).signal, expected(x))
