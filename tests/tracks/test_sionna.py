# SPDX-License-Identifier: GPL-3.0-or-later
"""A ray-traced channel replays with the frequency response that the ray tracer itself gives.

Sionna RT is optional. Set ALPHAMU_SIONNA_PYTHON to a Python that has it. With LLVM 15 its
ray tracer aborts; DRJIT_LIBLLVM_PATH can name a newer library, such as LLVM 19's.
"""

import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
from gnuradio import alphamu

PYTHON = os.environ.get("ALPHAMU_SIONNA_PYTHON")
pytestmark = [pytest.mark.slow, pytest.mark.skipif(not PYTHON, reason="needs Sionna RT")]

RATE = 15.36e6
RESAMPLED_DB = -55


@pytest.fixture(scope="module")
def traced(tmp_path_factory):
    out = tmp_path_factory.mktemp("sionna") / "street.npz"
    script = Path(__file__).with_name("sionna_scene.py")
    subprocess.run([PYTHON, "-I", script, out], check=True)
    return dict(np.load(out))


def replay(time, a, tau):
    track = alphamu.Track.from_cir(time, a, tau)
    return alphamu.MimoFader(2, 1, 0, RATE, n_rx=3, n_tx=2, track=track)


def moving(traced):
    return replay(traced["time"], np.moveaxis(traced["a"][0, :, 0], -1, 0), traced["tau"][0, 0])


def error_db(ours, theirs):
    error = 20 * np.log10(np.linalg.norm(ours - theirs) / np.linalg.norm(theirs))
    print(f"error {error:.1f} dB")
    return error


def test_a_moving_receiver_has_sionnas_response_between_the_rows_too(traced):
    theirs, step = traced["response"][0, :, 0], RATE / traced["response_rate"]
    ours = moving(traced).frequency_response(traced["frequencies"], theirs.shape[2], step)
    # Sionna's 32-bit phases of some 10 radians are good to 1e-6, and so are ours.
    assert error_db(ours, theirs) < -100
    assert error_db(ours[:, :, 1:], theirs[:, :, :-1]) > -40


def test_tones_come_out_as_sionnas_response_says(traced):
    theirs, step = traced["response"][0, :, 0], int(RATE / traced["response_rate"])
    fader, n = moving(traced), np.arange(theirs.shape[2] * step)
    bins = [3, 57]  # one for each transmit antenna
    turns = traced["frequencies"][bins, None] / RATE
    y = fader.apply(np.exp(2j * np.pi * turns * n))[:, ::step]
    sent = np.exp(2j * np.pi * turns * (n[::step] - fader.latency()))
    expected = sum(theirs[:, tx, :, bins[tx]] * sent[tx] for tx in range(2))
    assert error_db(y[:, 1:], expected[:, 1:]) < RESAMPLED_DB


def test_a_drive_whose_paths_come_and_go_has_sionnas_response_at_each_place(traced):
    time, tau = traced["drive_time"], traced["drive_tau"][:, 0]
    assert (tau < 0).any()
    with pytest.warns(UserWarning, match="closer together"):  # they are 35 wavelengths apart
        fader = replay(time, traced["drive_a"][:, :, 0, :, :, 0], tau)
    ours = fader.frequency_response(traced["frequencies"], len(time), round(time[1] * RATE))
    theirs = np.moveaxis(traced["drive_response"][:, :, 0, :, 0], 0, 2)
    assert error_db(ours, theirs) < -100
