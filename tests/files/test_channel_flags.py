# SPDX-License-Identifier: GPL-3.0-or-later
"""Every channel can be reached from the commands, and replays from what they record."""

import json
import math
import re
from pathlib import Path

import numpy as np
import pytest
from gnuradio import alphamu
from gnuradio.alphamu.cli.arguments import flag
from gnuradio.alphamu.parameters import taken_by

from .samples import folder, noise, read_meta, write_sigmf

RATE = 1e7
SHAPE = "--alpha 2.4 --mu 1.3 --doppler 900"
BASE = {"alpha": 2.4, "mu": 1.3, "doppler": 900, "samp_rate": RATE}
CASES = [
    (
        "Fader",
        f"{SHAPE} --kappa 3 --los-doppler -0.5 --freq-offset 1k --gain-db -6 --noise-db -30",
        {"kappa": 3, "los_doppler": -0.5, "freq_offset": 1e3, "gain_db": -6, "noise_db": -30},
    ),
    (
        "SelectiveFader",
        f"{SHAPE} --mu 1,2.5 --delays 0,0.35u --powers-db -3,-6 --no-normalize --kappa inf,2",
        {
            "mu": [1, 2.5],
            "delays": [0, 0.35e-6],
            "powers_db": [-3, -6],
            "normalize": False,
            "kappa": [math.inf, 2],
        },
    ),
    (
        "SelectiveFader",
        "--profile tdl-d --delay-spread 300n --doppler 900",
        {"alpha": 2, "mu": 1, "profile": "TDL-D", "delay_spread": 300e-9},
    ),
    (
        "SelectiveFader",
        "--profile CCIR520-Poor",
        {"alpha": 2, "mu": 1, "doppler": None, "profile": "CCIR520-Poor"},
    ),
    (
        "MimoFader",
        f"{SHAPE} --profile EPA --correlation medium --threads 2",
        {"profile": "EPA", "correlation": "medium"},
    ),
    (
        "MimoFader",
        f"{SHAPE} --n-rx 3 --tx-correlation 1,0.5j;-0.5j,1 --rx-correlation 0.3",
        {"n_rx": 3, "tx_correlation": [[1, 0.5j], [-0.5j, 1]], "rx_correlation": 0.3},
    ),
]


def samples(name):
    channels = read_meta(name)["global"]["core:num_channels"]
    return np.fromfile(f"{name}.sigmf-data", np.complex64).reshape(-1, channels).T


def strict_json(path):
    return json.loads(Path(path).read_text(), parse_constant=lambda word: pytest.fail(word))


@pytest.mark.parametrize(("kind", "flags", "options"), CASES)
def test_apply_is_the_fader_and_replays(cli, kind, flags, options):
    signal = noise(600).reshape(2, -1) if kind == "MimoFader" else noise(300)
    write_sigmf("in", signal.T.tobytes(), sample_rate=RATE, num_channels=signal.ndim)
    printed = cli(f"apply in a.sigmf-meta {flags}").succeeded().err
    if "tx_correlation" in options:  # this case has a moderate correlation at both ends
        with pytest.warns(UserWarning, match="nearly singular somewhat too often") as caught:
            fader = getattr(alphamu, kind)(**BASE | options)
        assert printed == f"gr-alphamu: warning: {caught[0].message}\n"
    else:
        fader = getattr(alphamu, kind)(**BASE | options)
        assert printed == ""
    late = 0 if kind == "Fader" else fader.latency()
    padded = np.concatenate([signal, np.zeros((*signal.shape[:-1], late))], axis=-1)
    assert np.array_equal(samples("a"), np.atleast_2d(fader.apply(padded))[:, late:])
    cli("apply in b.sigmf-meta --from a.sigmf-meta").succeeded()
    assert strict_json("b.sigmf-meta") == strict_json("a.sigmf-meta")


@pytest.mark.parametrize(("kind", "flags", "options"), CASES[1::3])
def test_generate_writes_a_channel_for_each_link_and_path(cli, kind, flags, options):
    cli(f"generate a.sigmf-meta --samples 3000 --samp-rate 10M {flags}").succeeded()
    cli("generate a.npy --samples 3000 --from a.sigmf-meta").succeeded()
    wanted = getattr(alphamu, kind)(**BASE | options).gains(3000).reshape(-1, 3000)
    assert np.array_equal(samples("a"), wanted)
    assert np.array_equal(np.load("a.npy"), wanted)
    for name in ("a.npy", "a.sigmf-meta"):
        cli(f"fit {name}").failed_with("--channel", f"0 to {len(wanted) - 1}")
        found = json.loads(cli(f"fit {name} --channel 1 --json").out)
        assert found["r_hat"] == pytest.approx(alphamu.fit(wanted[1]).r_hat)


def test_every_parameter_has_a_flag(cli):
    flags = set(re.findall(r"--[\w-]+", cli("apply --help").out))
    assert flags >= {flag(name) for name in taken_by("MimoFader")}


def test_bare_samples_interleave_their_antennas(cli):
    signal = noise(600).reshape(2, -1)
    signal.T.tofile("in.cf32")
    cli(f"apply in.cf32 a.npy {SHAPE} --samp-rate 10M --n-tx 2 --n-rx 1").succeeded()
    assert np.array_equal(np.load("a.npy"), alphamu.MimoFader(**BASE, n_rx=1).apply(signal)[0])


