# SPDX-License-Identifier: GPL-3.0-or-later
"""The examples of a drive and of a satellite's pass."""

import json
import sys
from pathlib import Path

import numpy as np
import pytest
from gnuradio import alphamu
from matplotlib import image

from ..grc.support import EXAMPLES, environment, grcc, load, only_stock_blocks_in_use, run


def test_the_drive_has_its_path_loss_its_tunnel_and_its_shadowing():
    track, shadowed, faded = load(EXAMPLES / "drive.py").drive(2, 1, 6, seed=1)
    metres = np.array([0, 3000, 4350])
    loss = 35 * np.log10(np.hypot(metres - 3000, 200) / 200) + [0, 0, 25]
    assert track[metres * 400 // 15] == pytest.approx(-loss, abs=1e-3)
    # The route is 120 correlation lengths, or 18,000 wavelengths, long.
    assert np.mean((shadowed - track) ** 2) == pytest.approx(36, rel=4 * np.sqrt(2 / 120))
    assert np.mean(10 ** ((faded - shadowed) / 10)) == pytest.approx(1, abs=5 / np.sqrt(18_000))


@pytest.mark.slow
def test_the_drive_draws_its_plot(tmp_path):
    output = run(sys.executable, EXAMPLES / "drive.py", cwd=tmp_path)
    margin = -20 * np.log10(alphamu.theory.ppf(0.01, 2.4, 1.3, shadow_db=6))
    assert f"(theory {margin:.1f} dB)" in output
    red, _, blue = np.moveaxis(image.imread(tmp_path / "drive.png")[..., :3], -1, 0)
    assert np.count_nonzero(blue - red > 0.5) > 1000, "the plot has no curves"


@pytest.mark.slow
def test_the_satellites_beacon_follows_its_doppler_curve_on_the_waterfall(tmp_path):
    env, picture = environment(tmp_path) | {"QT_QPA_PLATFORM": "xcb"}, tmp_path / "window.png"
    grcc([EXAMPLES / "satellite_pass.grc"], tmp_path, env | only_stock_blocks_in_use(tmp_path))
    orbit = alphamu.tracks.satellite_pass(600e3, 437e6, max_elevation=70)
    driver = [
        Path(__file__).with_name("waterfall_driver.py"),
        tmp_path,
        picture,
        int(orbit.time[-1]),
    ]
    output = run("xvfb-run", "-a", sys.executable, *driver, env=env, timeout=400)
    heard = json.loads(output.splitlines()[-1])
    miss = heard - np.interp(np.arange(len(heard)), orbit.time, orbit.freq_offset)
    # Even on the horizon, at an SNR of -3 dB, a reading is good to about 125 Hz RMS.
    assert np.median(np.abs(miss)) < 250 < np.median(np.abs(heard)) / 20
    red, _, blue = np.moveaxis(image.imread(picture)[..., :3], -1, 0)
    assert np.count_nonzero(red - blue > 0.5) > 1000, "the waterfall has no trace"
