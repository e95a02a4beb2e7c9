# SPDX-License-Identifier: GPL-3.0-or-later
"""Scenario files: those that are refused, those that flags write, and those that are shipped."""

import io
import os
from pathlib import Path

import pytest
import zmq
from gnuradio import alphamu
from gnuradio.alphamu.cli import main
from gnuradio.alphamu.emulator import read_scenario
from gnuradio.alphamu.emulator.display import Display
from gnuradio.alphamu.emulator.scenario import parse_scenario
from hypothesis import given, settings
from hypothesis import strategies as st

from .rig import Rig
from .srsran import SCENARIOS, srsran_setup

GOOD = """\
samp_rate = 11.52e6
seed = 1
control = "tcp://127.0.0.1:2002"
[radios.gnb]
tx = "tcp://127.0.0.1:2000"
rx = "tcp://127.0.0.1:2001"
noise_db = 20
[radios.ue1]
tx = 2101
rx = 2100
snr_db = 25
[links.cell]
between = ["gnb", "ue1"]
reciprocal = false
profile = "EVA"
doppler = 70
[[events]]
at = 10.0
link = "cell"
gain_db = -20
"""


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("samp_rate = 11.52e6", "", "samp_rate is missing"),
        ("samp_rate =", "sample_rate =", "did you mean 'samp_rate'"),
        ("11.52e6", '"11.52M"', "samp_rate must be a number, got '11.52M'; write it without"),
        ("11.52e6", "11.52M", "line 1"),
        ("seed = 1", "seed = -1", "seed must be a whole number"),
        ("seed = 1", "doppler = 5", "put it under a link"),
        ("tx = 2101", "tx_port = 2101", "radios.ue1: tx_port does not belong here"),
        ("tx = 2101", "tx = 70000", "radios.ue1: tx must be an address"),
        ("tx = 2101", 'tx = "tcp://*:2101"', "radios.ue1: tx is connected to"),
        ("tx = 2101", f"tx = {list(range(3000, 3009))}", "radios.ue1: tx must list from 1 to 8"),
        ("tx = 2101", 'tx = "tcp://localhost:2000"', "is also radios.gnb.tx"),
        ("tx = 2101", "", "links.cell: the radio ue1 has no tx"),
        ("snr_db = 25", "snr_db = 25\nnoise_db = 0", "radios.ue1: snr_db stands in place"),
        ("[radios.ue1]", '[radios."ue 1"]', "a name must be one word"),
        ('"ue1"]', '"ue"]', "links.cell: between: the radio 'ue' does not exist; did"),
        ('"ue1"]', '"gnb"]', "two different radios"),
        ('between = ["gnb", "ue1"]', 'from = "gnb"', "links.cell: a link needs either"),
        ("reciprocal = false", 'reciprocal = "yes"', "true or false"),
        ("doppler = 70", "dopler = 70", "links.cell: unknown key 'dopler'; did you mean 'doppler'"),
        ("doppler = 70", "doppler = 7e7", "links.cell: doppler must be from"),
        ("doppler = 70", "doppler = 70\nnoise_db = 0", "give it to the radio"),
        ("doppler = 70", 'doppler = 70\ntrack = "gone.csv"', "gone.csv"),
        ('"EVA"', '"EVB"', "links.cell: profile"),
        ("[[events]]", "[events]", "in double brackets"),
        ("at = 10.0", "", "event 1: at is missing"),
        ("at = 10.0", "at = -1", "event 1: at must be from 0"),
        ('link = "cell"', 'link = "cel"', "did you mean 'cell'"),
        ("gain_db = -20", "mu = [1, 2]", "event 1: mu"),
        ("gain_db = -20", "powers_db = [0, 0]", "event 1: powers_db"),
        ("gain_db = -20", 'method = "exact"', "event 1: method does not belong here"),
    ],
)
def test_a_bad_scenario_is_refused_before_any_socket_opens(
    old, new, message, tmp_path, capsys, monkeypatch
):
    monkeypatch.delattr(zmq, "Context")
    file = tmp_path / "bad.toml"
    file.write_text(GOOD.replace(old, new))
    assert main(["emulate", str(file)]) == 2
    error = capsys.readouterr().err
    assert f"{file}: " in error
    assert message in error


