# SPDX-License-Identifier: GPL-3.0-or-later
"""Standard input and output."""

import io
import json
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
from gnuradio import alphamu
from scipy.io import wavfile

from .samples import folder, independent, noise, read_meta, start

CHANNEL = "--alpha 2.4 --mu 1.3 --doppler 0.01"
SIGNAL = noise(3000)
FADED = alphamu.Fader(2.4, 1.3, 0.01).apply(SIGNAL)


def test_each_piece_comes_out_before_the_next_goes_in(cli):
    pipe = subprocess.PIPE
    process = start(f"apply - - --input-type cf32 {CHANNEL}", stdin=pipe, stdout=pipe)
    watchdog = threading.Timer(120, process.kill)
    watchdog.start()
    data, got, sent = SIGNAL.tobytes(), b"", 0
    for end in (8, 13, 803, len(data)):  # some pieces end inside a sample
        process.stdin.buffer.write(data[sent:end])
        process.stdin.flush()
        sent = end
        got += process.stdout.buffer.read(end // 8 * 8 - len(got))
    watchdog.cancel()
    rest, messages = process.communicate(timeout=120)
    assert (got, rest, process.returncode) == (FADED.tobytes(), "", 0)
    assert messages.startswith("Wrote 3000 ")
    assert folder() == {}


def test_a_pipe_of_unknown_length_goes_to_any_format(piped):
    line = f"{CHANNEL} --input-type cf32 --samp-rate 1"
    assert "3 bytes were dropped" in piped(SIGNAL.tobytes() + b"cut", f"apply - a.npy {line}").err
    assert np.array_equal(np.load("a.npy"), FADED)
    piped(SIGNAL.tobytes(), f"apply - a.wav {line} --output-type ci16").succeeded()
    assert np.array_equal(wavfile.read("a.wav")[1].ravel(), np.rint(FADED.view("f") * 32768))


def test_a_pipe_states_its_power_for_an_snr(piped):
    line = f"apply - a.sigmf-meta --input-type cf32 {CHANNEL} --snr-db 10"
    piped(SIGNAL.tobytes(), line).failed_with("--input-power-db")
    piped(SIGNAL.tobytes(), f"{line} --input-power-db -17").succeeded()
    assert read_meta("a")["global"]["alphamu:noise_db"] == pytest.approx(-27)
    piped(SIGNAL.tobytes(), "apply - b.cf32 --input-type cf32 --from a.sigmf-meta").succeeded()
    assert Path("b.cf32").read_bytes() == Path("a.sigmf-data").read_bytes()


def test_a_pipe_with_a_header_needs_no_type(piped):
    file = io.BytesIO()
    wavfile.write(file, 1, SIGNAL.view("f").reshape(-1, 2))
    piped(file.getvalue(), f"apply - a.npy {CHANNEL}").succeeded()
    assert np.array_equal(np.load("a.npy"), FADED)
    assert "a WAV file" in piped(file.getvalue(), f"apply - b.npy {CHANNEL} --input-type ci8").err


def test_fit_reads_tables_and_samples(piped):
    r = independent(2.4, 1.3, 500)
    table = "\n".join(["r", *map(str, r), ""]).encode()
    for data, flags in ((table, ""), (r.tobytes(), "--input-type f64")):
        found = json.loads(piped(data, f"fit - --json {flags}").succeeded().out)
        assert found["mu"] == pytest.approx(alphamu.fit(r).mu)


def test_mistakes(piped, monkeypatch):
    piped(SIGNAL.tobytes(), f"apply - a.cf32 {CHANNEL}").failed_with("--input-type")
    piped(b"", f"apply - a.cf32 {CHANNEL} --input-type cf32").failed_with("first sample")
    piped(b"", "apply - a.cf32 --from -").failed_with("both")
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    piped(b"", f"generate - --samples 9 {CHANNEL}").failed_with("terminal")
    assert folder() == {}


def test_a_redirected_input_is_not_overwritten(cli):
    SIGNAL.tofile("a.cf32")
    with open("a.cf32", "rb") as file:
        process = start(f"apply - a.cf32 --input-type cf32 {CHANNEL} --force", stdin=file)
    assert "is the input" in process.communicate(timeout=120)[1]
    assert folder() == {"a.cf32": SIGNAL.tobytes()}
