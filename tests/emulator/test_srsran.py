# SPDX-License-Identifier: GPL-3.0-or-later
"""The real srsRAN 4G through the emulator. With -s, each figure is printed after "srsRAN:"."""

import functools
import itertools
import re
from dataclasses import dataclass

import numpy as np
import pytest
from gnuradio.alphamu import Track

from .srsran import BUILD, SCENARIOS, SLOW_START, on_air

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not BUILD, reason="ALPHAMU_SRSRAN does not name a build of srsRAN 4G"),
]

ACCESS = r"Random Access Complete\.\s+c-rnti=0x\w+, ta=(\d+)"
REPORT = r"PDCCH-Miss: +([\d.]+)%\s.*PDSCH-BLER: +([\d.]+)%"
DATA_SHARE = 0.8
"""pdsch_enodeb sends no data in subframes 0 and 5, which pdsch_ue counts as missed."""
SUBFRAMES, BATCHES = 9000, 20
"""pdsch_ue clears its count of errors after 10,240 subframes."""


@pytest.fixture(scope="module")
def air(pytestconfig):
    return functools.partial(on_air, plans=pytestconfig.cache.mkdir("srsran"))


def report(text):
    print(f"\nsrsRAN: {text}", flush=True)


@dataclass
class Losses:
    """The share of transport blocks that were lost, with its standard error."""

    rate: float
    error: float

    def __str__(self):
        return f"{100 * self.rate:.1f} ± {100 * self.error:.1f}%"

    def exceed(self, other):
        return self.rate - other.rate > 3 * np.hypot(self.error, other.error)


def receive(programs, name, subframes=SUBFRAMES):
    """Run pdsch_ue. A block is also lost if its grant is missed, or while the cell is."""
    programs.start(name, "-n", subframes)
    assert programs.processes[name].wait(SLOW_START) == 0, programs.output(name)
    output = programs.output(name).partition("Decoded MIB")[2]
    # It reports its running totals once a frame, and each search takes half a frame.
    frames, good, sent = 0, [0.0], [0.0]
    for found in re.finditer(f"Finding PSS|{REPORT}", output):
        if found[1]:
            frames += 1
            missed, wrong = float(found[1]) / 100, float(found[2]) / 100
            good.append((frames - 0.5) * (1 - missed) / DATA_SHARE * (1 - wrong))
        else:
            good.append(good[-1])
        sent.append(sent[-1] + (1 if found[1] else 0.5))
    assert frames > subframes / 20, output[-2000:]
    edges = np.linspace(sent[2], sent[-1], BATCHES + 1)
    batches = 1 - np.diff(np.interp(edges, sent, good)) / np.diff(edges)
    return Losses(batches.mean(), batches.std(ddof=1) / BATCHES**0.5)


def downlink(air, mode, rx_antennas, snr_db, channel):
    tx = [f"tcp://127.0.0.1:{2000 + k}" for k in range(1 if mode == 1 else 2)]
    rx = [f"tcp://127.0.0.1:{2100 + k}" for k in range(rx_antennas)]
    text = f"""
        samp_rate = 1.92e6
        start_wait = inf
        radios.enb = {{ tx = {tx} }}
        radios.ue = {{ rx = {rx}, snr_db = {snr_db} }}
        [links.cell]
        from = "enb"
        to = "ue"
        {channel}
    """
    with air(text) as programs:
        programs.start("enb", "-m", 12)
        return receive(programs, "ue")


MUS = (0.5, 1, 2, 4)
SNR_DB = {1: 15, 3: 22}


def against_mu(air, mode, rx_antennas, correlation="low"):
    losses = {}
    for mu in MUS:
        channel = f'mu = {mu}\ndoppler = 30\ncorrelation = "{correlation}"'
        losses[mu] = downlink(air, mode, rx_antennas, SNR_DB[mode], channel)
        report(f"mode {mode}, {rx_antennas} rx, {correlation} correlation, mu {mu}: {losses[mu]}")
    return losses


def test_no_block_is_lost_without_fading(air):
    losses = downlink(air, 1, 1, SNR_DB[1], "kappa = inf")
    report(f"mode 1, 1 rx, no fading: {losses}")
    assert abs(losses.rate) < 1e-3


def test_fewer_blocks_are_lost_as_mu_rises(air):
    losses = list(against_mu(air, 1, 1).values())
    assert all(before.exceed(after) for before, after in itertools.pairwise(losses))