@pytest.mark.filterwarnings("ignore::UserWarning")
@settings(max_examples=150)
@given(
    st.sampled_from([line for line in GOOD.splitlines() if " = " in line]),
    st.sampled_from(
        ["nan", "inf", "-1", "0", "1e308", "9" * 400, "true", '""', '"none"', "[]", "[[]]", "[1]",
         "{}", "{a = 1}", "[{}, {}]", "1979-05-27", '"\\u0000"', '"ipc://"', '"²"']
    ),
)  # fmt: skip
def test_any_value_is_taken_or_refused_by_its_key(line, value):
    key = line.partition(" = ")[0]
    try:
        parse_scenario(GOOD.replace(line, f"{key} = {value}"), Path())
    except ValueError as error:
        assert key in str(error)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_may_be_saved_as_windows_does(encoding, tmp_path):
    file = tmp_path / "cell.toml"
    file.write_bytes(f"# Büro\n{GOOD}".replace("\n", "\r\n").encode(encoding))
    assert read_scenario(file).radios == parse_scenario(GOOD, Path()).radios


def test_a_link_that_does_not_move_is_pointed_out():
    with pytest.warns(UserWarning, match="the link cell has no doppler"):
        parse_scenario(GOOD.replace("doppler = 70", ""), Path())


def test_flags_print_the_scenario_that_they_stand_for(tmp_path, capsys):
    track = tmp_path / 'a "b"\\ç.csv'
    alphamu.Track([0, 1], gain_db=[0, -9]).write(track)
    flags = "--ues 3 --profile EVA --doppler 70 --kappa inf --snr-db 25 --seed 7 --print-scenario"
    assert main(["emulate", *flags.split(), "--track", str(track)]) == 0
    scene = parse_scenario(capsys.readouterr().out, Path("/"))
    assert (scene.samp_rate, scene.seed) == (11.52e6, 7)
    assert list(scene.radios) == ["gnb", "ue1", "ue2", "ue3"]
    ue3 = scene.radios["ue3"]
    assert (*ue3.tx, *ue3.rx) == ("tcp://127.0.0.1:2301", "tcp://127.0.0.1:2300")
    assert ue3.noise == {"snr_db": 25}
    fader = scene.fader("cell3", "ue3")
    assert (fader.profile(), fader.doppler(), fader.mu()) == ("EVA", 70, 1)
    assert fader.track() == alphamu.Track.read(track)
    assert fader.seed() != scene.fader("cell2", "ue2").seed()


@pytest.mark.parametrize("file", sorted(SCENARIOS.glob("*.toml")), ids=lambda file: file.stem)
def test_a_shipped_scenario_runs_and_states_its_radios_settings(file):
    rig = Rig(scene := read_scenario(file))
    rig.start(*scene.radios)
    for name, radio in scene.radios.items():
        assert f"# {srsran_setup.device_args(scene, name)}\n[radios.{name}]" in file.read_text()
        for antenna in range(len(radio.tx)):
            rig.send(name, [1] * 30_000, antenna)
    for name, radio in scene.radios.items():
        if radio.rx:
            heard = rig.read_all(name)
            assert heard.shape == (len(radio.rx), 30_000)
            assert rig.status()["radios"][name]["snr_db"] is not None


def test_a_terminal_keeps_the_status_below_the_log(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

        def fileno(self):
            return nowhere.fileno()

    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(os, "get_terminal_size", lambda _: (40, 24))
    status = Rig(parse_scenario(GOOD, Path())).status()
    with open(os.devnull, "w") as nowhere:
        display = Display(screen := Terminal())
        display.draw(status)
        table = screen.getvalue()
        display.log("news")
    assert "gnb    absent" in table
    assert max(map(len, table.splitlines())) < 40
    wipe = f"\x1b[{len(table.splitlines())}F\x1b[J"
    assert screen.getvalue() == f"{table}{wipe}gr-alphamu: news\n{table}"
