# SPDX-License-Identifier: GPL-3.0-or-later
"""Ways to take one measurement: in the C++ probe, in a flowgraph, or around a Python call."""

from __future__ import annotations

import functools
import os
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pmt
from figures import Measurement, in_turns
from gnuradio import blocks, gr


def probe_path() -> Path:
    """Where the launcher builds bench/probe.cc."""
    return Path(os.environ.get("ALPHAMU_BUILD_DIR", "build")) / "bench" / "probe"


def probe(measure: str, **settings: object) -> Measurement:
    """One of the probe's measures, taken in a fresh process."""
    command = [str(probe_path()), measure, *(f"{name}={value}" for name, value in settings.items())]
    # IT++ loads OpenBLAS, whose idle threads would spin on the other cores.
    env = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    if measure == "rate" and "threads" not in settings:  # cores may differ in speed
        command = ["taskset", "--cpu-list", str(max(os.sched_getaffinity(0))), *command]
    return lambda: float(subprocess.check_output(command, text=True, env=env).split()[-1])


def _paced(seconds_for: Callable[[int], float], seconds: float) -> Measurement:
    """MS/s over a run of about `seconds`, whose length a few shorter runs find."""
    n = 1024
    while (taken := seconds_for(n)) < seconds / 5:
        n *= 4
    n = int(n * seconds / taken)
    return lambda: n / seconds_for(n) / 1e6


def flowgraph_rate(
    make_block: Callable[[], Any], seconds: float = 0.2, buffer: int | None = None
) -> Measurement:
    """MS/s by the clock through null source, head, the block and null sink."""

    def seconds_for(n: int) -> float:
        top, size = gr.top_block(), gr.sizeof_gr_complex
        chain = blocks.null_source(size), blocks.head(size, n), make_block(), blocks.null_sink(size)
        if buffer:
            for block in chain[:-1]:
                block.set_min_output_buffer(0, buffer)
        top.connect(*chain)
        start = time.perf_counter()
        top.run()
        return time.perf_counter() - start

    return _paced(seconds_for, seconds)


def python_rate(fader: Any, call: int, seconds: float = 0.2) -> Measurement:
    """MS/s of CPU time in `fader.gains(call)`, called from Python."""

    def measure() -> float:
        start, calls = time.process_time(), 0
        while (taken := time.process_time() - start) < seconds:
            fader.gains(call)
            calls += 1
        return calls * call / taken / 1e6

    return measure


def rates_under_messages(make_block: Callable[[], Any], rounds: int) -> dict[bool, list[float]]:
    """MS/s by the clock in one running flowgraph, with and without 1000 new mu a second."""
    top, block, port = gr.top_block(), make_block(), pmt.intern("cmd")
    sink = blocks.null_sink(gr.sizeof_gr_complex)
    top.connect(blocks.null_source(gr.sizeof_gr_complex), block, sink)
    commands = [pmt.to_pmt({"mu": 1.2 + k / 1000}) for k in range(200)]

    def rate(receiver: Any) -> float:
        time.sleep(0.05)
        start, first = time.perf_counter(), sink.nitems_read(0)
        for k, command in enumerate(commands):
            time.sleep(max(0, start + k / 1000 - time.perf_counter()))
            receiver._post(port, command)
        return float(sink.nitems_read(0) - first) / (time.perf_counter() - start) / 1e6

    # Sending takes a core's time too, so without the flood the messages go to an idle block.
    receivers = {False: make_block().to_basic_block(), True: block.to_basic_block()}
    top.start()
    try:
        return in_turns({k: functools.partial(rate, to) for k, to in receivers.items()}, rounds)
    finally:
        top.stop()
        top.wait()
