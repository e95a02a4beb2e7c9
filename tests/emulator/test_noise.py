# SPDX-License-Identifier: GPL-3.0-or-later
"""A receiver's noise, and the levels in the status."""

import numpy as np
import pytest
from gnuradio import alphamu

from .rig import WIRE, Rig, scenario, signal

TENTH = 10_000
"""The number of samples in 100 ms."""


def db(samples):
    return 10 * np.log10(np.mean(np.abs(samples.astype(complex)) ** 2))


def scatter(count):
    """Four standard deviations, in dB, of the mean power of so many samples of noise."""
    return 4 * 4.343 / count**0.5


def star(noise, links, antennas=1, **top):
    """Transmitters named as their links, which all lead to the receiver r."""
    radios = dict.fromkeys(links, (antennas, 0)) | {"r": (0, 1, noise)}
    links = {name: {"from": name, "to": "r", **link} for name, link in links.items()}
    rig = Rig(scenario(radios, links, **top))
    rig.start(*radios)
    return rig


def noise_db(rig, name="r"):
    rig.read_all(name)
    return rig.status()["radios"][name]["noise_db"]


def test_noise_is_added_once_and_differs_between_antennas_and_radios():
    radios = {"a": (1, 0), "r": (0, 2, {"noise_db": 20}), "s": (0, 1, {"noise_db": 20})}
    links = {name: {"from": "a", "to": to, **WIRE} for name, to in zip("wxyz", "rrrs", strict=True)}
    rig = Rig(scenario(radios, links))
    rig.start(*radios)
    rig.send("a", np.zeros(TENTH))
    rows = np.vstack([rig.read_all("r"), rig.read_all("s")])
    assert [db(row) for row in rows] == pytest.approx([20] * 3, abs=scatter(TENTH))
    assert db(rows.sum(axis=0)) == pytest.approx(20 + 10 * np.log10(3), abs=scatter(TENTH))


def test_snr_goes_by_the_strongest_link_and_then_stays():
    links = {"loud": {"gain_db": -30, **WIRE}, "near": {"gain_db": -3, **WIRE}}
    events = [{"at": 0.15, "link": "near", "gain_db": -13}]
    rig = star({"snr_db": 25}, links, events=events)
    rig.send("loud", np.full(3 * TENTH, 1000))
    rig.send("near", np.repeat([100, 200, 200], TENTH))
    assert noise_db(rig) == pytest.approx(40 - 3 - 25, abs=1e-4)
    y = rig.read_all("r")[0, -TENTH:]
    assert db(y - y.mean()) == pytest.approx(12, abs=scatter(TENTH))


def test_snr_leaves_out_silence_whatever_the_sizes_of_the_messages():
    x = np.concatenate([np.zeros(4321), *[signal(0, 500), np.zeros(777)] * 25])
    heard = []
    for size in (len(x), 333):
        rig = star({"snr_db": 10}, {"a": WIRE})
        for start in range(0, len(x), size):
            rig.send("a", x[start : start + size])
            rig.read("r")
        assert noise_db(rig) == pytest.approx(db(signal(0, 500)) - 10, abs=1e-4)
        heard.append(rig.read_all("r")[0])
    assert np.array_equal(*heard)
    assert np.flatnonzero(heard[0] - x.astype("c8"))[0] == 4321 + 100, "noise begins after 1 ms"


@pytest.mark.parametrize(("weights", "gain"), [((1, 1), 3.8), ((1, -1), 0.2), ((1, 0), 1)])
def test_snr_allows_for_precoding_on_correlated_antennas(weights, gain):
    rig = star({"snr_db": 0}, {"a": {"doppler": 10, "tx_correlation": 0.9}}, antennas=2)
    for antenna, weight in enumerate(weights):
        rig.send("a", np.full(TENTH + 1, weight), antenna)
    assert noise_db(rig) == pytest.approx(10 * np.log10(gain), abs=0.02)


def test_snr_holds_where_a_track_is_strongest(tmp_path):
    a = np.array([[1e-6, 0], [3e-5, 4e-5j]])
    alphamu.Track.from_cir([0, 1000], a, [0, 1e-4]).write(tmp_path / "cir.npz")
    rig = star({"snr_db": 10}, {"a": {"track": "cir.npz"}}, folder=tmp_path)
    rig.send("a", np.ones(TENTH + 1))
    assert noise_db(rig) == pytest.approx(20 * np.log10(5e-5) - 10, abs=1e-3)


def test_the_status_has_levels_and_clipping():
    rig = star({"noise_db": -60}, {"a": {"gain_db": -40, **WIRE}})
    rig.send("a", np.tile([200, 20j], 500))
    rig.read_all("r")
    radios = rig.status()["radios"]
    level = 10 * np.log10((200**2 + 20**2) / 2)
    assert radios["a"]["tx_db"] == pytest.approx(level, abs=1e-3)
    assert radios["r"]["rx_db"] == pytest.approx(level - 40, abs=1e-3)
    assert radios["r"]["snr_db"] == pytest.approx(level + 20, abs=1e-3)
    assert radios["r"]["clipped"] == 0.25
