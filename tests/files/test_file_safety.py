# SPDX-License-Identifier: GPL-3.0-or-later
"""No input is overwritten, and no failure leaves a part of a result."""

import errno
import os
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest
from gnuradio.alphamu._atomic import atomic_files, atomic_write

from .samples import folder, noise, start, write_sigmf

CHANNEL = "--alpha 2.4 --mu 1.3 --doppler 0.1"


@pytest.mark.parametrize(
    "pair",
    [
        "in.sigmf-meta in.sigmf-meta",
        "in.sigmf-meta ./in.sigmf-data",
        "in.sigmf-data in.sigmf-meta",
        "in.sigmf-meta soft.cf32",
        "in.sigmf-meta hard.cf32",
        "in.sigmf-meta other.sigmf-data",
        "in.sigmf-meta here/in.sigmf-meta",
        "soft.cf32 in.sigmf-meta",
    ],
)
def test_the_input_is_never_overwritten(cli, pair):
    write_sigmf("in", noise(99).tobytes())
    Path("soft.cf32").symlink_to("in.sigmf-data")
    Path("other.sigmf-meta").symlink_to("in.sigmf-meta")
    Path("here").symlink_to(".")
    os.link("in.sigmf-data", "hard.cf32")
    before = folder()
    cli(f"apply {pair} {CHANNEL} --force").failed_with("is the input")
    assert folder() == before


@pytest.mark.parametrize("present", ["a.sigmf-meta", "a.sigmf-data"])
def test_another_file_needs_force(cli, present):
    Path(present).write_text("precious")
    Path(present).chmod(0o600)
    line = f"generate a.sigmf-data --samples 9 {CHANNEL}"
    cli(line).failed_with(present, "--force")
    assert folder() == {present: b"precious"}
    cli(f"{line} --force").succeeded()
    assert sorted(folder()) == ["a.sigmf-data", "a.sigmf-meta"]
    assert Path(present).stat().st_mode & 0o777 == 0o600


def test_a_bad_checksum_found_at_the_end_leaves_the_old_result(cli):
    write_sigmf("in", noise(99).tobytes(), sha512="0" * 128)
    write_sigmf("out", b"old data")
    before = folder()
    cli(f"apply in out.sigmf-meta {CHANNEL} --force").failed_with("checksum")
    assert folder() == before


@pytest.mark.parametrize("samples", ["10", "1M"])
def test_running_out_of_room_leaves_the_old_result(cli, samples):
    """With 10 samples the data fits, and it is the metadata that does not."""
    write_sigmf("a", b"old data")
    before = folder()
    process = start(
        f"generate a.sigmf-meta --samples {samples} {CHANNEL} --force",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200)),
        env={**os.environ, "PYTHONDONTWRITEBYTECODE": "1"},
    )
    message = process.communicate(timeout=120)[1]
    assert process.returncode == 2
    assert message == f"gr-alphamu: error: a.sigmf-data: {os.strerror(errno.EFBIG)}\n"
    assert folder() == before


def test_running_out_of_room_leaves_no_wav(cli):
    process = start(
        f"generate a.wav --samples 1M {CHANNEL} --samp-rate 8k",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9999, 9999)),
        env={**os.environ, "PYTHONDONTWRITEBYTECODE": "1"},
    )
    message = process.communicate(timeout=120)[1]
    assert message == "gr-alphamu: error: a.wav: it could not be written; is the disk full?\n"
    assert folder() == {}


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_nothing(cli, number):
    process = start(
        f"generate a.f32 --samples 100M {CHANNEL}",
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while process.poll() is None and not os.listdir():
        time.sleep(0.005)
    process.send_signal(number)
    message = process.communicate(timeout=120)[1]
    assert process.returncode == 128 + number
    assert len(message.splitlines()) == 1
    assert folder() == {}


@pytest.mark.parametrize("name", ["/dev/stdout", "-"])
def test_a_closed_pipe_ends_quietly(cli, name):
    process = start(f"generate {name} --samples 1M {CHANNEL}", stdout=subprocess.PIPE)
    assert len(process.stdout.buffer.read(80)) == 80
    process.stdout.close()
    assert process.communicate(timeout=120)[1] == ""
    assert process.returncode == 128 + signal.SIGPIPE


@pytest.mark.parametrize("failing", range(4))
def test_a_failed_rename_restores_both_files(cli, monkeypatch, failing):
    write_sigmf("a", b"old data")
    before, calls, replace = folder(), iter(range(99)), Path.replace

    def unreliable(source, target):
        if next(calls) == failing:
            raise OSError(errno.EIO, "broken")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", unreliable)
    with pytest.raises(OSError, match="broken"), atomic_files(list(before)) as files:
        files[0].write(b"new")
    assert folder() == before


def test_an_interrupt_between_renames_waits_for_both(cli, monkeypatch):
    replace = Path.replace

    def interrupted(source, target):
        signal.raise_signal(signal.SIGTERM)
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", interrupted)
    assert cli(f"generate a.sigmf-meta --samples 9 {CHANNEL}").status == 128 + signal.SIGTERM
    assert sorted(folder()) == ["a.sigmf-data", "a.sigmf-meta"]


def test_a_file_that_appears_meanwhile_is_kept(cli):
    with pytest.raises(FileExistsError), atomic_write("a", overwrite=False):
        Path("a").write_text("theirs")
    assert folder() == {"a": b"theirs"}


def test_a_link_stays_a_link(cli):
    Path("link").symlink_to("target")
    with atomic_write("link") as file:
        file.write(b"new")
    assert Path("link").is_symlink()
    assert Path("target").read_bytes() == b"new"
