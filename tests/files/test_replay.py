# SPDX-License-Identifier: GPL-3.0-or-later
"""A replay has the channel of the first run, and the facts of its own input."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from gnuradio import alphamu

from .samples import folder, noise, own_fields, write_sigmf

CHANNEL = "--alpha 2 --mu 1 --doppler 0.01"


def content(name):
    return Path(f"{name}.sigmf-data").read_bytes()


@pytest.mark.parametrize("second", ["apply in", "generate --samples 9 --samp-rate 48k"])
def test_a_channel_without_a_rate_is_converted_to_the_new_one(cli, second):
    noise(999).tofile("in.cf32")
    write_sigmf("in", noise(999).tobytes(), sample_rate=48e3)
    Path("t.csv").write_text("time,delay,freq_offset\n0,0,0\n480,2,0.01\n")
    flags = f"{CHANNEL} --delays 0,1 --powers-db 0,0 --freq-offset 0.1 --track t.csv"
    assert "count samples" in cli(f"apply in.cf32 a.sigmf-meta {flags}").succeeded().err
    assert "converted to 48000" in cli(f"{second} b.sigmf-meta --from a.sigmf-meta").succeeded().err
    found = own_fields("b")
    assert (found["doppler"], found["freq_offset"]) == pytest.approx((480, 4800))
    assert found["delays"] == pytest.approx([0, 1 / 48e3])
    if second == "apply in":
        first, again = (np.frombuffer(content(name), np.complex64) for name in "ab")
        assert again == pytest.approx(first, abs=1e-5)


def test_a_channel_in_hertz_stays_in_hertz(cli):
    write_sigmf("in", noise(9).tobytes(), sample_rate=48e3)
    cli(f"generate a.sigmf-meta --samples 9 {CHANNEL} --samp-rate 1").succeeded()
    assert cli("apply in b.sigmf-meta --from a.sigmf-meta").succeeded().err == ""
    assert own_fields("b")["doppler"] == 0.01


@pytest.mark.parametrize(
    "flags",
    [
        "--channel 1",
        "--samp-rate 2k",
        "--snr-db 10 --input-power-db -30",
        "--snr-db 10 --snr-in-bursts",
        "--seed random --correlation high --n-rx 3",
        "--kappa 2 --los-matrix 1,1j;1,-1j --shadow-db 6 --shadow-periods 20",
    ],
)
def test_whichever_flags_shaped_the_first_run_shape_the_replay(cli, flags):
    write_sigmf("in", (noise(600) * (np.arange(600) < 200)).tobytes(), num_channels=2)
    cli(f"apply in plain.sigmf-meta {CHANNEL}").succeeded()
    cli(f"apply in a.sigmf-meta {CHANNEL} {flags}").succeeded()
    cli("apply in b.sigmf-meta --from a.sigmf-meta").succeeded()
    assert content("b") == content("a") != content("plain")
    assert own_fields("b") == own_fields("a")


def test_facts_about_the_old_input_are_not_taken_over(cli):
    write_sigmf("old", np.ones(200, "c8").tobytes(), num_channels=2)
    write_sigmf("new", np.full(99, 0.1, "c8").tobytes(), sample_rate=5e4)
    flags = "--channel 1 --samp-rate 2k --snr-db 10 --input-power-db 0"
    cli(f"apply old a.sigmf-meta {CHANNEL} {flags}").succeeded()
    assert "another input" in cli("apply new b.sigmf-meta --from a.sigmf-meta").succeeded().err
    found = own_fields("b")
    assert (found["samp_rate"], found["noise_db"]) == (5e4, pytest.approx(-30))
    assert not {"input_channel", "input_power_db"} & found.keys()
    write_sigmf("three", noise(99).tobytes(), num_channels=3)
    cli("apply three c.sigmf-meta --from a.sigmf-meta").failed_with("give --channel")


def test_a_doppler_shift_from_the_old_carrier_is_kept_with_a_note(cli):
    for name, carrier in (("old", 1e9), ("new", 2e9)):
        captures = [{"core:sample_start": 0, "core:frequency": carrier}]
        write_sigmf(name, noise(9).tobytes(), captures=captures)
    cli("apply old a.sigmf-meta --alpha 2 --mu 1 --speed-kmh 108").succeeded()
    assert cli("apply old b.npy --from a.sigmf-meta").succeeded().err == ""
    assert "1e+09 Hz" in cli("apply new c.sigmf-meta --from a.sigmf-meta").succeeded().err
    assert own_fields("c")["doppler"] == own_fields("a")["doppler"]


def test_bare_samples_are_not_interleaved_in_silence(cli):
    write_sigmf("old", noise(200).tobytes(), num_channels=2)
    noise(200).tofile("new.cf32")
    cli(f"apply old a.sigmf-meta {CHANNEL}").succeeded()
    assert "read as 2 channels" in cli("apply new.cf32 b.npy --from a.sigmf-meta").succeeded().err


@pytest.mark.parametrize("version", [2, 3])
@pytest.mark.parametrize(
    ("first", "second", "spectrum"),
    [
        ("ETU --doppler 70", "CCIR520-Poor", "gaussian"),
        ("ETU --doppler 70 --spectrum flat", "CCIR520-Poor", "flat"),
        ("CCIR520-Poor --doppler 3", "ETU", "jakes"),
        ("CCIR520-Poor --spectrum jakes", "CCIR520-Good", "jakes"),
    ],
)
def test_a_profile_has_its_own_spectrum_unless_one_was_named(cli, version, first, second, spectrum):
    cli(f"generate a.sigmf-meta --samples 9 --samp-rate 1M --profile {first}").succeeded()
    if version == 2:
        metadata = json.loads(Path("a.sigmf-meta").read_text())
        metadata["global"]["alphamu:format_version"] = 2
        del metadata["global"]["alphamu:defaults"]
        Path("a.sigmf-meta").write_text(json.dumps(metadata))
    cli(f"generate b.sigmf-meta --samples 9 --from a.sigmf-meta --profile {second}").succeeded()
    assert own_fields("b")["spectrum"] == spectrum


def test_a_named_spectrum_is_kept_even_if_it_was_the_default(cli):
    line = "generate a.sigmf-meta --samples 9 --samp-rate 1M --profile ETU --doppler 7"
    cli(f"{line} --spectrum jakes").succeeded()
    cli("generate b.sigmf-meta --samples 9 --from a.sigmf-meta --profile CCIR520-Poor").succeeded()
    assert own_fields("b")["spectrum"] == "jakes"


TIME = np.linspace(0, 0.03, 7)
GAINS = noise(7 * 12).reshape(7, 3, 2, 2).cumsum(axis=0) + 5


@pytest.mark.parametrize(
    ("kind", "make", "options"),
    [
        (
            "Fader",
            lambda: alphamu.Track(TIME[:2], gain_db=[0, -np.inf], repeat=True),
            {"doppler": 9},
        ),
        ("SelectiveFader", lambda: alphamu.Track(TIME, delay=TIME / 1e4), {"doppler": 9}),
        ("SelectiveFader", lambda: alphamu.Track.from_cir(TIME, GAINS[:, 0, 0], [0, 3e-4]), {}),
        ("MimoFader", lambda: alphamu.Track.from_cir(TIME, GAINS, [0, 3e-4]), {"n_rx": 3}),
    ],
)
def test_a_track_is_applied_and_replays_without_its_file(cli, kind, make, options):
    signal = noise(600).reshape(2, -1) if kind == "MimoFader" else noise(300)
    write_sigmf("in", signal.T.tobytes(), num_channels=signal.ndim)
    make().write("t.npz")
    cli("apply in a.sigmf-meta --track t.npz" + " --doppler 9" * ("doppler" in options)).succeeded()
    fader = getattr(alphamu, kind)(2, 1, samp_rate=1e4, track=make(), **{"doppler": 0} | options)
    late = 0 if kind == "Fader" else fader.latency()
    padded = np.concatenate([signal, np.zeros((*signal.shape[:-1], late))], axis=-1)
    assert content("a") == np.atleast_2d(fader.apply(padded))[:, late:].T.tobytes()
    Path("t.npz").unlink()
    Path("elsewhere").mkdir()
    shutil.move("a.sigmf-meta", "elsewhere")
    cli("apply in b.sigmf-meta --from elsewhere/a.sigmf-meta").succeeded()
    assert content("b") == content("a")


def test_fading_that_a_track_leaves_unused_gets_a_note(cli):
    alphamu.Track.from_cir([0], [[1, 0.5]], [0, 1e-3]).write("t.npz")
    line = "generate a.npy --force --samples 9 --samp-rate 1k --track t.npz"
    assert "--kappa 0 adds" in cli(f"{line} {CHANNEL}").succeeded().err
    assert cli(f"{line} {CHANNEL} --kappa 0").succeeded().err == ""
    assert cli(line).succeeded().err == ""


def test_a_tracks_file_is_an_input(cli):
    Path("t.csv").write_text("time,gain_db\n0,0\n1,-3\n")
    before = folder()
    line = f"generate t.csv --output-type f32 --force --samples 9 {CHANNEL} --samp-rate 9"
    cli(f"{line} --track t.csv").failed_with("is the input")
    cli(f"{line} --track absent.csv").failed_with("absent.csv: No such file")
    assert folder() == before
