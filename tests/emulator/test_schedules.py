# SPDX-License-Identifier: GPL-3.0-or-later
"""Whatever the radios do, each hears exactly what the faders give offline."""

import hashlib

import numpy as np
import pytest
from gnuradio import alphamu
from hypothesis import given, settings
from hypothesis import strategies as st

from .rig import Rig, joined, offline, scenario, signal

QUICK = {"doppler": 50, "method": "inverse"}
RADIOS = {
    "cell": (2, 2, {"noise_db": -20}),
    "near": (1, 1),
    "far": (1, 2, {"noise_db": -10}),
    "jammer": (1, 0),
    "probe": (0, 1),
}
LINKS = {
    "a": {"between": ["cell", "near"], "reciprocal": True, "mu": 1.5, **QUICK},
    "b": {"between": ["cell", "far"], "delays": [0, 2.55e-4], "powers_db": [0, -3], **QUICK},
    "c": {"from": "jammer", "to": "far", **QUICK},
    "d": {"from": "near", "to": "probe", **QUICK},
}
EVENTS = [
    {"at": 0.00777, "link": "a", "gain_db": -6},
    {"at": 0.01, "link": "b", "mu": 2},
    {"at": 0.01, "link": "b", "doppler": 80},
    {"at": 0.02003, "radio": "far", "noise_db": -3},
]
SCENE = scenario(RADIOS, LINKS, events=EVENTS, start_wait=0)
WINDOW, LARGEST = 3000, 4000
ECHOES = 60
"""A newcomer does not hear the echoes of what was sent before it came."""

names = st.sampled_from(list(RADIOS))
sizes = st.sampled_from([0, 1, 7, 500, 1023, 1024, LARGEST]) | st.integers(0, LARGEST)
traffic = (
    st.tuples(st.sampled_from(["send", "send", "silence"]), names, st.integers(0, 1), sizes)
    | st.tuples(st.just("read"), names, st.integers(0, 1))
    | st.tuples(st.just("round"), sizes)
    | st.tuples(st.just("wait"), st.sampled_from([0.001, 0.01, 5.0]))
)
restarts = st.tuples(st.sampled_from(["kill", "start", "start"]), names)


def play(rig, steps):
    for seed, (action, *how) in enumerate(steps):
        if action in ("send", "silence"):
            name, antenna, size = how
            if antennas := RADIOS[name][0]:
                rig.send(name, signal(seed, size) * (action == "send"), antenna % antennas)
        elif action == "read":
            if antennas := RADIOS[how[0]][1]:
                rig.read(how[0], how[1] % antennas)
        elif action == "round":
            everyone_once(rig, seed, how[0])
        else:
            getattr(rig, action)(*how)
        senders = [radio.transmitter for radio in rig.bed.radios.values() if radio.transmitter]
        held = [backlog.held() for sender in senders for backlog in sender.backlogs]
        assert max(held) <= WINDOW + 2 * LARGEST


def everyone_once(rig, seed, size):
    for k, (name, (tx, rx, *_)) in enumerate(RADIOS.items()):
        for antenna in range(tx):
            rig.send(name, signal([seed, k, antenna], size), antenna)
        for antenna in range(rx):
            rig.read(name, antenna)


def finish(rig):
    """From any state, the radios that are present must get on."""
    present = [name for name, radio in rig.bed.radios.items() if radio.joined_at is not None]
    listeners = [rig.lives[name][-1] for name in present if RADIOS[name][1]]
    goal = max((life.start for life in listeners), default=0) + 3000
    for seed in range(1000, 1100):
        if all(life.start + len(joined(m)) >= goal for life in listeners for m in life.heard):
            return
        everyone_once(rig, seed, 1500)
        rig.wait(0.02)
    pytest.fail("the radios wait for each other")


def check(rig, shift=0):
    heard = [
        (name, life.start, antenna, joined(messages))
        for name, lives in rig.lives.items()
        for life in lives
        for antenna, messages in enumerate(life.heard)
    ]
    length = max((start + len(samples) for _, start, _, samples in heard), default=0)
    sent = {name: np.roll(rig.sent(name, length), shift, axis=1) for name in RADIOS}
    expected = {name: offline(SCENE, name, sent, length) for name in {each[0] for each in heard}}
    for name, start, antenna, samples in heard:
        first = ECHOES if start else 0
        wanted = expected[name][antenna, start : start + len(samples)]
        assert np.array_equal(samples[first:], wanted[first:]), (name, start, antenna)


@settings(max_examples=15)
@given(st.lists(traffic, max_size=40))
def test_radios_present_from_the_start_hear_the_offline_samples(steps):
    rig = Rig(SCENE, window=WINDOW, background=lambda job: job())
    rig.start(*RADIOS)
    play(rig, steps)
    finish(rig)
    assert [life.start for lives in rig.lives.values() for life in lives] == [0] * len(RADIOS)
    check(rig)


def with_restarts(first, steps):
    rig = Rig(SCENE, window=WINDOW)
    rig.start(*sorted(first))
    play(rig, steps)
    finish(rig)
    rig.start(*RADIOS)
    finish(rig)
    check(rig)


schedules = given(st.sets(names), st.lists(traffic | restarts, min_size=10, max_size=60))
test_radios_that_come_and_go_stay_aligned = settings(max_examples=25)(schedules(with_restarts))
test_many_more_schedules = pytest.mark.slow(settings(max_examples=300)(schedules(with_restarts)))


def test_the_check_notices_one_sample_of_misalignment():
    rig = Rig(SCENE, window=WINDOW)
    rig.start(*RADIOS)
    finish(rig)
    with pytest.raises(AssertionError):
        check(rig, shift=1)


def test_a_link_is_the_public_fader_with_the_documented_seed():
    link = {"from": "a", "to": "b", "profile": "EVA", "doppler": 70}
    rig = Rig(scenario({"a": (1, 0), "b": (0, 1)}, {"cell": link}, 11.52e6, seed=5))
    rig.start("a", "b")
    x = signal(0, 5000)
    rig.send("a", x)
    seed = int.from_bytes(hashlib.sha256(b"5/link/cell").digest()[:8], "big")
    fader = alphamu.SelectiveFader(2, 1, 70, 11.52e6, profile="EVA", seed=seed)
    assert np.array_equal(rig.read_all("b")[0], fader.apply(x))
