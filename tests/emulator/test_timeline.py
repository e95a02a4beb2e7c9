# SPDX-License-Identifier: GPL-3.0-or-later
"""Who waits for whom, and at what pace."""

import numpy as np
import pytest
from gnuradio.alphamu.emulator.timeline import LONGEST_REPLY

from .rig import WIRE, Rig, scenario, signal

RATE = 1e5


def cell(handsets=2, window=None, **top):
    ues = [f"ue{k}" for k in range(1, handsets + 1)]
    links = {name: {"between": ["enb", name], **WIRE} for name in ues}
    scene = scenario(dict.fromkeys(["enb", *ues], (1, 1)), links, RATE, **top)
    return Rig(scene, **({"window": window} if window else {}))


def one_way(**options):
    return Rig(
        scenario({"a": (1, 0), "b": (0, 1)}, {"x": {"from": "a", "to": "b", **WIRE}}), **options
    )


def test_radios_that_come_within_the_wait_all_begin_at_zero():
    rig = cell()
    rig.wait(100)
    rig.start("ue1")
    rig.wait(0.9)
    assert rig.read("ue1") == 0
    assert rig.status()["radios"]["ue1"]["connected"]
    rig.start("enb", "ue2")
    assert [lives[0].start for lives in rig.lives.values()] == [0, 0, 0]


@pytest.mark.parametrize(("start_wait", "runs"), [(1, True), (float("inf"), False)])
def test_an_absent_radio_holds_up_no_other_after_the_wait(start_wait, runs):
    rig = cell(start_wait=start_wait)
    rig.start("enb", "ue1")
    rig.wait(1)
    assert rig.send("ue1", signal(0, 100)) == runs
    assert rig.read("enb") == 100 * runs


def test_a_slow_radio_is_waited_for_and_named():
    rig = cell()
    rig.start("enb", "ue1", "ue2")
    for name, count in {"enb": 500, "ue1": 500, "ue2": 100}.items():
        rig.send(name, np.ones(count))
    for name in rig.lives:
        rig.read_all(name)
    assert rig.status()["waiting_for"] == []
    rig.wait(3600)
    assert rig.read("enb") == 0
    assert rig.status()["waiting_for"] == ["ue2"]
    rig.status()
    assert sum("waiting for ue2" in line for line in rig.log) == 1

    rig.kill("ue2")
    assert rig.read_all("enb")[0].tolist() == [2] * 100 + [1] * 400
    assert rig.status()["waiting_for"] == []


def test_a_receiver_that_hears_nobody_is_paced_at_real_time():
    rig = one_way()
    rig.start("b")
    rig.wait(1)
    rig.status()
    for _ in range(100):
        rig.wait(0.0075)
        heard = rig.read_all("b")
    assert heard.shape[1] == pytest.approx(0.75 * RATE, abs=1)
    assert not heard.any()
    assert rig.status()["speed"] == pytest.approx(1, abs=1e-4)
    rig.wait(60)
    assert rig.read_all("b").shape[1] <= 0.85 * RATE + 1, "a pause is not made up for"


def test_what_a_radio_sent_before_it_left_is_all_heard():
    rig = one_way()
    rig.start("a", "b")
    x = signal(0, 3 * LONGEST_REPLY + 5)
    rig.send("a", x)
    rig.kill("a")
    assert np.array_equal(rig.read_all("b")[0], x)
    assert max(map(len, rig.lives["b"][0].heard[0])) == LONGEST_REPLY


def test_a_transmitter_that_nobody_hears_runs_at_real_time():
    rig = one_way(window=1000)
    rig.start("a")
    rig.wait(1)
    sent = 0
    for _ in range(100):
        while rig.send("a", np.arange(sent, sent + 100)):
            sent += 100
        rig.wait(0.005)
    assert sent == pytest.approx(0.5 * RATE, abs=1000)
    rig.start("b")
    assert np.array_equal(rig.read_all("b")[0], np.arange(rig.lives["b"][0].start, sent))


def test_a_radio_that_stops_reading_stops_the_requests():
    rig = one_way(window=1000)
    rig.start("a", "b")
    assert sum(rig.send("a", np.ones(100)) for _ in range(50)) == 10
    rig.status()
    rig.wait(2)
    assert rig.status()["waiting_for"] == ["b"]
    assert rig.read_all("b").size == 1000
    assert rig.send("a", np.ones(100))


def test_radios_with_no_link_between_them_do_not_wait_for_each_other():
    links = {a + b: {"from": a, "to": b, **WIRE} for a, b in ("ab", "cd")}
    rig = Rig(scenario({"a": (1, 0), "b": (0, 1), "c": (1, 0), "d": (0, 1)}, links), window=100)
    rig.start(*"abcd")
    for _ in range(10):
        assert rig.send("a", np.ones(100))
        assert rig.read("b") == 100


def test_samples_that_are_not_finite_count_as_zero():
    rig = one_way()
    rig.start("a", "b")
    rig.send("a", [1, np.nan, 3e30, complex(0, np.inf), 1e-30])
    assert np.array_equal(rig.read_all("b")[0], np.array([1, 0, 3e30, 0, 1e-30], "c8"))
    rig.status()
    assert any("a has sent samples that are NaN" in line for line in rig.log)
