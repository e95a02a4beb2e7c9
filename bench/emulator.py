# SPDX-License-Identifier: GPL-3.0-or-later
"""The emulator between mock radios, beside a plain GNU Radio broker and its own faders offline.

The radios run in this process, and the emulator or the broker in another. Run as a script, this
file is that broker.
"""

from __future__ import annotations

import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager
from pathlib import Path

import numpy as np
import zmq
from figures import Figure, ratio
from gnuradio import blocks, gr, zeromq
from gnuradio.alphamu.emulator.scenario import parse_scenario

SAMP_RATE, SUBFRAME = 11.52e6, 11_520
#: srsRAN sends four subframes ahead of the one that it reads.
AHEAD = 4
SECONDS = 0.6
FLAT = "alpha = 2.4\nmu = 1.3\ndoppler = 70"
EVA = f'{FLAT}\nprofile = "EVA"'
SIGNAL = np.random.default_rng(0).normal(0, 0.1, 2 * SUBFRAME).astype("f4").view("c8")

#: Each radio's addresses for sending and receiving. The first radio is the cell.
Addresses = Sequence[tuple[str, str]]
#: Measures MS/s by the clock, and the CPU seconds that a second of samples takes.
Run = Callable[[], tuple[float, float]]


def _addresses(handsets: int) -> Addresses:
    with ExitStack() as stack:
        held = [
            stack.enter_context(socket.create_server(("127.0.0.1", 0)))
            for _ in range(2 + 2 * handsets)
        ]
        places = [f"tcp://127.0.0.1:{each.getsockname()[1]}" for each in held]
    return list(zip(places[::2], places[1::2], strict=True))


def _scenario(addresses: Addresses, channel: str, noise: str) -> str:
    text = f"samp_rate = {SAMP_RATE}\ncontrol = false\nstart_wait = inf\n"
    for k, (tx, rx) in enumerate(addresses):
        text += f'[radios.r{k}]\ntx = "{tx}"\nrx = "{rx}"\n{noise}\n'
        text += f'[links.l{k}]\nbetween = ["r0", "r{k}"]\n{channel}\n' * (k > 0)
    return text


class _Radios:
    """Radios that send a subframe at a time, up to ``ahead`` more than they have received."""

    def __init__(self, context: zmq.Context, addresses: Addresses, ahead: int) -> None:
        self._ahead = ahead * SUBFRAME
        self._poller = zmq.Poller()
        self._tx = [context.socket(zmq.REP) for _ in addresses]
        self._rx = [context.socket(zmq.REQ) for _ in addresses]
        self._radio_of = {}
        self._sent, self._heard = [0] * len(addresses), [0] * len(addresses)
        for k, (tx, rx) in enumerate(addresses):
            self._tx[k].bind(tx)
            self._rx[k].connect(rx)
            self._rx[k].send(b"\xff")
            for each in (self._tx[k], self._rx[k]):
                self._radio_of[each] = k
                self._poller.register(each, zmq.POLLIN)

    def run(self, seconds: float, samples: int = 0) -> int:
        """Run for at least so long and so far, and return how far the slowest radio got."""
        first, end = min(self._heard), time.perf_counter() + seconds
        while time.perf_counter() < end or min(self._heard) < first + samples:
            ready = self._poller.poll(30_000)
            if not ready:
                raise RuntimeError("the radios have heard nothing for 30 s")
            for each, _ in ready:
                k = self._radio_of[each]
                size = len(each.recv(copy=False))
                if each is self._tx[k]:
                    each.send(SIGNAL)
                    self._sent[k] += SUBFRAME
                else:
                    each.send(b"\xff")
                    self._heard[k] += size // SIGNAL.itemsize
                may_send = self._sent[k] + SUBFRAME <= self._heard[k] + self._ahead
                self._poller.register(self._tx[k], zmq.POLLIN if may_send else 0)
        return min(self._heard) - first


def _cpu_seconds(process: subprocess.Popen[bytes]) -> float:
    """Count every thread, in the kernel too."""
    threads = Path(f"/proc/{process.pid}/task").glob("*/schedstat")
    return sum(int(file.read_text(encoding="ascii").split()[0]) for file in threads) / 1e9


@contextmanager
def _joined(command: Sequence[str], addresses: Addresses, ahead: int) -> Iterator[Run]:
    """Start the radios, and the Python program that joins them."""
    context = zmq.Context()
    radios = _Radios(context, addresses, ahead)
    quiet = subprocess.DEVNULL
    with subprocess.Popen([sys.executable, *command], stdout=quiet, stderr=quiet) as process:

        def measure() -> tuple[float, float]:
            radios.run(0, 2 * ahead * SUBFRAME)  # what was made while the radios stood still
            start, cpu = time.perf_counter(), _cpu_seconds(process)
            count = radios.run(SECONDS, 50 * SUBFRAME)
            rate = count / (time.perf_counter() - start) / 1e6
            return rate, (_cpu_seconds(process) - cpu) * SAMP_RATE / count

        try:
            radios.run(0, 110 * SUBFRAME)  # past the start, where the signal's power is measured
            yield measure
        finally:
            process.kill()
            context.destroy(0)