@pytest.mark.parametrize(
    ("channels", "flags"),
    [
        (1, ""),
        (1, "--gain-db -20 --r-hat 3 --kappa 2"),
        (1, "--delays 0,1u --powers-db 0,3 --no-normalize --r-hat 2 --kappa 9"),
        (2, "--n-rx 1"),
    ],
)
def test_the_snr_is_that_of_the_output(cli, channels, flags):
    n = 100_000
    signal = np.exp(2j * np.pi * np.random.default_rng(0).random(n * channels)) * 0.3
    signal = signal.astype(np.complex64) if "delays" not in flags else np.full(n, 0.3, "c8")
    write_sigmf("in", signal.tobytes(), sample_rate=RATE, num_channels=channels)
    line = f"--alpha 1.5 --mu 2 --doppler 1M {flags}"
    cli(f"apply in clean.sigmf-meta {line}").succeeded()
    cli(f"apply in a.sigmf-meta {line} --snr-db 12").succeeded()
    clean = samples("clean")
    snr = np.mean(abs(clean) ** 2) / np.mean(abs(samples("a") - clean) ** 2)
    # 10^4 Doppler periods, each worth a sample of a power whose variance is about 1.
    assert snr == pytest.approx(10**1.2, rel=4 / np.sqrt(1e4))
    cli("apply in b.sigmf-meta --from a.sigmf-meta").succeeded()
    assert read_meta("b") == read_meta("a")


def test_flags_replace_what_is_stored_under_another_name(cli):
    write_sigmf("in", noise(99).tobytes(), sample_rate=RATE)
    cli(f"apply in flat.sigmf-meta {SHAPE} --snr-db 9").succeeded()

    def replayed(old, flags):
        cli(f"apply in new.sigmf-meta --force --from {old}.sigmf-meta {flags}").succeeded()
        Path("last.sigmf-meta").write_text(Path("new.sigmf-meta").read_text())
        return {k[8:]: v for k, v in read_meta("new")["global"].items() if k[:8] == "alphamu:"}

    found = replayed("flat", "--profile TDL-D --delay-spread 100n --noise-db -5")
    assert 10 * np.log10(found["kappa"]) == pytest.approx(13.3)
    assert (found["noise_db"], "snr_db" in found) == (-5, False)
    assert len(replayed("last", "--profile EVA")["delays"]) == 9
    assert replayed("last", "--delays 1u --powers-db 0")["profile"] is None
    assert "delays" not in replayed("last", "--delays none")


def test_a_speed_gives_the_doppler_shift(cli):
    write_sigmf(
        "in", noise(9).tobytes(), captures=[{"core:sample_start": 0, "core:frequency": 1e9}]
    )
    for flags, carrier in (("", 1e9), ("--carrier 3.5G", 3.5e9)):
        cli(f"apply in a.sigmf-meta --alpha 2 --mu 1 --speed-kmh 108 --force {flags}").succeeded()
        doppler = read_meta("a")["global"]["alphamu:doppler"]
        assert doppler == pytest.approx(30 * carrier / 299_792_458)
    line = "generate b.npy --samples 9 --alpha 2 --mu 1 --speed-kmh 1 --carrier 2.4"
    cli(line).failed_with("needs --samp-rate")
    assert "only 2.4 Hz" in cli(f"{line} --samp-rate 1M").succeeded().err


@pytest.mark.parametrize(("flags", "doppler"), [("", 0.1), ("--doppler 3", 3)])
def test_another_hf_profile_brings_its_own_spread(cli, flags, doppler):
    cli(f"generate a.sigmf-meta --samples 9 --samp-rate 8k --profile CCIR520-Poor {flags}")
    cli("generate b.sigmf-meta --samples 9 --from a.sigmf-meta --profile CCIR520-Good").succeeded()
    assert read_meta("b")["global"]["alphamu:doppler"] == doppler


def test_real_gains_only_multiply_a_real_signal(cli):
    signal = noise(999).real.copy()
    signal[500] = np.nan
    signal.tofile("in.f32")
    cli(f"apply in.f32 a.f32 {SHAPE} --samp-rate 10M --phase none").succeeded()
    wanted = signal * alphamu.Fader(**BASE, phase="none").gains(999).real
    assert np.array_equal(np.fromfile("a.f32", np.float32), wanted, equal_nan=True)


def test_a_warning_is_one_line(cli):
    noise(99).tofile("in.cf32")
    line = "apply in.cf32 a.cf32 --profile EVA --doppler 0.1 --snr-db 9 --force --samp-rate"
    (warning,) = cli(f"{line} 30.72").succeeded().err.splitlines()
    assert warning.startswith("gr-alphamu: warning: ")
    assert "samp_rate" in warning
    assert cli(f"{line} 30.72M").succeeded().err == ""


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--kappa 1001", "kappa must be from 0 to 1000"),
        ("--kappa 1,2", "one number for a flat channel"),
        ("--freq-offset 0.6", "give --samp-rate"),
        ("--delay-spread 1u", "needs --profile"),
        ("--delays 0,1u --powers-db 0,0", "need --samp-rate"),
        ("--delays 0,1 --powers-db 0", "powers_db"),
        ("--profile TDL-A --samp-rate 1M", "delay_spread"),
        ("--n-tx 99", "n_tx must be"),
        ("--n-tx 2", "2 channels of"),
        ("--rx-correlation 1,2;3", "2 by 2 matrix"),
        ("--rx-correlation 1,2;2,1", "rx_correlation"),
        ("--snr-db 3 --noise-db 3", "not both"),
        ("--input-power-db 3", "needs --snr-db"),
        ("--snr-db 3", "silent"),
        ("--speed-kmh 3 --carrier 1G", "in place of --doppler"),
        ("--carrier 1G", "needs --speed-kmh"),
        ("--channel 1", "--channel must be from 0 to 0"),
    ],
)
def test_bad_requests_write_nothing(cli, flags, message):
    np.zeros(9, np.complex64).tofile("in.cf32")
    cli(f"apply in.cf32 a.cf32 --alpha 2 --mu 1 --doppler 0.1 {flags}").failed_with(message)
    assert list(folder()) == ["in.cf32"]
