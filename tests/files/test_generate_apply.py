# SPDX-License-Identifier: GPL-3.0-or-later
"""What ``generate`` and ``apply`` write."""

import tracemalloc
from pathlib import Path

import numpy as np
import pytest
import sigmf
from gnuradio import alphamu
from gnuradio.alphamu._formats.datatype import Datatype
from hypothesis import given
from hypothesis import strategies as st

from .samples import folder, noise, read_meta, write_sigmf

CHANNEL = "--alpha 2.4 --mu 1.3 --doppler 70 --seed 5"
COUNT = 70_001


def fader(samp_rate=1e4, **options):
    return alphamu.Fader(2.4, 1.3, 70, samp_rate, **{"seed": 5, **options})


@pytest.mark.parametrize(
    ("words", "load", "kind"),
    [
        ("a.cf32", lambda: np.fromfile("a.cf32", np.complex64), "gains"),
        ("a.f32", lambda: np.fromfile("a.f32", np.float32), "envelope"),
        ("a.npy", lambda: np.load("a.npy"), "gains"),
        ("a.npy --envelope", lambda: np.load("a.npy"), "envelope"),
        ("a.sigmf-meta", lambda: sigmf.sigmffile.fromfile("a").read_samples(), "gains"),
        (
            "a.sigmf-data --envelope",
            lambda: sigmf.sigmffile.fromfile("a").read_samples(),
            "envelope",
        ),
    ],
)
def test_generate_writes_the_faders_gains(cli, words, load, kind):
    cli(f"generate {words} --samples 70.001k {CHANNEL} --samp-rate 0.01M").succeeded()
    assert np.array_equal(load(), getattr(fader(), kind)(COUNT))


def test_every_flag_reaches_the_channel(cli):
    flags = "--r-hat 2 --method inverse --phase none --mixture once --window 64 --spectrum flat"
    cli(f"generate a.npy --samples 999 {CHANNEL} --samp-rate 1e4 {flags}").succeeded()
    options = {"method": "inverse", "phase": "none", "mixture": "once", "spectrum": "flat"}
    assert np.array_equal(np.load("a.npy"), fader(r_hat=2, window=64, **options).gains(999))


def test_a_drawn_seed_is_recorded_and_repeats(cli):
    cli(f"generate a.sigmf-meta --samples 99 {CHANNEL} --samp-rate 1e4 --seed random --gain-db -3")
    info = read_meta("a")["global"]
    assert info["alphamu:version"] == alphamu.__version__
    wanted = fader(seed=info["alphamu:seed"]).gains(99) * 10 ** (-3 / 20)
    assert np.fromfile("a.sigmf-data", np.complex64) == pytest.approx(wanted, rel=1e-6)
    cli("generate b.sigmf-meta --samples 99 --from a.sigmf-meta").succeeded()
    assert read_meta("b") == read_meta("a")


def test_apply_multiplies_by_the_gains(cli):
    signal = noise(COUNT)
    signal.tofile("in.cf32")
    cli(f"apply in.cf32 out.npy {CHANNEL} --samp-rate 1e4").succeeded()
    assert np.array_equal(np.load("out.npy"), fader().apply(signal))


def test_a_real_signal_stays_real_without_phase(cli):
    np.ones(99, np.float32).tofile("in.f32")
    cli(f"apply in.f32 out.f32 {CHANNEL} --samp-rate 1e4 --phase none").succeeded()
    assert np.fromfile("out.f32", np.float32) == pytest.approx(fader().envelope(99), rel=1e-6)


@pytest.mark.parametrize("offset", [0, 5000])
def test_headers_go_and_captures_and_annotations_stay(cli, offset):
    integers = np.random.default_rng(0).integers(-9999, 9999, 2000).astype("<i2")
    data = b"HEAD!" + integers[:600].tobytes() + b"GAP" + integers[600:].tobytes() + b"END"
    captures = [
        {"core:sample_start": offset, "core:frequency": 2.4e9},
        {"core:sample_start": offset + 300, "core:datetime": "2024-01-01T00:00:00Z"},
    ]
    annotations = [{"core:sample_start": offset + 990, "core:sample_count": 10, "core:label": "é"}]
    headed = [{**c, "core:header_bytes": n} for c, n in zip(captures, (5, 3), strict=True)]
    fields = {"dataset": "in.bin", "trailing_bytes": 3, "offset": offset, "hw": "B210"}
    write_sigmf("in", data, "ci16_le", headed, annotations, **fields)
    cli(f"apply in.sigmf-meta out.sigmf-meta {CHANNEL}").succeeded()

    signal = (integers.astype(np.float32) / 32768).view(np.complex64)
    assert np.array_equal(np.fromfile("out.sigmf-data", np.complex64), fader().apply(signal))
    metadata = read_meta("out")
    assert (metadata["captures"], metadata["annotations"]) == (captures, annotations)
    assert metadata["global"]["core:hw"] == "B210"
    assert metadata["global"]["core:sample_rate"] == 1e4
    assert not {"core:dataset", "core:trailing_bytes"} & set(metadata["global"])


