# SPDX-License-Identifier: GPL-3.0-or-later
"""What tracks and shadowing cost, on ETU at 30.72 MS/s and 300 Hz.

The probe's track changes the whole channel's gain, its offset of about 50 kHz, and its delay,
which moves by 100 us/s.
"""

from __future__ import annotations

import functools
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from figures import Figure, Measurement, in_turns, ratio
from gnuradio import alphamu
from meters import probe

SAMP_RATE, DOPPLER = 30.72e6, 300.0
MILLION = 10**6

_etu = functools.partial(
    probe, subject="selective_channel_cc", samp_rate=SAMP_RATE, doppler=DOPPLER
)


def _periods_to_fill(delay: float) -> float:
    """The Doppler periods after which a delay of that many seconds has used all its memory."""
    return 1.1 * delay * DOPPLER


def tracks(rounds: int) -> Iterator[Figure]:
    """The cost per sample of a track or of shadowing on ETU, over none, by CPU time."""
    rate = functools.partial(_etu, "rate")
    changes = {
        "gain, offset and moving delay": rate(rows=10),
        "the same with 0.25 s more delay": rate(rows=10, delay=0.25, warm=_periods_to_fill(0.25)),
        "the same with rows 10 us apart": rate(rows=10, row_seconds=1e-5),
        "shadowing": rate(shadow_db=8),
    }
    lengths = {f"{rows} rows": rate(rows=rows, row_seconds=1e-3) for rows in (10, MILLION)}
    got = in_turns({"none": rate()} | changes | lengths, rounds)
    for name in changes:
        yield ratio(name, got["none"], got[name])
    yield ratio("a million rows over 10, both 1 ms apart", *(got[name] for name in lengths))


def _seconds(call: Callable[[], object]) -> Measurement:
    def measure() -> float:
        start = time.perf_counter()
        call()
        return time.perf_counter() - start

    return measure


def track_files(rounds: int) -> Iterator[Figure]:
    """The time to read a track of a million rows and four columns, by the clock. Up to 3 rounds."""
    seconds = np.arange(MILLION) / 1000
    wave = np.sin(seconds)
    track = alphamu.Track(seconds, gain_db=wave, delay=1e-5 * (1 + wave), freq_offset=1e3 * wave)
    with tempfile.TemporaryDirectory() as folder:
        files = {kind: Path(folder) / f"track.{kind}" for kind in ("npz", "csv")}
        for file in files.values():
            track.write(file)
        reads = {k: _seconds(functools.partial(alphamu.Track.read, f)) for k, f in files.items()}
        peer = _seconds(lambda: np.loadtxt(files["csv"], delimiter=",", skiprows=1))
        got = in_turns(reads | {"loadtxt": peer}, min(rounds, 3))
    for kind in files:
        yield Figure(kind, "s", got[kind])
    yield ratio("  over numpy.loadtxt", got["csv"], got["loadtxt"])


def long_delays(rounds: int) -> Iterator[Figure]:
    """The peak memory that a long delay adds to ETU's, over its samples' own size. Taken once."""
    del rounds
    for samples in (2**20, 2**24 - 2**10):
        delay = samples / SAMP_RATE
        size = functools.partial(_etu, "memory", rows=10, periods=_periods_to_fill(delay))
        added = size(delay=delay)() - size(delay=0)()
        yield Figure(f"{samples} samples", "MB", [added])
        yield ratio("  over the samples as complex floats", [added], [samples * 8 / 1e6])
