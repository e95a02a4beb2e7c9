# SPDX-License-Identifier: GPL-3.0-or-later
"""What correlated links add to the time that a channel takes to start, or to leap ahead."""

from __future__ import annotations

import functools
import itertools
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from figures import Figure, in_turns, ratio
from gnuradio import alphamu

ARRAY: dict[str, Any] = {"profile": "EPA", "n_tx": 8, "n_rx": 8}


def _milliseconds(mu: float, skip: int, correlation: str) -> float:
    def first_sample() -> float:
        begin = time.thread_time()
        fader = alphamu.MimoFader(2.4, mu, 70, 1e7, correlation=correlation, **ARRAY)
        if skip:
            begin = time.thread_time()
            fader.skip(skip)
        fader.gains(1)
        return (time.thread_time() - begin) * 1e3

    # A thread keeps the tables that it has made, so each run gets a new one.
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(first_sample).result()


def start(rounds: int) -> Iterator[Figure]:
    """Time to the first sample of 8x8 EPA, from nothing and after a long skip, by CPU time."""
    for skip, mu in itertools.product((0, 10**12), (1.3, 20)):
        measure = functools.partial(_milliseconds, mu, skip)
        got = in_turns({name: functools.partial(measure, name) for name in ("low", "high")}, rounds)
        yield Figure(f"{'skip' if skip else 'start'}, mu {mu}, high correlation", "ms", got["high"])
        yield ratio("  over the time without correlation", got["high"], got["low"])


SECTIONS = {"start": start}
