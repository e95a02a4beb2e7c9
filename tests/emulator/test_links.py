# SPDX-License-Identifier: GPL-3.0-or-later
"""The channels between radios: their directions, their events and control messages."""

import json
import pickle

import numpy as np
import pytest
from gnuradio import alphamu
from gnuradio.alphamu.emulator import control

from .rig import WIRE, Rig, offline, scenario, signal


def pair(antennas=(1, 1), **link):
    radios = {name: (n, n) for name, n in zip("ab", antennas, strict=True)}
    return radios, {"x": {"between": ["a", "b"], **link}}


def running(radios, links, background=lambda job: None, **top):
    rig = Rig(scenario(radios, links, **top), background=background)
    rig.start(*radios)
    return rig


def matrices(scene, source, count=50):
    """The gains of a flat link, found by sending on one antenna at a time."""
    inputs = len(scene.radios[source].tx)
    ones = np.eye(inputs)[:, :, np.newaxis] * np.ones(count)
    return np.stack([scene.fader("x", source).apply(x) for x in ones], axis=1)


@pytest.mark.parametrize("antennas", [(1, 1), (3, 2)])
@pytest.mark.parametrize("reciprocal", [True, False])
def test_only_a_reciprocal_link_comes_back_transposed(antennas, reciprocal):
    scene = scenario(*pair(antennas, doppler=100, reciprocal=reciprocal))
    there, back = matrices(scene, "a"), matrices(scene, "b")
    assert np.array_equal(there.transpose(1, 0, 2), back) == reciprocal


def test_a_radio_keeps_its_correlation_on_the_way_back():
    scene = scenario(*pair((2, 2), doppler=100, tx_correlation=1.0, rx_correlation=0.0))
    back = matrices(scene, "b")
    assert np.allclose(back[0], back[1], atol=1e-3), "a's two antennas hear the same"
    assert not np.allclose(back[:, 0], back[:, 1], atol=0.1)


def test_eight_antennas_on_each_side():
    rig = running(*pair((8, 8), doppler=100, method="inverse"))
    x = signal(0, 8, 300)
    for antenna, row in enumerate(x):
        rig.send("a", row, antenna)
    assert np.array_equal(rig.read_all("b"), rig.scene.fader("x", "a").apply(x))


def test_a_links_fading_depends_only_on_its_name_and_the_seed():
    def gains(names, seed):
        links = {name: {"from": "a", "to": "b", "doppler": 9} for name in names}
        scene = scenario({"a": (1, 0), "b": (0, 1)}, links, seed=seed)
        return [scene.fader(name, "a").gains(1).item() for name in names]

    x, y = gains("xy", 1)
    assert x != y
    assert gains("y", 1) == [y] != gains("y", 2)


def test_an_event_and_a_track_act_on_their_sample(tmp_path):
    alphamu.Track([0, 0.05, 0.05], gain_db=[0, 0, -np.inf]).write(tmp_path / "cut.csv")
    events = [{"at": 0.01, "link": "x", "gain_db": -20}]
    rig = running(*pair(track="cut.csv", **WIRE), events=events, folder=tmp_path)
    rig.send("b", np.ones(6000))
    y = rig.read_all("a")[0]
    assert np.allclose(y[:1000], 1, atol=1e-6)
    assert abs(y[1001]) < 1 - 1e-4
    assert np.allclose(y[3100:5000], 0.1)
    assert not y[5000:].any()


def test_a_tracks_long_delay_outlasts_the_transmitter(tmp_path):
    alphamu.Track([0], delay=[0.03]).write(tmp_path / "far.csv")
    rig = running(*pair(track="far.csv", **WIRE), folder=tmp_path)
    rig.send("a", [1])
    for _ in range(40):
        rig.send("a", np.zeros(100))
        y = rig.read_all("b")[0]
    assert np.abs(y).argmax() == 3000 + 11