@contextmanager
def _emulated(handsets: int, channel: str, noise: str = "", ahead: int = AHEAD) -> Iterator[Run]:
    addresses = _addresses(handsets)
    with tempfile.NamedTemporaryFile("w", suffix=".toml", encoding="utf-8") as file:
        file.write(_scenario(addresses, channel, noise))
        file.flush()
        with _joined(["-m", "gnuradio.alphamu", "emulate", file.name], addresses, ahead) as measure:
            yield measure


def _brokered(handsets: int, ahead: int) -> AbstractContextManager[Run]:
    addresses = _addresses(handsets)
    places = [place for pair in addresses for place in pair]
    return _joined([__file__, *places], addresses, ahead)


def _offline(handsets: int) -> Callable[[], float]:
    """Return a measurement of the faders' own CPU seconds for a second of samples."""
    scenario = parse_scenario(_scenario(_addresses(handsets), EVA, ""), Path())
    faders = []
    for radio in scenario.radios:
        heard = [way.fader() for way in scenario.ways_to(radio)]
        heard[0].set_noise_db(-40)
        faders += heard
    x = np.tile(SIGNAL, (1, AHEAD))

    def measure() -> float:
        start, count = time.thread_time(), 0
        while (taken := time.thread_time() - start) < SECONDS / 2:
            for fader in faders:
                fader.apply(x)
            count += x.size
        return taken * SAMP_RATE / count

    return measure


def emulator_flat(rounds: int) -> Iterator[Figure]:
    """Flat links by the clock, beside a GNU Radio broker with constant gains."""
    for handsets, ahead in ((1, AHEAD), (3, AHEAD), (3, 1)):
        with _emulated(handsets, FLAT, ahead=ahead) as ours, _brokered(handsets, ahead) as broker:
            rates, peer = zip(*[(ours()[0], broker()[0]) for _ in range(rounds)], strict=True)
        name = f"{handsets} handset{'s' * (handsets > 1)}{', in lock-step' * (ahead == 1)}"
        yield Figure(name, "MS/s", rates)
        yield ratio("  against the broker", rates, peer)


def _loaded(handsets: int, rounds: int) -> Iterator[Figure]:
    offline = _offline(handsets)
    with _emulated(handsets, EVA, "noise_db = -40") as run:
        rates, ours, alone = zip(*[(*run(), offline()) for _ in range(rounds)], strict=True)
    yield Figure(
        f"{handsets} handsets, against real time", "x", [1e6 * r / SAMP_RATE for r in rates]
    )
    yield Figure("  CPU time of a link, for a second of samples", "s", [t / handsets for t in ours])
    yield ratio("  CPU time against the faders offline", ours, alone)


def emulator(rounds: int) -> Iterator[Figure]:
    """One cell and three handsets on EVA with noise, both ways at 11.52 MS/s."""
    yield from _loaded(3, rounds)
    offline = _offline(3)
    with _brokered(3, AHEAD) as broker:
        moving, fading = zip(*[(broker()[1], offline()) for _ in range(rounds)], strict=True)
    yield ratio("  the same for the broker, which does not fade", moving, fading)


def emulator_links(rounds: int) -> Iterator[Figure]:
    """The same with more handsets, each of which has a link both ways."""
    for handsets in (10, 30):
        yield from _loaded(handsets, rounds)


def _broker(addresses: Addresses) -> None:
    """Pass the cell's signal to each handset and their sum back, with constant gains."""
    # The stock source stalls when a message overfills its buffer, and sleeps after a timeout.
    top, size, buffer, timeout_ms = gr.top_block(), gr.sizeof_gr_complex, 2**18, 60_000
    sources = [zeromq.req_source(size, 1, tx, timeout_ms) for tx, _ in addresses]
    sinks = [zeromq.rep_sink(size, 1, rx, timeout_ms) for _, rx in addresses]
    adder, gains = blocks.add_cc(), []
    for k in range(1, len(addresses)):
        gains += [blocks.multiply_const_cc(0.5), blocks.multiply_const_cc(0.5)]
        top.connect(sources[0], gains[-2], sinks[k])
        top.connect(sources[k], gains[-1], (adder, k - 1) if len(addresses) > 2 else sinks[0])
    if len(addresses) > 2:
        top.connect(adder, sinks[0])
    for block in (*sources, *gains, adder):
        block.set_min_output_buffer(0, buffer)
    top.run()


SECTIONS: dict[str, Callable[[int], Iterator[Figure]]] = {
    section.__name__: section for section in (emulator, emulator_flat, emulator_links)
}

if __name__ == "__main__":
    _broker(list(zip(sys.argv[1::2], sys.argv[2::2], strict=True)))
