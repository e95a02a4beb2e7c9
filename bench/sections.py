# SPDX-License-Identifier: GPL-3.0-or-later
"""What the benchmark measures. Unless a line says otherwise: alpha 2.4, mu 1.3, the defaults.

The first line of each section's docstring heads its part of the report.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Iterator

from figures import Figure, Measurement, best_of, in_turns, ratio
from gnuradio import alphamu, blocks, channels
from gnuradio.alphamu.alphamu_python import _stages
from meters import flowgraph_rate, probe, python_rate

ALPHA, MU, WINDOW = 2.4, 1.3, 2048
RADIO = {"doppler": 300.0, "samp_rate": 30.72e6}
STEPS = (1e-5, 1e-3, 1e-2)
METHODS: dict[str, dict[str, object]] = {
    "rank": {},
    "inverse": {"method": "inverse"},
    "exact": {"method": "exact"},
    "classical (mu 1.5)": {"method": "classical", "mu": 1.5},
}
Figures = Iterator[Figure]


def _at(step: float) -> str:
    return f"fD/fs 1e{math.log10(step):.0f}"


def _gain_rate(step: float, **settings: object) -> Measurement:
    # At least one window, so that the work done once per rank block is counted.
    return probe("rate", **({"doppler": step, "samp_rate": 1, "periods": WINDOW} | settings))


@functools.cache
def _itpp_rate(step: float) -> Measurement:
    """IT++ at the call size that suits it best."""
    usual = {"subject": "itpp", "doppler": step, "samp_rate": 1}
    trials = {
        n: probe("rate", **usual, call=n, seconds=0.03) for n in (256, 1024, 4096, 16384, 65536)
    }
    best = {n: max(rates) for n, rates in in_turns(trials, 3).items()}
    return probe("rate", **usual, call=max(best, key=best.__getitem__))


def _against_stock(
    rounds: int, shares: dict[float, float | None], lead: float | None, buffer: int | None
) -> Figures:
    rate = functools.partial(flowgraph_rate, buffer=buffer)
    multiplier = rate(lambda: blocks.multiply_const_cc(0.6 - 0.8j))
    for step, share in shares.items():
        measurements = {
            "fading_channel_cc": rate(
                functools.partial(alphamu.fading_channel_cc, ALPHA, MU, step)
            ),
            "fading_model(8)": rate(functools.partial(channels.fading_model, 8, step, False, 0, 0)),
            "multiply_const_cc": multiplier,
        }
        got = in_turns(measurements, rounds)
        for name, rates in got.items():
            yield Figure(f"{_at(step)}: {name}", "MS/s", rates)
        for peer, target in {"fading_model(8)": lead, "multiply_const_cc": share}.items():
            yield ratio(
                f"{_at(step)}: against {peer}", got["fading_channel_cc"], got[peer], at_least=target
            )


def flowgraph(rounds: int) -> Figures:
    """fading_channel_cc against stock blocks, in the same flowgraph, by the clock."""
    return _against_stock(rounds, {1e-5: 0.85, 1e-4: None, 1e-3: 0.7, 1e-2: 0.4}, 30, None)


def buffers(rounds: int) -> Figures:
    """The same with buffers of 262144 samples, where the scheduler weighs less. No targets."""
    return _against_stock(rounds, dict.fromkeys(STEPS), None, 2**18)


def methods(rounds: int) -> Figures:
    """Complex gains from each method against IT++'s FIR Rayleigh generator, by CPU time."""
    for step, lead in zip(STEPS, (25, 12, 6), strict=True):
        measurements = {name: _gain_rate(step, **method) for name, method in METHODS.items()}
        got = in_turns({"IT++": _itpp_rate(step)} | measurements, rounds)
        for name, rates in got.items():
            yield Figure(f"{_at(step)}: {name}", "MS/s", rates)
        for name in METHODS:
            target = lead if name == "rank" else None
            yield ratio(
                f"{_at(step)}: {name} against IT++", got[name], got["IT++"], at_least=target
            )
        yield ratio(f"{_at(step)}: exact against rank", got["exact"], got["rank"], at_least=0.5)


def python(rounds: int) -> Figures:
    """Fader.gains(65536) called from Python, and the NumPy reference, by CPU time."""
    faders = {"Fader": alphamu.Fader, "reference.Fader": alphamu.reference.Fader}
    for step in STEPS:
        measurements = {
            name: python_rate(make(ALPHA, MU, step), 65536) for name, make in faders.items()
        }
        got = in_turns(measurements | {"IT++": _itpp_rate(step)}, rounds)
        for name in faders:
            yield Figure(f"{_at(step)}: {name}", "MS/s", got[name])
            yield ratio(f"{_at(step)}: {name} against IT++", got[name], got["IT++"])


def selective(rounds: int) -> Figures:
    """ETU at 30.72 MS/s and 300 Hz, against selective_fading_model on the same paths."""
    ours = functools.partial(alphamu.selective_channel_cc, ALPHA, MU, **RADIO, profile="ETU")
    paths, samp_rate = ours(), RADIO["samp_rate"]
    delays = [delay * samp_rate for delay in paths.delays()]
    sizes = [10 ** (power / 20) for power in paths.powers_db()]
    stock = functools.partial(
        channels.selective_fading_model, 8, RADIO["doppler"] / samp_rate, False, 0, 0, delays, sizes
    )
    # The stock block needs the longer filter to reach the last path. The shorter one misses
    # three paths, and shows it at its fastest.
    lengths = (math.ceil(max(delays)) + 1, 48)
    peers = {f"stock, {n} taps": flowgraph_rate(functools.partial(stock, n)) for n in lengths}
    alone = probe("rate", subject="selective_channel_cc", seconds=0.25)
    got = in_turns({"in a flowgraph": flowgraph_rate(ours), "on one core": alone} | peers, rounds)
    for name, rates in got.items():
        yield Figure(name, "MS/s", rates)
    for name in peers:
        yield ratio(f"against {name}", got["in a flowgraph"], got[name], at_least=200)
    real_time = [samp_rate / 1e6] * rounds
    yield ratio("on one core, against real time", got["on one core"], real_time, at_least=1)


