#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Sweep the bit error rate of QPSK against SNR, on every core or a Dask cluster, beside theory.

Each SNR is split into batches with seeds of their own. The result therefore does not depend on
where they run, and their scatter gives an interval that allows for errors coming in bursts.
"""

import argparse
import sys
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor, as_completed
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
from gnuradio import alphamu
from gnuradio.alphamu import theory
from gnuradio.alphamu.cli import figure_files
from gnuradio.alphamu.cli.progress import Progress
from scipy import stats

DOPPLER = 0.02  # cycles per symbol
BATCHES = 40
CHUNK = 1 << 16
CONFIDENCE = 0.99
FEWEST_ERRORS = 100  # for an interval
SYMBOLS = (1e5, 1e11)

Fading = dict[str, Any]  # alpha, mu and kappa


class Point(NamedTuple):
    """A measured bit error rate. It has no interval if there were too few errors."""

    snr_db: float
    ber: float
    margin: float | None


def batch_errors(fading: Fading, snr_db: float, symbols: int, seed: int) -> int:
    """Count the wrong bits at a mean Eb/N0 of ``snr_db``, for a receiver that knows the gain."""
    # A symbol of +-1 +-1j has an energy of 1 for each bit. Noise leaves the fading unchanged.
    channel = alphamu.Fader(**fading, doppler=DOPPLER, seed=seed, noise_db=-snr_db)
    estimate = alphamu.Fader(**fading, doppler=DOPPLER, seed=seed)
    random = np.random.default_rng(seed)
    errors = 0
    for start in range(0, symbols, CHUNK):
        count = min(CHUNK, symbols - start)
        bits = random.integers(2, size=2 * count, dtype=bool)
        sent = np.where(bits, np.float32(1), np.float32(-1)).view(np.complex64)
        received = channel.apply(sent) * estimate.gains(count).conj()
        errors += np.count_nonzero((received.view(np.float32) > 0) != bits)
    return errors


def sweep(
    pool: Executor, fading: Fading, snrs_db: list[float], symbols: float, seed: int
) -> list[Point]:
    """Measure each SNR with about ``symbols`` symbols."""
    size = round(symbols / BATCHES)
    seeds = np.random.SeedSequence(seed).generate_state(len(snrs_db) * BATCHES, np.uint64)
    jobs = [
        pool.submit(batch_errors, fading, snrs_db[index // BATCHES], size, int(batch_seed))
        for index, batch_seed in enumerate(seeds)
    ]
    try:
        with Progress("sweep", len(jobs)) as progress:
            for job in as_completed(jobs):
                job.result()
                progress.advance()
    finally:
        for job in jobs:
            job.cancel()

    points = []
    counts = np.reshape([job.result() for job in jobs], (-1, BATCHES))
    for snr_db, errors in zip(snrs_db, counts, strict=True):
        rates = errors / (2 * size)
        margin = stats.t.ppf((1 + CONFIDENCE) / 2, BATCHES - 1) * stats.sem(rates)
        points.append(
            Point(snr_db, rates.mean(), margin if errors.sum() >= FEWEST_ERRORS else None)
        )
    return points


@contextmanager
def workers(cluster: str | None) -> Iterator[Executor]:
    """Give this machine's cores, or those of the Dask scheduler at the address ``cluster``."""
    if cluster is None:
        with ProcessPoolExecutor() as pool:
            yield pool
        return
    try:
        from distributed import Client
    except ImportError:
        raise ValueError("--dask needs the package 'distributed'") from None
    with Client(cluster, timeout=10) as client:
        if not client.nthreads():
            raise ValueError(f"the Dask scheduler at {cluster} has no workers")
        yield client.get_executor()


def plot(points: list[Point], fading: Fading, path: str) -> None:
    """Draw the points that have an interval, the theory, and Rayleigh fading to compare."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 4.2), layout="tight")
    axes = figure.subplots()
    snrs_db = [point.snr_db for point in points]
    grid = np.linspace(min(snrs_db) - 1, max(snrs_db) + 1, 60).clip(-300, 300)
    axes.semilogy(grid, theory.ber(grid, 2, 1), "--", color="grey", label="Rayleigh, theory")
    axes.semilogy(grid, theory.ber(grid, **fading), label="theory")
    if measured := [point for point in points if point.margin is not None]:
        label = f"measured, with its {CONFIDENCE:.0%} interval"
        axes.errorbar(*zip(*measured, strict=True), fmt="o", ms=4, capsize=4, label=label)
        axes.set_ylim(min(point.ber for point in measured) / 20, 1)
    title = "QPSK at α = {alpha:g}, μ = {mu:g}, κ = {kappa:g}".format(**fading)
    axes.set(title=title, xlabel="Mean Eb/N0 (dB)", ylabel="Bit error rate")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower left")
    figure_files.save(figure, path)


def main() -> None:
    """Print one row for each SNR, and save the plot."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--alpha", type=float, default=2.4)
    parser.add_argument("--mu", type=float, default=1.3)
    parser.add_argument("--kappa", type=float, default=0.0)
    parser.add_argument("--snr-db", type=float, nargs="+", default=range(0, 25, 3), help="Eb/N0")
    parser.add_argument("--symbols", type=float, default=4e6, help="for each SNR")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--plot", default="ber_sweep.png", help="default: %(default)s")
    parser.add_argument("--dask", metavar="ADDRESS", help="a scheduler whose workers have alphamu")
    args = parser.parse_args()
    if not SYMBOLS[0] <= args.symbols <= SYMBOLS[1]:
        parser.error("--symbols must be from {:g} to {:g}".format(*SYMBOLS))
    if args.seed < 0:
        parser.error("--seed must not be negative")

    fading = {"alpha": args.alpha, "mu": args.mu, "kappa": args.kappa}
    try:
        curve = theory.ber(list(args.snr_db), **fading)
        figure_files.check_target(args.plot)
        with workers(args.dask) as pool:
            points = sweep(pool, fading, list(args.snr_db), args.symbols, args.seed)
        print(f"Eb/N0 (dB)     theory   measured  {CONFIDENCE:.0%} interval")
        for (snr_db, ber, margin), expected in zip(points, curve, strict=True):
            interval = "too few errors; raise --symbols" if margin is None else f"+-{margin:.1e}"
            print(f"{snr_db:10g}  {expected:.3e}  {ber:.3e}  {interval}")
        plot(points, fading, args.plot)
    except (ValueError, OSError, BrokenExecutor) as error:
        sys.exit(f"{parser.prog}: {error}")
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
