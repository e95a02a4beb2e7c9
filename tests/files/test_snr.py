# SPDX-License-Identifier: GPL-3.0-or-later
"""``--snr-db`` for precoded signals, bursts, pipes, tracks and shadowing."""

import re
from pathlib import Path

import numpy as np
import pytest
from gnuradio import alphamu

from .samples import own_fields

COUNT = 40_000
QPSK = np.exp(0.5j * np.pi * np.random.default_rng(0).integers(4, size=COUNT)).astype("c8")
FLAT = "--alpha 2 --mu 1 --doppler 0.1"
BURSTS = np.arange(COUNT) % 10_000 < 1_000
# 4,000 Doppler periods, each worth a sample of a power whose variance is at most 1.
ERROR_DB = 10 * np.log10(1 + 4 / np.sqrt(COUNT * 0.1))


def snr_db(cli, signal, flags, more="", where=slice(None)):
    """Return the SNR that --snr-db 10 reaches, and what the command says."""
    np.save("in.npy", signal)
    cli(f"apply in.npy clean.npy --force {flags}").succeeded()
    said = cli(f"apply in.npy noisy.npy --force {flags} --snr-db 10 {more}").succeeded().err
    clean, noisy = np.load("clean.npy"), np.load("noisy.npy")
    ratio = np.mean(abs(clean[..., where]) ** 2) / np.mean(abs(noisy - clean) ** 2)
    return 10 * np.log10(ratio), re.sub(".* was read as . channels\n", "", said)


@pytest.mark.parametrize(
    ("weights", "flags"),
    [
        ((1, 1), f"{FLAT} --correlation high"),
        ((1, -1), f"{FLAT} --correlation high"),
        ((1, 1j), f"{FLAT} --tx-correlation 1,0.8j;-0.8j,1"),
        ((1, 1j), f"{FLAT} --kappa 9 --los-matrix 1,1j;1,1j"),
        ((1, -1), "--profile TDL-D --delay-spread 1u --samp-rate 1M --doppler 100k"),
        ((1, 1, 1), f"{FLAT} --kappa 5 --n-rx 1 --gain-db -7"),
    ],
)
def test_a_precoded_signal_has_the_snr(cli, weights, flags):
    found, said = snr_db(cli, np.outer(weights, QPSK), flags)
    assert (found, said) == (pytest.approx(10, abs=ERROR_DB), "")


def test_a_stated_power_takes_the_channels_as_uncorrelated_and_says_what_came_of_it(cli):
    signal, flags = np.array([QPSK, -QPSK]), f"{FLAT} --correlation high"
    found, said = snr_db(cli, signal, flags, "--input-power-db 3.01")
    assert found == pytest.approx(0, abs=ERROR_DB)
    assert re.search(r"the SNR is -?0.0 dB", said)
    advice = re.search(r"--input-power-db \S+", said)[0]
    assert snr_db(cli, signal, flags, advice) == (pytest.approx(10, abs=ERROR_DB), "")


def test_a_signal_that_cancels_is_refused(cli):
    np.save("in.npy", [QPSK[:99], -QPSK[:99]])
    cli(f"apply in.npy a.npy {FLAT} --kappa inf --snr-db 10").failed_with("no signal reaches")


@pytest.mark.parametrize("floor", [0, 0.03])
def test_bursts_get_a_note_or_the_snr(cli, floor):
    signal, still = QPSK * np.where(BURSTS, 1, floor), "--alpha 2 --mu 1 --doppler 0 --kappa inf"
    # The noise's power is measured within 4 / sqrt(COUNT), and a burst may end inside a block.
    error_db = 10 * np.log10((1 + 4 / np.sqrt(COUNT)) * (1 + 16 / 1000))
    found, said = snr_db(cli, signal, still, where=BURSTS)
    stated = float(re.search(r"inside its bursts is (\S+) dB; --snr-in-bursts", said)[1])
    assert (found, stated) == pytest.approx((20, 20), abs=error_db)
    found, said = snr_db(cli, signal, still, "--snr-in-bursts", BURSTS)
    assert (found, said) == (pytest.approx(10, abs=error_db), "")


def test_a_faded_carrier_is_not_taken_for_bursts(cli):
    assert snr_db(cli, alphamu.Fader(2, 1, 0.003).gains(COUNT), FLAT)[1] == ""


def test_a_pipe_and_a_file_agree(cli, piped):
    signal = 0.1 * np.array([QPSK, QPSK[::-1]]).T
    signal.tofile("in.cf32")
    flags = f"{FLAT} --n-tx 2 --snr-db 10"
    cli(f"apply in.cf32 file.sigmf-meta {flags}").succeeded()
    line = f"apply - pipe.sigmf-meta --force --input-type cf32 {flags} --input-power-db"
    assert piped(signal.tobytes(), f"{line} -16.99").succeeded().err == ""
    assert own_fields("pipe")["noise_db"] == pytest.approx(own_fields("file")["noise_db"], abs=1e-3)
    assert "the SNR is 13.0 dB" in piped(signal.tobytes(), f"{line} -20").succeeded().err
    assert "sum over the input's channels" in " ".join(cli("apply --help").out.split())


def test_the_snr_holds_without_shadowing_and_where_a_track_is_strongest(cli):
    QPSK[:99].tofile("in.cf32")
    Path("t.csv").write_text("time,gain_db\n0,-90\n1,-70\n2,-inf\n")
    flags = f"{FLAT} --samp-rate 1k --shadow-db 8 --track t.csv --snr-db 10"
    assert "track is strongest" in cli(f"apply in.cf32 a.sigmf-meta {flags}").succeeded().err
    assert own_fields("a")["noise_db"] == pytest.approx(-80)


def test_a_replayed_impulse_response_has_the_snr(cli):
    gains = 1e-4 * np.array([[[[1, 0.5], [1j, 2]], [[0.3j, 1], [1, -1]]]])
    alphamu.Track.from_cir([0], gains, [0, 3]).write("t.npz")
    found, _ = snr_db(cli, np.outer((1, 1j), QPSK), "--track t.npz --samp-rate 1")
    assert found == pytest.approx(10, abs=10 * np.log10(1 + 4 * np.sqrt(2 / COUNT)))
