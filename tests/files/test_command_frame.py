# SPDX-License-Identifier: GPL-3.0-or-later
"""Help, errors, numbers and progress."""

import argparse
import io
import sys

import pytest
from gnuradio import alphamu
from gnuradio.alphamu.cli import generate, progress
from gnuradio.alphamu.cli.values import number, whole_number
from hypothesis import given
from hypothesis import strategies as st

COMMANDS = ["demo", "verify", "figures", "fit", "generate", "apply", "track", "profiles"]
COMMANDS += ["emulate", "control"]


def test_version_and_help(cli):
    assert cli("--version") == (0, f"gr-alphamu {alphamu.__version__}\n", "")
    text = cli("--help").succeeded().out
    assert all(word in text for word in [*COMMANDS, "test, bench and endurance", "checkout"])
    assert cli("") == (2, "", text)


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_help(cli, command):
    assert cli(f"{command} --help").succeeded().out.startswith(f"usage: gr-alphamu {command}")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("fly", "unknown command 'fly'"),
        ("bench", "./gr-alphamu bench"),
        ("--fast", "--fast"),
        ("fit", "FILE"),
        ("generate a.cf32 --samples 1.5", "not a whole number"),
        ("generate a.cf32 --samples 9 --doppler 2,4", "'2,4' is not a number"),
        ("generate a.cf32 --samples 9 --alpha 2 --mu 1 --doppler -1e-3", "doppler must be from 0"),
    ],
)
def test_a_mistake_is_one_line(cli, line, message):
    outcome = cli(line)
    outcome.failed_with(message)
    assert outcome.err.count("\n") == 1


def test_an_unforeseen_error_is_one_line_too(cli, monkeypatch):
    def run(_args):
        raise RuntimeError("first\nsecond")

    monkeypatch.setattr(generate, "run", run)
    status, _, message = cli("generate a --samples 1")
    assert (status, message.count("\n")) == (2, 1)
    assert "RuntimeError: first second" in message


def test_numbers():
    assert number("30.72M") == number("30.72e6") == number("30720k") == 30_720_000
    assert number("50n") == 50e-9
    for text in ("", "nan", "inf", "1e999", "1e99999999999", "5X", "1,5"):
        with pytest.raises(argparse.ArgumentTypeError):
            number(text)


@given(st.floats(allow_nan=False, allow_infinity=False), st.integers(0, 2**64))
def test_numbers_are_read_exactly(real, whole):
    assert number(repr(real)) == real
    assert whole_number(str(whole)) == whole
    assert whole_number(f"{whole}k") == 1000 * whole


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_shows_only_on_a_terminal(cli, monkeypatch, terminal):
    stream = io.StringIO()
    stream.isatty = lambda: terminal
    monkeypatch.setattr(progress, "_REDRAW_SECONDS", 0)
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", stream)
        cli("generate a.cf32 --samples 131072 --alpha 2 --mu 1 --doppler 1m").succeeded()
    assert (" 50%" in stream.getvalue()) == terminal
    assert stream.getvalue().rstrip("\r").split("\r")[-1].strip() == ""