def simd(rounds: int) -> Figures:
    """Each SIMD target that this CPU can run, by CPU time."""
    for target in _stages.simd_targets():
        measurements = {
            _at(step): _gain_rate(step, target=target, periods=0, seconds=0.05) for step in STEPS
        }
        measurements["ETU"] = probe("rate", subject="selective_fader", target=target, seconds=0.05)
        for name, rates in in_turns(measurements, rounds).items():
            yield Figure(f"{target}: {name}", "MS/s", rates)


def scaling(rounds: int) -> Figures:
    """Growth of the cost per sample; at fD/fs 1e-2, where the slow stages weigh most."""
    step = STEPS[-1]
    measurements = {
        "usual": _gain_rate(step),
        "late": _gain_rate(step, after=1e8),
        "mu": _gain_rate(step, mu=10 * MU),
        "large mu": _gain_rate(step, mu=100 * MU),
        "window": _gain_rate(step, window=10 * WINDOW, periods=10 * WINDOW),
        "9 paths": probe("rate", subject="selective_fader", paths=9),
        "90 paths": probe("rate", subject="selective_fader", paths=90),
    }
    # These ratios lie near their bounds, and a busy machine only ever slows a run.
    got = in_turns({name: best_of(3, rate) for name, rate in measurements.items()}, rounds)
    # Run length should give exactly 1; a tenth is added for timing scatter.
    yield ratio(
        "after a million periods, against the start", got["usual"], got["late"], at_most=1.1
    )
    yield ratio("mu 13 against 1.3", got["usual"], got["mu"], at_most=10)
    yield ratio("mu 130 against 13", got["mu"], got["large mu"], at_most=10)
    yield ratio("window 20480 against 2048", got["usual"], got["window"], at_most=10)
    yield ratio(
        "90 paths against 9 (30.72 MS/s, 300 Hz)", got["9 paths"], got["90 paths"], at_most=10
    )


def _blocks() -> dict[str, dict[str, object]]:
    flat = {name: {"subject": "fading_channel_cc"} | method for name, method in METHODS.items()}
    return flat | {"ETU": {"subject": "selective_channel_cc"}}


def stalls(rounds: int) -> Figures:
    """CPU time of the slowest work() call of 8192 samples, at 30.72 MS/s and 300 Hz."""
    measurements = {}
    for name, block in _blocks().items():
        # Rank blocks overlap by half, so this takes in a refill and the work leading up to it.
        measurements[f"{name}: refill"] = probe("stall", **block, periods=0.55 * WINDOW)
        for mu in (3, 20) if "classical" in name else (2.7, 20.3):
            by_tag = probe("stall", **block, new_mu=mu, periods=32)
            measurements[f"{name}: mu {mu} as by a tag"] = by_tag
        # Waiting for a lock takes no CPU time, so this one goes by the clock.
        by_setter = probe("hold_up", **block, new_mu=mu)
        measurements[f"{name}: mu {mu} by a setter (clock)"] = by_setter
    for name, times in in_turns(measurements, rounds).items():
        yield Figure(name, "ms", times, at_most=2)


def allocations(rounds: int) -> Figures:
    """Calls to the allocator from work(), over four windows at fD/fs 1e-2. Counted once."""
    del rounds
    for name, block in _blocks().items():
        count = probe("allocations", **block, doppler=0.01 * RADIO["samp_rate"], periods=4 * WINDOW)
        yield Figure(name, "", [count()], at_most=0)


def build(rounds: int) -> Figures:
    """Time from nothing to the first sample, in a fresh process, by the clock."""
    measurements = {
        name: probe("build", subject="fading_source_c", **method)
        for name, method in METHODS.items()
    }
    measurements["rank, mu 13"] = probe("build", subject="fading_source_c", mu=10 * MU)
    measurements["ETU"] = probe("build", subject="selective_fader")
    for name, times in in_turns(measurements, rounds).items():
        yield Figure(name, "ms", times, at_most=50)


def memory(rounds: int) -> Figures:
    """Growth of a process's peak resident size with one block, its code included. Taken once."""
    del rounds

    def size(step: float, periods: float, **settings: object) -> list[float]:
        usual = {"subject": "fading_source_c", "doppler": step, "samp_rate": 1, "periods": periods}
        return [probe("memory", **(usual | settings))()]

    for step, periods in {1e-9: 0.01, 1e-5: WINDOW, 1e-2: WINDOW, 0.5: WINDOW}.items():
        yield Figure(f"fD/fs {step:g}, {periods:g} periods", "MB", size(step, periods), at_most=16)
    for name, method in METHODS.items():
        yield Figure(
            f"fD/fs 0.01, 500000 periods, {name}", "MB", size(0.01, 5e5, **method), at_most=16
        )
    yield Figure("fD/fs 0.01, mu 200", "MB", size(0.01, 2 * WINDOW, mu=200), at_most=16)
    etu = size(
        0.01 * RADIO["samp_rate"],
        2 * WINDOW,
        subject="selective_fader",
        samp_rate=RADIO["samp_rate"],
    )
    yield Figure("fD/fs 0.01, ETU", "MB", etu, at_most=16)


SECTIONS: dict[str, Callable[[int], Figures]] = {
    section.__name__: section
    for section in (
        flowgraph,
        buffers,
        methods,
        python,
        selective,
        simd,
        scaling,
        stalls,
        allocations,
        build,
        memory,
    )
}
