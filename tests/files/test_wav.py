# SPDX-License-Identifier: GPL-3.0-or-later
"""WAV in and out, and the fading of audio."""

import json
import struct
from pathlib import Path

import numpy as np
import pytest
import soundfile
from gnuradio import alphamu
from gnuradio.alphamu._formats import wav
from gnuradio.alphamu._offline.audio import analytic
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.io import wavfile

from .samples import folder, noise

CHANNEL = "--alpha 2.4 --mu 1.3 --doppler 70"
PAIRS = np.random.default_rng(0).integers(-20, 20, (3000, 2)).astype("<i2") * 256
SIGNAL = (PAIRS / 32768).astype(np.float32).view(np.complex64)[:, 0]


def fader(samp_rate=48_000, **options):
    return alphamu.Fader(2.4, 1.3, 70, samp_rate, **options)


def riff(*chunks):
    body = b"".join(name + struct.pack("<I", len(x)) + x + bytes(len(x) % 2) for name, x in chunks)
    return b"RIFF" + struct.pack("<I", len(body) + 4) + b"WAVE" + body


FORMAT = b"fmt ", struct.pack("<HHIIHH", 1, 2, 48_000, 192_000, 4, 16)
DATA = b"data", PAIRS.tobytes()


@pytest.mark.parametrize("container", ["WAV", "WAVEX", "RF64"])
@pytest.mark.parametrize("subtype", ["PCM_U8", "PCM_16", "PCM_24", "PCM_32", "FLOAT", "DOUBLE"])
def test_two_channels_are_i_and_q(cli, container, subtype):
    soundfile.write("in.wav", PAIRS / 32768, 48_000, subtype, format=container)
    assert cli(f"apply in.wav out.npy {CHANNEL}").succeeded().err == ""
    assert np.array_equal(np.load("out.npy"), fader().apply(SIGNAL))


@pytest.mark.parametrize("name", ["in.WAV", "in.iq"])
def test_other_chunks_are_not_signal(cli, name):
    Path(name).write_bytes(riff(FORMAT, (b"auxi", bytes(range(69))), DATA, (b"id3 ", b"x" * 99)))
    cli(f"apply {name} out.npy {CHANNEL}").succeeded()
    assert np.array_equal(np.load("out.npy"), fader().apply(SIGNAL))
    found = json.loads(cli(f"fit {name} --json").out)
    assert (found["samp_rate"], found["mu"]) == (48_000, pytest.approx(alphamu.fit(SIGNAL).mu))


@pytest.mark.parametrize(
    ("flags", "zero", "scale"),
    [("", 0, 1), ("--output-type ci16", 0, 2**15), ("--output-type cu8", 128, 128)],
)
@pytest.mark.filterwarnings("ignore:Chunk")
def test_what_is_written_is_read_by_scipy(cli, flags, zero, scale):
    SIGNAL.tofile("in.cf32")
    cli(f"apply in.cf32 out.wav {CHANNEL} --samp-rate 48k {flags}").succeeded()
    rate, pairs = wavfile.read("out.wav")
    wanted = fader().apply(SIGNAL).view(np.float32) * scale
    assert rate == 48_000
    assert np.array_equal(pairs.ravel(), np.rint(wanted) + zero if flags else wanted)


def test_a_large_result_is_rf64(cli, monkeypatch):
    monkeypatch.setattr(wav, "_MAX_PLAIN_BYTES", 999)
    cli(f"generate a.wav --samples 999 {CHANNEL} --samp-rate 48k").succeeded()
    assert Path("a.wav").read_bytes()[:4] == b"RF64"
    assert np.array_equal(
        soundfile.read("a.wav", dtype="f")[0].ravel(), fader().gains(999).view("f")
    )


@pytest.mark.parametrize("name", ["in.wav", "in.s16"])
def test_audio_is_faded_as_its_analytic_signal(cli, name):
    tone = 0.2 * np.exp(2j * np.pi * 1100 / 8000 * np.arange(70_000))
    audio = np.rint(tone.real * 32768).astype("<i2")
    wavfile.write("in.wav", 8000, audio)
    audio.tofile("in.s16")
    cli(f"apply {name} out.wav {CHANNEL} --samp-rate 8k").succeeded()
    faded, rate = soundfile.read("out.wav")
    assert (faded.shape, rate) == (tone.shape, 8000)
    assert faded[99:-99] == pytest.approx(fader(8000).apply(tone).real[99:-99], abs=3e-4)