@pytest.mark.parametrize("mode", [1, 3])
def test_correlated_antennas_lose_more_blocks(air, mode):
    low, high = (against_mu(air, mode, 2, correlation) for correlation in ("low", "high"))
    assert low[0.5].exceed(low[4])
    assert high[1].exceed(low[1])


def access(programs, name):
    """Start a handset, and return its timing advance when it has completed random access."""
    programs.start(name)
    return int(programs.await_output(name, ACCESS)[1])


def cell(handsets, channel):
    text = "samp_rate = 11.52e6\n"
    for k, name in enumerate(["enb", *handsets]):
        ports = f'tx = "tcp://127.0.0.1:{2000 + k}", rx = "tcp://127.0.0.1:{2100 + k}"'
        text += f"radios.{name} = {{ {ports}, snr_db = 30 }}\n"
    for name in handsets:
        text += f'[links.{name}]\nbetween = ["enb", "{name}"]\n{channel}\n'
    return text


def test_a_flat_link_adds_no_timing_advance(air):
    with air(cell(["ue1"], "doppler = 5")) as programs:
        programs.start("enb")
        assert access(programs, "ue1") == 0
        assert all(map(programs.is_unprivileged, programs.processes))


def test_one_of_two_handsets_is_killed_and_comes_back(air):
    with air(cell(["ue1", "ue2"], 'profile = "EPA"\ndoppler = 5')) as programs:
        emulator = programs.emulator
        programs.start("ue1")
        emulator.await_radio("ue1")
        programs.start("enb")
        advances = [int(programs.await_output("ue1", ACCESS)[1]), access(programs, "ue2")]
        joined = {name: emulator.await_radio(name) for name in programs.processes}

        programs.processes["ue2"].kill()
        emulator.await_radio("ue2", present=False)
        programs.await_time(emulator.ask()["time"] + 0.5)
        advances.append(access(programs, "ue2"))
        assert emulator.await_radio("ue2") > joined.pop("ue2")

        # The other handset tries to attach again after 25 s, which shows that it is still aligned.
        before = len(programs.output("ue1"))
        advances.append(int(programs.await_output("ue1", f"(?s)^.{{{before}}}.*?{ACCESS}")[1]))
        assert joined == {name: emulator.await_radio(name) for name in joined}
    report(f"timing advances of ue1, ue2, ue2 restarted, and ue1 again: {advances}")
    assert set(advances) <= {3, 4}, "the round trip of 22 samples is 3.7 steps"


@pytest.mark.parametrize("scenario", ["three_handsets", "mimo_2x2"])
def test_every_handset_of_a_shipped_scenario_gets_access(air, scenario):
    text = (SCENARIOS / f"{scenario}.toml").read_text()
    with air(text) as programs:
        programs.start("enb")
        handsets = re.findall(r"\[radios\.(ue\d)\]", text)
        advances = [access(programs, name) for name in handsets]
        assert all(radio["present"] for radio in programs.emulator.ask()["radios"].values())
    report(f"{scenario}: timing advances {advances}")
    assert min(advances) >= 3


def test_the_shipped_drive_leads_from_one_cell_to_the_other(air):
    with air((SCENARIOS / "handover.toml").read_text()) as programs:
        programs.start("enb1")
        programs.start("enb2")
        first = access(programs, "ue1")
        assert re.findall(r"PCI=(\d+)", programs.output("ue1"))[-1] == "1"
        second = programs.await_output("ue1", f"(?s)PCI=2.*?{ACCESS}")[1]
        time = programs.emulator.ask()["time"]
    report(f"handover: timing advance {first} in cell 1, and {second} in cell 2 at {time:.1f} s")
    assert {first, int(second)} <= {7, 8}, "the round trip of 22 samples is 7.3 steps"


def test_the_shipped_satellite_is_received(air):
    with air((SCENARIOS / "satellite.toml").read_text()) as programs:
        programs.start("satellite")
        losses = receive(programs, "ground")
        offset = float(re.findall(r"CFO: +(\S+) Hz", programs.output("ground"))[-1])
    track = Track.read(SCENARIOS / "pass.csv")
    wanted = np.interp(SUBFRAMES / 1000, track.time, track.freq_offset)
    report(f"satellite: {losses} lost, and a last offset of {offset:.0f} Hz for {wanted:.0f} Hz")
    assert losses.rate < 0.01
    assert offset == pytest.approx(wanted, abs=500), "pdsch_ue corrects only errors above 400 Hz"
