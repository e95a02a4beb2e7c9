# SPDX-License-Identifier: GPL-3.0-or-later
"""The speed of ``gains(n, step)`` and ``frequency_response``.

Sionna is an optional peer. ``ALPHAMU_SIONNA_PYTHON`` names a Python that has it.
"""

from __future__ import annotations

import contextlib
import functools
import json
import os
import subprocess
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from figures import Figure, Measurement, in_turns, ratio
from gnuradio import alphamu

SYMBOLS, SUBCARRIERS, SPACING = 14, 1024, 30e3
RATE, STEP = SUBCARRIERS * SPACING, 1096  # a symbol with its cyclic prefix
FREQUENCIES = (np.arange(SUBCARRIERS) - SUBCARRIERS // 2) * SPACING


def _fader(threads: int = 1) -> alphamu.MimoFader:
    return alphamu.MimoFader(
        2.4, 1.3, 300, RATE, profile="TDL-C", delay_spread=300e-9, threads=threads
    )


def _calls_a_second(call: Callable[[], object]) -> Measurement:
    def measure() -> float:
        start, calls = time.perf_counter(), 0
        while (taken := time.perf_counter() - start) < 0.2:
            call()
            calls += 1
        return calls / taken

    return measure


@contextlib.contextmanager
def _sionna(python: str, threads: int) -> Iterator[Measurement]:
    settings = threads, SYMBOLS, SUBCARRIERS, SPACING, RATE / STEP
    command = [python, "-I", str(Path(__file__).with_name("sionna_peer.py")), json.dumps(settings)]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as peer:

        def measure() -> float:
            print(file=peer.stdin, flush=True)
            if not (line := next(peer.stdout or iter(()), "")):
                raise subprocess.CalledProcessError(peer.wait(), command)
            return float(line)

        measure()  # so that nothing is timed while it starts
        yield measure


def arrays(rounds: int) -> Iterator[Figure]:
    """Slots of 14 symbols and 1024 subcarriers on 2x2 TDL-C, by the clock, one slot a call."""
    for threads in (1, 2):
        slot = functools.partial(_fader(threads).frequency_response, FREQUENCIES, SYMBOLS, STEP)
        rates = {"ours": _calls_a_second(slot)}
        with contextlib.ExitStack() as stack:
            if python := os.environ.get("ALPHAMU_SIONNA_PYTHON"):
                rates["Sionna"] = stack.enter_context(_sionna(python, threads))
            got = in_turns(rates, rounds)
        yield Figure(f"frequency_response, threads={threads}", "1/s", got["ours"])
        if "Sionna" in got:
            yield ratio("  against Sionna's TDL at its best batch size", got["ours"], got["Sionna"])

    calls = {
        step: _calls_a_second(functools.partial(_fader().gains, 64, step))
        for step in (10, STEP, 10**5, 10**7)
    }
    by_step = in_turns(calls, rounds)
    for step, rate in by_step.items():
        if step != STEP:
            yield ratio(f"cost of gains(64, {step}) over step {STEP}", by_step[STEP], rate)


SECTIONS = {"arrays": arrays}
