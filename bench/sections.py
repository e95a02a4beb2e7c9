# SPDX-License-Identifier: GPL-3.0-or-later
"""What the benchmark measures. Unless a line says otherwise: alpha 2.4, mu 1.3, the defaults.

The first line of each section's docstring heads its part of the report.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Iterator

import motion
from figures import Figure, Measurement, best_of, in_turns, ratio
from gnuradio import alphamu, blocks, channels
from gnuradio.alphamu.alphamu_python import _stages
from meters import flowgraph_rate, probe, python_rate, rates_under_messages

ALPHA, MU, WINDOW = 2.4, 1.3, 2048
RADIO = {"doppler": 300.0, "samp_rate": 30.72e6}
STEPS = (1e-5, 1e-3, 1e-2)
METHODS: dict[str, dict[str, object]] = {
    "rank": {},
    "inverse": {"method": "inverse"},
    "exact": {"method": "exact"},
    "classical (mu 1.5)": {"method": "classical", "mu": 1.5},
}
LARGE = {"subject": "mimo_channel_cc", "antennas": 4, "profile": "TDL-C"}
Figures = Iterator[Figure]


_etu = functools.partial(alphamu.selective_channel_cc, ALPHA, MU, **RADIO, profile="ETU")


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


def _against(got: dict[str, list[float]], name: str, *peers: str, label: str = "") -> Figures:
    """A rate, and its ratios to others."""
    yield Figure(label + name, "MS/s", got[name])
    for peer in peers:
        yield ratio(f"  against {peer}", got[name], got[peer])


def _against_stock(rounds: int, buffer: int | None) -> Figures:
    rate = functools.partial(flowgraph_rate, buffer=buffer)
    multiplier = rate(lambda: blocks.multiply_const_cc(0.6 - 0.8j))
    for step in (STEPS[0], STEPS[-1]):
        ours = rate(functools.partial(alphamu.fading_channel_cc, ALPHA, MU, step))
        peers = {
            "fading_model(8)": rate(functools.partial(channels.fading_model, 8, step, False, 0, 0)),
            "multiply_const_cc": multiplier,
        }
        got = in_turns({_at(step): ours} | peers, rounds)
        yield from _against(got, _at(step), *peers)


def flowgraph(rounds: int) -> Figures:
    """fading_channel_cc against stock blocks, in the same flowgraph, by the clock."""
    return _against_stock(rounds, None)


def buffers(rounds: int) -> Figures:
    """The same with buffers of 262144 samples, where the scheduler weighs less."""
    return _against_stock(rounds, 2**18)


def _gains(rounds: int, names: list[str]) -> Figures:
    for step in STEPS:
        measurements = {name: _gain_rate(step, **METHODS[name]) for name in names}
        got = in_turns({"IT++": _itpp_rate(step)} | measurements, rounds)
        for name in names:
            yield from _against(got, name, "IT++", label=f"{_at(step)}: ")


def gains(rounds: int) -> Figures:
    """Complex gains against IT++'s FIR Rayleigh generator, by CPU time."""
    return _gains(rounds, ["rank"])


def methods(rounds: int) -> Figures:
    """Complex gains from each method against IT++'s FIR Rayleigh generator, by CPU time."""
    return _gains(rounds, list(METHODS))


def python(rounds: int) -> Figures:
    """Fader.gains(65536) called from Python, and the NumPy version, by CPU time."""
    faders = {"Fader": alphamu.Fader, "reference.Fader": alphamu.reference.Fader}
    for step in STEPS:
        measurements = {
            name: python_rate(make(ALPHA, MU, step), 65536) for name, make in faders.items()
        }
        got = in_turns(measurements | {"IT++": _itpp_rate(step)}, rounds)
        for name in faders:
            yield from _against(got, name, "IT++", label=f"{_at(step)}: ")


def multipath(rounds: int) -> Figures:
    """At 30.72 MS/s and 300 Hz, against static taps of the same length and IT++, by CPU time."""
    peers = {"fft_filter_ccc": "fft_filter_ccc", "IT++'s TDL_Channel": "itpp_tdl"}
    for profile in ("ETU", "TDL-C"):
        subjects = {profile: "selective_channel_cc"} | peers
        rates = {name: probe("rate", subject=s, profile=profile) for name, s in subjects.items()}
        yield from _against(in_turns(rates, rounds), profile, *peers)


def mimo(rounds: int) -> Figures:
    """ETU on 2x2 links, in samples of each antenna, by the clock."""
    rate = functools.partial(probe, "rate", subject="mimo_channel_cc", seconds=0.3)
    measurements = {
        "one link": rate(antennas=1, threads=1),
        "one thread": rate(antennas=2, threads=1),
        "two threads": rate(antennas=2, threads=2),
    }
    got = in_turns(measurements, rounds)
    yield from _against(got, "one thread", "one link")
    yield from _against(got, "two threads", "one thread")