def test_a_new_mu_is_prepared_before_it_is_due_and_changes_no_sample():
    jobs = []
    events = [{"at": t, "link": "x", "mu": mu} for t, mu in [(0.02, 2.7), (0.01, 0.7)]]
    links = {"x": {"from": "a", "to": "b", "doppler": 100}}
    rig = running({"a": (1, 0), "b": (0, 1)}, links, jobs.append, events=events)
    x = signal(0, 1, 3000)
    for piece in x.reshape(4, -1)[:3]:
        assert jobs or rig.bed.radios["b"].receiver.position == 750
        while jobs:
            jobs.pop()()
        rig.send("a", piece)
        y = rig.read_all("b")
    assert np.array_equal(y, offline(rig.scene, "b", {"a": x}, 2250))


def test_control_changes_both_directions_at_the_same_sample():
    rig = running(*pair(doppler=100, reciprocal=True))
    for name in "ab":
        rig.send(name, np.ones(700 if name == "a" else 200))
    for name in "ab":
        rig.read_all(name)
    reply = rig.control(link="x", mu=3, gain_db=-10)
    assert reply == {"ok": True, "link": "x", "at": 0.007, "sample": 700}
    rig.send("a", np.ones(3300))
    rig.send("b", np.ones(3800))
    fader = rig.scene.fader("x", "a")
    before = fader.apply(np.ones((1, 700)))
    fader.update(mu=3, gain_db=-10)
    wanted = np.hstack([before, fader.apply(np.ones((1, 3300)))])
    assert np.array_equal(rig.read_all("a"), wanted)
    assert np.array_equal(rig.read_all("b"), wanted)
    assert rig.status()["links"]["x"]["mu"] == 3


def test_control_can_name_a_later_time_but_no_earlier_one():
    rig = running(*pair(**WIRE))
    assert rig.control(radio="b", noise_db=0, at=0.005)["sample"] == 500
    rig.send("a", np.zeros(1000))
    assert np.flatnonzero(rig.read_all("b")[0]).tolist() == list(range(500, 1000))
    assert "has passed" in rig.control(link="x", gain_db=1, at=0.009)["error"]


@pytest.mark.parametrize(
    ("message", "reason"),
    [
        ({"link": "x", "gain_db": -3, "mu": -1}, "mu must be from"),
        ({"link": "x", "gain_db": -3, "doppler": 1e9}, "doppler must be from"),
        ({"link": "x", "gaindb": -3}, "did you mean 'gain_db'"),
        ({"link": "x", "gain_db": "low"}, "gain_db must be a finite number"),
        ({"link": "x", "gain_db": float("nan")}, "gain_db must be a finite number"),
        ({"link": "x", "profile": "EVA"}, "fixed when the link is made"),
        ({"link": "x", "noise_db": 0}, "give it to the radio"),
        ({"link": "x", "powers_db": [0, 0, 0]}, "powers_db"),
        ({"link": "x", "track": "missing.csv"}, "missing.csv"),
        ({"link": "x"}, "changes nothing"),
        ({"link": ["x"], "gain_db": -3}, "does not exist"),
        ({"link": "a", "gain_db": -3}, "a is a radio, but these values change a link"),
        ({"radio": "x", "snr_db": 3}, "x is a link, but these values change a radio"),
        ({"gain_db": -3}, "must say what it changes"),
        (b"[1]", "must be a JSON object"),
        (b"[" * 100_000, "must be a JSON object"),
        (pickle.dumps({"link": "x", "gain_db": -3}), "must be a JSON object"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_has_its_reason_and_changes_nothing(message, reason):
    rig = running(*pair(delays=[0, 1e-4], powers_db=[0, 0], kappa=["inf", "inf"]))
    before = rig.status()["links"]
    text = message if isinstance(message, bytes) else json.dumps(message).encode()
    reply = json.loads(control.answer(text, rig.bed, rig.watch))
    assert reply["ok"] is False
    assert reason in reply["error"]
    assert rig.status()["links"] == before
