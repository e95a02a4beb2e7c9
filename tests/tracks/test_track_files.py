# SPDX-License-Identifier: GPL-3.0-or-later
"""Tracks in CSV and .npz files, and the command that writes the presets."""

import zipfile

import numpy as np
import pytest
from gnuradio import alphamu
from gnuradio.alphamu import Track, cli
from gnuradio.alphamu.tracks import _csv
from hypothesis import given, settings
from numpy.lib import format as npy_format

from .plain import tracks

DRIVE = Track([0, 0.5, 2], gain_db=[0, -np.inf, -3.5], delay=[[0, 1e-6], [0, 2e-6], [0, 2.5e-6]])


def read(folder, text, encoding="utf-8"):
    (folder / "a.csv").write_text(text, encoding)
    return Track.read(folder / "a.csv")


@settings(max_examples=25)
@given(tracks(1000, [(), (2,), (3, 1, 2)], delay=True) | tracks(1000, [(1,), (1, 1, 1)]))
def test_every_track_survives_both_formats(tmp_path_factory, track):
    for name in ("a.csv", "a.NPZ"):
        path = tmp_path_factory.getbasetemp() / name
        track.write(path)
        assert Track.read(path) == track


def test_the_text_is_as_the_manual_describes_it(tmp_path):
    track = Track([0, 1], delay=[0, 1e-6], phase=np.arange(4).reshape(2, 2, 1, 1), repeat=True)
    text = "time,delay,phase_0_0_0,phase_1_0_0,repeat\n0.0,0.0,0.0,1.0,1\n1.0,1e-06,2.0,3.0,1\n"
    track.write(tmp_path / "b.csv")
    assert (tmp_path / "b.csv").read_text() == text
    assert read(tmp_path, text) == track


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (
            "Run\n\nTime;Gain_dB;Delay_0;Delay_1\n0;0;0;1E-6\n0,5;-inf;0;2E-6\n2;-3,5;0;2,5E-6\n",
            "utf-16",
        ),
        ("Time,Gain dB,Delay 0,Delay 1\n0,0,0,1e-6\n.5,-inf,0,2e-6\n2,-3.5,0,2.5e-6\n", "ascii"),
        ("# time delay_1 delay_0 gain_db\n0 1e-6 0 0\n.5 2e-6 0 -Inf\n2 2.5e-6 0 -3.5\n", "ascii"),
        (
            "time (ms),gain_db,delay_0,delay_1 [µs]\n0,0,0,1\n500,-inf,0,2\n2000,-3.5,0,2.5",
            "cp1252",
        ),
        (
            "time,gain_db,delay_0,delay_1\ns,dB,ns,ns\n0,0,0,1e3\n0.5,-inf,0,2e3\n2,-3.5,0,2500\n",
            "utf-8-sig",
        ),
    ],
)
def test_tables_as_people_save_them(tmp_path, text, encoding):
    assert read(tmp_path, text, encoding) == DRIVE


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("time,phase\n0,0\n\n2,0\n1,0\n", "time.* in line 5$"),
        ("time,delay_0,delay_1\n0,0,0\n1,0,-1\n", "delay.* in line 3 on path 1$"),
        ("time,phase\n0,0\n1,nan\n", "line 3.*phase"),
        ("time,gain\n0,0\n", "no column 'gain'.*did you mean 'gain_db'"),
        ("time,phase_0_0\n0,0\n", "no column 'phase_0_0'"),
        ("phase,delay\n0,0\n", "column named 'time'"),
        ("time,delay_1,delay_2\n0,0,0\n", "'delay_0' is missing"),
        ("time,phase_999999_999999_999999\n0,0\n", "'phase_0_0_0' is missing"),
        ("time,delay_0,delay_00\n0,0,0\n", "two columns are named 'delay_0'"),
        ("time,delay,delay_0\n0,0,0\n", "'delay' and 'delay_0' do not go together"),
        ("time,delay_0,delay_1,phase_0,phase_1,phase_2\n0,0,0,0,0,0\n", "paths"),
        ("time,delay (samples)\n0,0\n", "'delay' is in 'samples'"),
        ("time,phase,repeat\n0,0,1\n1,0,0\n", "'repeat'.*line 3"),
    ],
)
def test_a_bad_table_is_refused_with_its_file_and_its_line_or_column(tmp_path, text, words):
    with pytest.raises(ValueError, match=f"a.csv: .*({words})"):
        read(tmp_path, text)