def selective(rounds: int) -> Figures:
    """ETU in a flowgraph, against selective_fading_model on the same paths, by the clock."""
    paths, samp_rate = _etu(), RADIO["samp_rate"]
    delays = [delay * samp_rate for delay in paths.delays()]
    sizes = [10 ** (power / 20) for power in paths.powers_db()]
    stock = functools.partial(
        channels.selective_fading_model, 8, RADIO["doppler"] / samp_rate, False, 0, 0, delays, sizes
    )
    # The stock block needs the longer filter to reach the last path. The shorter one misses
    # three paths, and shows it at its fastest.
    lengths = (math.ceil(max(delays)) + 1, 48)
    peers = {f"stock, {n} taps": flowgraph_rate(functools.partial(stock, n)) for n in lengths}
    return _against(in_turns({"ETU": flowgraph_rate(_etu)} | peers, rounds), "ETU", *peers)


def link(rounds: int) -> Figures:
    """fading_channel_cc at 30.72 MS/s and 300 Hz with more of a link, by CPU time."""
    flat = functools.partial(probe, "rate", subject="fading_channel_cc")
    options = {
        "line of sight": flat(kappa=3, los_doppler=0.7),
        "frequency offset": flat(freq_offset=1000),
        "denormal input": flat(level=1e-40),
    }
    others = {"plain": flat(), "noise_source_c": probe("rate", subject="noise_source_c")}
    got = in_turns(options | others | {"noise": flat(noise_db=0)}, rounds)
    for name in options:
        yield ratio(f"{name} against none", got[name], got["plain"])
    yield from _against(got, "noise", "noise_source_c")


def offset(rounds: int) -> Figures:
    """The cost of a freq_offset that all of ETU's paths share, over none, by CPU time."""
    etu = functools.partial(probe, "rate", subject="selective_channel_cc")
    got = in_turns({hertz: etu(freq_offset=hertz) for hertz in (0, 1e3, 1e6)}, rounds)
    yield ratio("1 kHz at 30.72 MS/s", got[0], got[1e3])
    yield ratio("1 MHz at 30.72 MS/s", got[0], got[1e6])


def messages(rounds: int) -> Figures:
    """The rate of a flowgraph under 1000 messages a second, each with a new mu."""
    flat = functools.partial(alphamu.fading_channel_cc, ALPHA, MU, **RADIO)
    for name, make in {"flat": flat, "ETU": _etu}.items():
        got = rates_under_messages(make, 3 * rounds)
        yield ratio(f"{name}, against none", got[True], got[False])


def simd(rounds: int) -> Figures:
    """Each SIMD target that this CPU can run, by CPU time."""
    subjects = {
        _at(step): functools.partial(_gain_rate, step, periods=0, seconds=0.05) for step in STEPS
    }
    subjects["ETU"] = functools.partial(probe, "rate", subject="selective_channel_cc")
    best, *rest = _stages.simd_targets()
    for name, rate in subjects.items():
        got = in_turns({target: rate(target=target) for target in (best, *rest)}, rounds)
        yield from _against(got, best, *rest, label=f"{name}: ")


def scaling(rounds: int) -> Figures:
    """Growth of the cost per sample; at fD/fs 1e-2, where the slow stages weigh most."""
    step = STEPS[-1]
    paths = functools.partial(probe, "rate", subject="mimo_channel_cc")
    measurements = {
        "usual": _gain_rate(step),
        "late": _gain_rate(step, after=1e8),
        "mu": _gain_rate(step, mu=10 * MU),
        "large mu": _gain_rate(step, mu=100 * MU),
        "window": _gain_rate(step, window=10 * WINDOW, periods=10 * WINDOW),
        "9 paths": paths(paths=9),
        "90 paths": paths(paths=90),
        "2x2": paths(paths=8, antennas=2),
        "8x8": paths(paths=8, antennas=8),
    }
    # A busy machine only ever slows a run.
    got = in_turns({name: best_of(3, rate) for name, rate in measurements.items()}, rounds)
    yield ratio("after a million periods, against the start", got["usual"], got["late"])
    yield ratio("mu 13 against 1.3", got["usual"], got["mu"])
    yield ratio("mu 130 against 13", got["mu"], got["large mu"])
    yield ratio("window 20480 against 2048", got["usual"], got["window"])
    yield ratio("90 paths against 9 (30.72 MS/s, 300 Hz)", got["9 paths"], got["90 paths"])
    yield ratio("64 links against 4 (30.72 MS/s, 300 Hz)", got["2x2"], got["8x8"])