@pytest.mark.parametrize("count", [1, 5, COUNT])
def test_a_profile_keeps_impulses_on_their_samples_to_the_very_end(cli, count):
    # At this rate the whole profile lies within a hundredth of a sample.
    marks = sorted({0, count // 2, count - 1}) if count > 99 else [count - 1]
    signal = np.zeros(count, np.complex64)
    signal[marks] = 1
    write_sigmf("in", signal.tobytes(), annotations=[{"core:sample_start": at} for at in marks])
    cli(f"apply in out.sigmf-meta {CHANNEL} --profile epa").succeeded()
    recording = sigmf.sigmffile.fromfile("out")
    recording.validate()
    power = abs(recording.read_samples()) ** 2
    assert len(power) == count
    starts = [each["core:sample_start"] for each in recording.get_annotations()]
    assert starts == marks
    assert power[starts].sum() > 0.99 * power.sum()
    assert power[starts].min() > 1e-3
    assert recording.get_global_field("alphamu:profile") == "EPA"


def test_a_profile_is_the_selective_channel_without_its_latency(cli):
    signal = noise(COUNT)
    signal.tofile("in.cf32")
    cli(f"apply in.cf32 out.npy {CHANNEL} --samp-rate 30.72M --profile ETU").succeeded()
    channel = alphamu.SelectiveFader(2.4, 1.3, 70, 30.72e6, profile="ETU", seed=5)
    late = channel.apply(np.pad(signal, (0, channel.latency())))
    assert np.array_equal(np.load("out.npy"), late[channel.latency() :])


def test_fading_twice_keeps_both_records(cli):
    write_sigmf("a", noise(99).tobytes())
    cli(f"apply a b.sigmf-meta {CHANNEL}").succeeded()
    cli(f"apply b c.sigmf-meta {CHANNEL} --seed 6").succeeded()
    info = read_meta("c")["global"]
    assert (info["alphamu:seed"], [step["seed"] for step in info["alphamu:history"]]) == (6, [5])
    assert len(info["core:extensions"]) == 1


def test_integers_saturate_and_the_advice_ends_the_clipping(cli):
    np.full(2 * COUNT, 30_000, "<i2").tofile("in.ci16")
    line = f"apply in.ci16 out.ci16 {CHANNEL} --samp-rate 1e4 --force"
    warning = cli(line).succeeded().err
    faded = fader().apply(np.full(COUNT, (30_000 + 30_000j) / 32768, np.complex64))
    wanted = np.rint(faded.view(np.float32) * 32768.0)
    held = wanted.clip(-32768, 32767)
    assert np.array_equal(np.fromfile("out.ci16", "<i2"), held)
    assert f"{(held != wanted).reshape(-1, 2).any(axis=1).sum()} of {COUNT} samples" in warning
    advised = int(warning.split("--gain-db ")[1].split(",")[0])
    assert cli(f"{line} --gain-db {advised}").err == ""
    assert "clipped" in cli(f"{line} --gain-db {advised + 1}").err
    assert "so weak" in cli(f"{line} --gain-db -80").err


@given(
    st.sampled_from(["ci8", "cu8", "ci16_le", "cu16_be", "ri16_be"]),
    st.binary(min_size=4, max_size=4),
)
def test_integer_samples_survive_a_round_trip(name, data):
    datatype = Datatype.named(name)
    assert datatype.name == name
    assert datatype.encode(datatype.decode(data)) == (data, 0)


@pytest.mark.parametrize("kind", ["cf32", "wav"])
def test_memory_does_not_follow_the_length(cli, kind):
    tracemalloc.start()
    try:
        cli(f"generate a.{kind} --samples 4M {CHANNEL} --samp-rate 1M").succeeded()
        cli(f"apply a.{kind} b.{kind} {CHANNEL} --samp-rate 1M --profile EVA").succeeded()
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < Path(f"b.{kind}").stat().st_size / 4


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("generate a.cf32 --samples 9", "needs --alpha, --mu, --doppler"),
        (f"generate a.cf32 --samples 9 {CHANNEL}", "give --samp-rate"),
        (f"generate a.cf32 --samples 0 {CHANNEL}", "--samples must be"),
        (f"generate a.cf32 --samples 1e14 {CHANNEL} --samp-rate 1k", "MB of space"),
        (f"generate a.csv --samples 9 {CHANNEL} --samp-rate 1k", "end the name in"),
        (f"generate a.cf32 --samples 9 {CHANNEL} --samp-rate 1k --envelope", "real type"),
        (f"generate a.cf32 --samples 9 {CHANNEL} --samp-rate 1k --output-type ci16", "name says"),
        (f"generate a.cf32 --samples 9 {CHANNEL} --samp-rate 1k --method classical", "mu"),
        (f"apply in.cf32 a.cf32 {CHANNEL} --profile EVA", "needs --samp-rate"),
        (f"apply in.cf32 a.cf32 {CHANNEL} --samp-rate 1k --profile urban", "EPA"),
        (f"apply absent.cf32 a.cf32 {CHANNEL}", "No such file"),
    ],
)
def test_bad_requests_write_nothing(cli, line, message):
    noise(9).tofile("in.cf32")
    cli(line).failed_with(message)
    assert list(folder()) == ["in.cf32"]
