# SPDX-License-Identifier: GPL-3.0-or-later
"""Gains in chunks: from ``fading_channel_cc`` in a flowgraph, or from a fader."""

from __future__ import annotations

import queue
import threading
from collections.abc import Callable, Generator
from typing import Any

import numpy as np
from gnuradio import blocks, gr
from numpy.typing import NDArray

Gains = NDArray[np.complex64]
Source = Callable[[dict[str, Any], int], Generator[Gains, None, None]]

_CHUNK = 2**18
_POLL_SECONDS = 0.05


class _QueueSink(gr.sync_block):
    """Collects its input into chunks, and waits while the reader is behind."""

    def __init__(self, samples: int) -> None:
        super().__init__("queue sink", [np.complex64], None)
        self.chunks: queue.Queue[Gains] = queue.Queue(2)
        self.closed = threading.Event()
        self._left = samples
        self._chunk = np.empty(min(samples, _CHUNK), np.complex64)
        self._filled = 0

    def work(self, input_items: list[Gains], output_items: list[Gains]) -> int:
        taken = input_items[0][: len(self._chunk) - self._filled]
        self._chunk[self._filled : self._filled + len(taken)] = taken
        self._filled += len(taken)
        self._left -= len(taken)
        while self._filled == len(self._chunk) and not self.closed.is_set():
            try:
                self.chunks.put(self._chunk, timeout=_POLL_SECONDS)
            except queue.Full:
                continue
            self._chunk, self._filled = np.empty(min(self._left, _CHUNK), np.complex64), 0
            break
        return len(taken) if self._left and not self.closed.is_set() else -1


def _flowgraph(settings: dict[str, Any], sink: _QueueSink) -> gr.top_block:
    from .. import fading_channel_cc

    symbols = np.array([1, 1j, -1, -1j])[np.random.default_rng(0).integers(4, size=4099)]
    source = blocks.vector_source_c(symbols.tolist(), True)
    chain = [source, fading_channel_cc(**settings), blocks.multiply_conjugate_cc()]
    for block in chain:
        # Without the port number, GNU Radio logs this call.
        block.set_min_output_buffer(0, 2**16)
    top = gr.top_block("verify")
    top.connect(*chain, sink)
    top.connect(source, (chain[-1], 1))
    return top


def channel_gains(settings: dict[str, Any], samples: int) -> Generator[Gains, None, None]:
    """Send QPSK through the block, and yield the gains: what came out over what went in.

    Closing the generator stops the flowgraph.
    """
    sink = _QueueSink(samples)
    top = _flowgraph(settings, sink)
    top.start()
    waiter = threading.Thread(target=top.wait, daemon=True)
    waiter.start()
    try:
        while samples:
            running = waiter.is_alive()
            try:
                chunk = sink.chunks.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                if running:
                    continue
                raise OSError(f"the flowgraph stopped with {samples} samples to go") from None
            samples -= len(chunk)
            yield chunk
    finally:
        sink.closed.set()
        top.stop()
        waiter.join()


def fader_gains(
    make: Callable[..., Any], settings: dict[str, Any], samples: int
) -> Generator[Gains, None, None]:
    """Yield the gains of ``make(**settings)``."""
    fader = make(**settings)
    for done in range(0, samples, _CHUNK):
        n = min(_CHUNK, samples - done)
        gains = np.asarray(fader.gains(n), np.complex64)
        if gains.shape != (n,):
            raise ValueError(
                f"the fader's gains({n}) must have the shape ({n},), got {gains.shape}"
            )
        yield gains
