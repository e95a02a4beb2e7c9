# SPDX-License-Identifier: GPL-3.0-or-later
"""The ``gr-alphamu`` command.

Each subcommand is a module of this package with ``add_arguments(parser)`` and
``run(args) -> int``, imported only when it is chosen. A command reports bad input by
raising `ValueError` or `OSError`.

The exit status is 0 for success, 1 when a check ran and found a mismatch, 2 for an error,
3 when a run was too short to judge, and 128 plus the signal's number after a signal.
"""

from __future__ import annotations

import argparse
import importlib
import io
import os
import re
import signal
import sys
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, NoReturn

from .._notes import Note
from .progress import tell

__all__ = ["main"]

_PROGRAM = "gr-alphamu"
_ERROR = 2
_COMMANDS = {
    "demo": "Fade a QPSK signal and compare its statistics with theory.",
    "verify": "Check the channel against theory for your parameters.",
    "figures": "Draw the paper's crossing-rate and fade-duration figures.",
    "fit": "Estimate alpha, mu, kappa and Doppler from a measurement.",
    "generate": "Write a channel's gains to a file.",
    "apply": "Pass a recording or a pipe through a channel.",
    "track": "Write the track of a train, a satellite or another preset.",
    "profiles": "List the standard multipath profiles, or show one.",
    "emulate": "Join virtual radios, such as srsRAN's, through fading channels.",
    "control": "Print a running emulator's status, or change one of its links.",
}
_EPILOG = f"""\
'{_PROGRAM} COMMAND --help' lists a command's flags.
The commands test, bench and endurance run only from a checkout of the source,
as in ./{_PROGRAM} test."""


class _Parser(argparse.ArgumentParser):
    """A parser whose errors are one line, and for which ``-1e3`` and ``-3,-6`` are values."""

    def __init__(self, prog: str, description: str) -> None:
        # Without abbreviations, a flag added later cannot change what a script means.
        super().__init__(
            prog=prog,
            description=description,
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
            add_help=False,
        )
        self.add_argument("-h", "--help", action="help", help="Show this help and exit.")
        self._negative_number_matcher = re.compile(r"^-\.?\d")

    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message} (see '{self.prog} --help')")


class _Terminated(BaseException):
    """Unwinds the stack after a signal, so that unfinished files are removed."""


@contextmanager
def _unwinding_on_signals() -> Iterator[None]:
    """Turn SIGTERM and SIGHUP into `_Terminated`, unless they are ignored, as under nohup."""

    def stop(number: int, _frame: object) -> None:
        raise _Terminated(number)

    caught = []
    if threading.current_thread() is threading.main_thread():
        caught = [
            number
            for number in (signal.SIGTERM, signal.SIGHUP)
            if signal.getsignal(number) == signal.SIG_DFL
        ]
    for number in caught:
        signal.signal(number, stop)
    try:
        yield
    finally:
        for number in caught:
            signal.signal(number, signal.SIG_DFL)


@contextmanager
def _warnings_as_lines() -> Iterator[None]:
    """Show each warning for users once, without the line of source that raised it."""
    seen = set()
    usual = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *place: Any, **how: Any) -> None:
        if not issubclass(category, UserWarning):
            usual(message, category, *place, **how)
        elif str(message) not in seen:
            seen.add(str(message))
            tell(f"{'note' if category is Note else 'warning'}: {message}")

    with warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = show
        yield


def _top_parser() -> _Parser:
    from .. import __version__

    listing = "\n".join(f"  {name:10}{summary}" for name, summary in _COMMANDS.items())
    parser = _Parser(_PROGRAM, f"Alpha-mu fading channels for GNU Radio.\n\ncommands:\n{listing}")
    parser.usage = "%(prog)s [--version] COMMAND [FLAGS]"
    parser.epilog = _EPILOG
    version = f"{_PROGRAM} {__version__}"
    parser.add_argument("--version", action="version", version=version, help="Show the version.")
    return parser


def _dispatch(words: list[str]) -> int:
    if not words or words[0].startswith("-") or words[0] == "help":
        if words[:1] == ["help"]:
            return _dispatch([*words[1:2], "--help"])
        parser = _top_parser()
        parser.parse_args(words)
        parser.print_help(sys.stderr)
        return _ERROR
    name = words[0]
    if name in ("test", "bench", "endurance"):
        raise ValueError(f"{name} runs from a checkout of the source: ./{_PROGRAM} {name}")
    if name not in _COMMANDS:
        raise ValueError(f"unknown command {name!r}; the commands are {', '.join(_COMMANDS)}")
    command = importlib.import_module(f".{name}", __name__)
    parser = _Parser(f"{_PROGRAM} {name}", _COMMANDS[name])
    command.add_arguments(parser)
    return int(command.run(parser.parse_args(words[1:])))


def _describe(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    if isinstance(error, MemoryError):
        return "there is not enough memory"
    if isinstance(error, (ValueError, OSError, ImportError)):
        return str(error)
    return f"{type(error).__name__}: {error} (ALPHAMU_TRACEBACK=1 shows where)"


def _drop_unwritable_output() -> None:
    """Keep the interpreter's last flush from failing again on a closed pipe or full disk."""
    try:
        sys.stdout.flush()
    except OSError:
        with suppress(OSError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), sys.stdout.fileno())


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line ``argv`` (by default the process's) and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with _unwinding_on_signals(), _warnings_as_lines():
            try:
                status = _dispatch(list(sys.argv[1:] if argv is None else argv))
            except SystemExit as stop:  # argparse, after --help and --version
                status = int(stop.code or 0)
            sys.stdout.flush()
            return status
    except KeyboardInterrupt:
        tell("interrupted")
        return 128 + signal.SIGINT
    except _Terminated as stop:
        tell("terminated")
        return 128 + int(stop.args[0])
    except BrokenPipeError:
        _drop_unwritable_output()
        return 128 + signal.SIGPIPE
    except Exception as error:
        if os.environ.get("ALPHAMU_TRACEBACK"):
            raise
        _drop_unwritable_output()
        tell(f"error: {_describe(error)}")
        return _ERROR