def test_the_snr_of_audio_is_that_of_what_is_written(cli):
    audio = noise(50_000).real.copy()
    wavfile.write("in.wav", 8000, audio)
    cli("apply in.wav out.wav --alpha 2 --mu 1 --doppler 0 --kappa inf --phase none --snr-db 10")
    ratio = audio.var() / np.var(soundfile.read("out.wav")[0] - audio)
    assert ratio == pytest.approx(10, rel=4 * np.sqrt(2 / len(audio)))


def test_fit_takes_the_envelope_of_a_tone(cli):
    gains = alphamu.Fader(2.4, 1.3, 20, 8000, r_hat=0.1).gains(80_000)
    wavfile.write("a.wav", 8000, (gains * 1j ** np.arange(80_000)).real.astype(np.float32))
    found = json.loads(cli("fit a.wav --json").succeeded().out)
    assert found["mu"] == pytest.approx(alphamu.fit(gains).mu, rel=0.02)


@pytest.mark.parametrize("rate", [8000, 48_000, 192_000])
def test_the_image_is_70_db_down_from_100_hz(rate):
    impulse = np.zeros((2**13, 1))
    impulse[2**12] = 1
    response = abs(np.fft.fft(np.concatenate(list(analytic([impulse], 1, rate)))[:, 0], 2**17))
    hertz = np.fft.fftfreq(2**17, 1 / rate)
    assert response[(hertz <= -100) & (hertz >= 100 - rate / 2)].max() < 2 * 10 ** (-70 / 20)


@settings(max_examples=30)
@given(st.integers(1, 400), st.lists(st.integers(0, 400), max_size=5))
def test_the_analytic_signal_does_not_depend_on_the_chunks(n, cuts):
    audio = noise(2 * n).real.reshape(n, 2)
    whole, cut = (
        np.concatenate(list(analytic(np.split(audio, sorted(at)), 2, 8000))) for at in ([], cuts)
    )
    assert np.array_equal(whole.real, audio)
    assert np.allclose(cut, whole, atol=1e-12)


def test_a_header_is_never_taken_for_samples_in_silence(cli):
    for name, flags in (("a.wav", "--input-type ci16"), ("a.ci16", "")):
        Path(name).write_bytes(riff(FORMAT, DATA))
        assert "a WAV file" in cli(f"apply {name} {name}.npy {CHANNEL} --samp-rate 1M {flags}").err
        assert "a WAV file" in cli(f"fit {name} {flags}").err


def test_a_cut_file_is_read_with_a_note(cli):
    Path("a.wav").write_bytes(riff(FORMAT, DATA)[:-4000])
    assert "truncated: only 2000" in cli("fit a.wav").succeeded().err


@pytest.mark.parametrize(
    ("content", "words", "message"),
    [
        (PAIRS.tobytes(), "in.wav out.wav", "no WAV header"),
        (riff(FORMAT, DATA)[:30], "in.wav out.wav", "truncated"),
        (riff(FORMAT, (b"data", b"")), "in.wav out.wav", "no samples"),
        (riff(FORMAT, DATA), "in.wav out.wav --samp-rate 1000.5", "whole number"),
        (riff(FORMAT, DATA), "in.wav out.wav --output-type ci8", "WAV holds"),
        (riff(FORMAT, DATA), "in.wav out.wav --output-type i16", "complex signal"),
        (PAIRS.tobytes(), "in.wav out.wav --input-type ci16 --doppler 0.1", "needs --samp-rate"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_requests_write_nothing(cli, content, words, message):
    Path("in.wav").write_bytes(content)
    cli(f"apply {CHANNEL} {words}").failed_with(message)
    assert list(folder()) == ["in.wav"]


def test_a_failed_write_is_reported_with_soundfile_0_10(cli, monkeypatch):
    def fail(*_):
        raise RuntimeError("System error.")

    monkeypatch.delattr(soundfile, "LibsndfileError", raising=False)
    monkeypatch.setattr(soundfile.SoundFile, "write", fail)
    cli(f"generate a.wav --samples 9 {CHANNEL} --samp-rate 8k").failed_with("could not be written")
    assert folder() == {}


def test_bare_audio_is_faded_as_a_wav_file_is(cli):
    wavfile.write("in.wav", 8000, PAIRS[:, 0].copy())
    PAIRS[:, 0].tofile("in.s16")
    flags = f"{CHANNEL} --samp-rate 8k --force"
    for name in ("a.cf32", "a.npy"):
        cli(f"apply in.wav {name} {flags}").succeeded()
        wanted = Path(name).read_bytes()
        assert "give --audio" in cli(f"apply in.s16 {name} {flags}").succeeded().err
        assert cli(f"apply in.s16 {name} {flags} --audio").succeeded().err == ""
        assert Path(name).read_bytes() == wanted