@pytest.mark.parametrize(
    ("arrays", "words"),
    [
        ({"time": [0], "gain": [0]}, "no column 'gain'"),
        ({"phase": [0]}, "named 'time'"),
        ({"time": np.array([print], object)}, "time must hold real numbers"),
        ({"time": [0, 1], "repeat": [1, 1]}, "repeat must be one value"),
        ({"time": [0, 1], "repeat": 2}, "repeat must be true or false"),
        ({"time": [0, 1], "delay": [0, -1]}, "row 1"),
    ],
)
def test_a_bad_archive_is_refused(tmp_path, arrays, words):
    np.savez(tmp_path / "a.npz", **arrays)
    with pytest.raises(ValueError, match=f"a.npz: .*{words}"):
        Track.read(tmp_path / "a.npz")


def test_an_archive_past_the_limit_is_refused_by_its_header(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.npz", "w") as archive, archive.open("time.npy", "w") as file:
        header = {"descr": "<f8", "fortran_order": False, "shape": (2**40,)}
        npy_format.write_array_header_1_0(file, header)
    with pytest.raises(ValueError, match="a track may hold"):
        Track.read(tmp_path / "a.npz")


def test_an_archive_that_is_cut_short_is_refused(tmp_path):
    path = tmp_path / "a.npz"
    DRIVE.write(path)
    whole = path.read_bytes()
    for length in range(0, len(whole), 97):
        path.write_bytes(whole[:length])
        with pytest.raises(ValueError, match="truncated"):
            Track.read(path)


def test_text_too_long_to_read_back_is_not_written_and_the_old_file_stays(tmp_path, monkeypatch):
    path = tmp_path / "a.csv"
    path.write_text("old")
    monkeypatch.setattr(_csv, "MAX_BYTES", 40)
    with pytest.raises(ValueError, match="npz"):
        DRIVE.write(path)
    assert [(each, each.read_text()) for each in tmp_path.iterdir()] == [(path, "old")]


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("high_speed_train", {"doppler": 100, "speed": 80, "spacing": 1000, "distance": 50}),
        ("satellite_pass", {"altitude": 6e5, "carrier": 1e8, "min_elevation": 80}),
        ("clock_offset", {"ppm": -20, "carrier": 1e9, "duration": 60}),
        ("moving_delay", {"span": 1e-5, "rate": 0.04}),
        ("birth_death", {"seed": 2**60 + 1}),
    ],
)
def test_the_command_writes_each_preset(tmp_path, name, arguments):
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in arguments.items()]
    assert cli.main(["track", name, str(tmp_path / "a.npz"), *flags]) == 0
    assert Track.read(tmp_path / "a.npz") == getattr(alphamu.tracks, name)(**arguments)


def test_the_command_plots_and_replaces_a_file_only_when_forced(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.csv").write_text("old")
    words = ["track", "birth-death", "a.csv", "--seed", "1", "--plot", "a.svg"]
    assert cli.main(words) == 2
    assert "--force" in capsys.readouterr().err
    assert (tmp_path / "a.csv").read_text() == "old"
    assert cli.main([*words, "--force"]) == 0
    assert Track.read("a.csv") == alphamu.tracks.birth_death(1)
    assert "path 1" in (tmp_path / "a.svg").read_text()


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("train a.csv", "high_speed_train"),
        ("moving_delay a.csv --span 10u", "needs --rate"),
        ("birth_death a.csv --seed 1 --ppm 3", "does not take --ppm"),
        ("birth_death a.csv --seed 1 --plot a.gif", ".png"),
        ("birth_death a.png --seed 1 --plot a.png", "another file"),
        ("satellite_pass a.csv --altitude 600 --carrier 2G", "altitude must be"),
    ],
)
def test_the_command_refuses_bad_flags_and_writes_nothing(
    tmp_path, monkeypatch, capsys, line, words
):
    monkeypatch.chdir(tmp_path)
    assert cli.main(["track", *line.split()]) == 2
    assert words in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