def _blocks() -> dict[str, dict[str, object]]:
    flat = {name: {"subject": "fading_channel_cc"} | method for name, method in METHODS.items()}
    return flat | {"ETU": {"subject": "selective_channel_cc"}}


def stalls(rounds: int) -> Figures:
    """The slowest work() call of 8192 samples over the mean, at 30.72 MS/s and 300 Hz."""
    # Rank blocks overlap by half, so this takes in every kind of refill.
    refill = {"from": WINDOW / 2 - 24, "periods": 32}
    measurements = {}
    for name in ("rank", "exact", "ETU"):
        block = _blocks()[name]
        measurements[f"{name}: refill"] = probe("stall", **block, **refill)
        for mu in (2.7, 20.3):
            by_tag = probe("stall", **block, new_mu=mu, periods=8, **{"from": 128})
            measurements[f"{name}: mu {mu} as by a tag"] = by_tag
        # Waiting for a lock takes no CPU time, so this one goes by the clock.
        by_setter = probe("hold_up", **block, new_mu=mu)
        measurements[f"{name}: mu {mu} by a setter (clock)"] = by_setter
    measurements["4x4 TDL-C: refill"] = probe("stall", **LARGE, **refill)
    for name, times in in_turns(measurements, rounds).items():
        yield Figure(name, "ms", times)


def allocations(rounds: int) -> Figures:
    """Calls to the allocator from work(), over four windows at fD/fs 1e-2. Counted once."""
    del rounds
    everything = {"subject": "mimo_channel_cc", "antennas": 2, "correlation": "high", "kappa": 1}
    everything |= {"noise_db": 0, "freq_offset": 1, "threads": 2}
    moving = {"subject": "selective_channel_cc", "rows": 10, "row_seconds": 1e-3, "shadow_db": 8}
    more = {"2x2 ETU with everything": everything, "ETU with a track and shadowing": moving}
    for name, block in (_blocks() | more).items():
        count = probe("allocations", **block, doppler=0.01 * RADIO["samp_rate"], periods=4 * WINDOW)
        yield Figure(name, "", [count()])


def build(rounds: int) -> Figures:
    """Time from nothing to the first sample, in a fresh process, by the clock."""
    measurements = {
        name: probe("build", subject="fading_source_c", **method)
        for name, method in METHODS.items()
    }
    for mu in (13, 200):
        measurements[f"rank, mu {mu}"] = probe("build", subject="fading_source_c", mu=mu)
    measurements["ETU"] = probe("build", subject="selective_channel_cc")
    measurements["4x4 TDL-C"] = probe("build", **LARGE)
    for name, times in in_turns(measurements, rounds).items():
        yield Figure(name, "ms", times)


def memory(rounds: int) -> Figures:
    """Growth of a process's peak resident size with one block, its code included. Taken once."""
    del rounds

    def size(step: float, periods: float, **settings: object) -> list[float]:
        usual = {"subject": "fading_source_c", "doppler": step, "samp_rate": 1, "periods": periods}
        return [probe("memory", **(usual | settings))()]

    for step, periods in {1e-9: 0.01, 1e-5: WINDOW, 1e-2: WINDOW, 0.5: WINDOW}.items():
        yield Figure(f"fD/fs {step:g}, {periods:g} periods", "MB", size(step, periods))
    for name, method in METHODS.items():
        yield Figure(f"fD/fs 0.01, 500000 periods, {name}", "MB", size(0.01, 5e5, **method))
    yield Figure("fD/fs 0.01, mu 200", "MB", size(0.01, 2 * WINDOW, mu=200))
    fast = functools.partial(size, 0.01 * RADIO["samp_rate"], 2 * WINDOW, samp_rate=30.72e6)
    yield Figure("fD/fs 0.01, ETU", "MB", fast(subject="selective_channel_cc"))
    yield Figure("fD/fs 0.01, 4x4 TDL-C, a link and path", "MB", [fast(**LARGE)[0] / (16 * 24)])


_USUAL = (gains, multipath, mimo, link, flowgraph)
_FURTHER = (
    offset,
    motion.tracks,
    motion.track_files,
    buffers,
    methods,
    python,
    selective,
    messages,
    simd,
    scaling,
)
_LIMITS = (stalls, allocations, build, memory, motion.long_delays)
SECTIONS: dict[str, Callable[[int], Figures]] = {
    section.__name__: section for section in (*_USUAL, *_FURTHER, *_LIMITS)
}
USUAL = [section.__name__ for section in _USUAL]
