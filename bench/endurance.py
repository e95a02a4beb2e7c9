# SPDX-License-Identifier: GPL-3.0-or-later
"""Run one stream for a long time, and check that its end is like its start."""

from __future__ import annotations

import argparse
import functools
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from gnuradio import alphamu
from scipy import stats

BATCHES = 64
CHUNK = 2**16
FALSE_ALARM = 1e-5  # for each statistic that is compared
MEMORY_SLACK = 2e6  # bytes; a leak of one byte for each 50000 samples shows in the default run
SHARES = (0.01, 0.1, 0.5, 0.9)

Statistics = dict[str, np.ndarray]
Check = tuple[bool, str]


class Plan(NamedTuple):
    """How every survey of a run is taken."""

    batch: int  # samples
    doppler: float  # cycles per sample
    levels: np.ndarray  # the envelope's quantiles at SHARES


def survey(fader: alphamu.Fader, plan: Plan) -> Statistics:
    """Statistics of each of the next `BATCHES` batches."""
    batch, step, levels = plan
    lag = max(1, round(0.25 / step))
    rows = []
    for _ in range(BATCHES):
        gains = fader.gains(batch)
        envelope = np.abs(gains)
        row = {
            "mean power": np.mean(envelope**2, dtype=float),
            "mean gain": np.mean(gains.real, dtype=float),
            "correlation at 1/4 period": np.mean(
                (gains[lag:] * gains[:-lag].conj()).real, dtype=float
            ),
        }
        for share, level in zip(SHARES, levels, strict=True):
            below = envelope < level
            row[f"time below the {share:g} quantile"] = np.mean(below)
            row[f"its crossings per period ({share:g})"] = np.mean(below[1:] > below[:-1]) / step
        rows.append(row)
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}


def compare(first: Statistics, later: Statistics) -> list[Check]:
    """Student's t test on the batch means, which are long enough to be independent."""
    deviations = stats.t.isf(FALSE_ALARM / 2, BATCHES - 1)
    checks = []
    for name in first:
        before, after = first[name].mean(), later[name].mean()
        allowed = deviations * np.sqrt(
            (first[name].var(ddof=1) + later[name].var(ddof=1)) / BATCHES
        )
        text = f"{name:<36}{before:9.5f} then {after:9.5f}, allowed difference {allowed:.5f}"
        checks.append((bool(abs(after - before) <= allowed), text))
    return checks


def resident_bytes() -> int:
    """The present resident size of this process."""
    pages = Path("/proc/self/statm").read_text(encoding="ascii").split()[1]
    return int(pages) * os.sysconf("SC_PAGE_SIZE")


def stream(fader: alphamu.Fader, n: int) -> list[Check]:
    """Compute every one of the next n gains, watching them and the memory."""
    start, end, sizes, bad_chunks = time.monotonic(), fader.position() + n, [], 0
    for part in range(1, 101):
        goal = end - n + n * part // 100
        while (left := goal - fader.position()) > 0:
            gains = fader.gains(min(CHUNK, left))
            bad_chunks += not 0 < np.vdot(gains, gains).real < np.inf
        sizes.append(resident_bytes())
        if sys.stderr.isatty():
            print(f"\r{part}%", end="\r", file=sys.stderr)
    rate = n / (time.monotonic() - start) / 1e6
    return [
        (bad_chunks == 0, f"{bad_chunks} chunks dead or not finite, at {rate:.0f} MS/s"),
        (
            max(sizes) - sizes[0] <= MEMORY_SLACK,
            f"resident memory {sizes[0] / 1e6:.1f} MB at first, at most {max(sizes) / 1e6:.1f} MB",
        ),
    ]


def across(
    make: Callable[[], alphamu.Fader], position: int, first: Statistics, plan: Plan
) -> list[Check]:
    """Check the stream on both sides of a position, reached by skipping at a low Doppler."""
    length = BATCHES * plan.batch
    reach = min(length // 2, position)
    fader, twin = make(), make()
    for each in (fader, twin):
        each.set_doppler(1e5 / position)
        each.skip(position - reach)
        each.set_doppler(plan.doppler)
    checks = compare(first, survey(fader, plan))
    twin.skip(length)
    same = np.array_equal(fader.gains(CHUNK), twin.gains(CHUNK))
    exact = fader.position() == position - reach + length + CHUNK
    return [
        *checks,
        (same, "skip lands on the same gains"),
        (exact, f"position {fader.position()}"),
    ]


def arguments() -> argparse.Namespace:
    """Read and check the command line."""
    parser = argparse.ArgumentParser(prog="gr-alphamu endurance", description=__doc__)
    parser.add_argument("--samples", type=float, default=1e11, help="default: 1e11")
    parser.add_argument("--alpha", type=float, default=2.4, help="default: 2.4")
    parser.add_argument("--mu", type=float, default=1.3, help="default: 1.3")
    parser.add_argument("--doppler", type=float, default=1e-3, help="per sample (default: 1e-3)")
    parser.add_argument("--method", default="rank", help="default: rank")
    parser.add_argument("--seed", type=int, default=0, help="default: 0")
    given = parser.parse_args()
    if not 1e-5 <= given.doppler <= 0.1:
        parser.error(f"--doppler must be from 1e-05 to 0.1, got {given.doppler:g}")
    fewest = 4 * BATCHES * 100 / given.doppler
    if not fewest <= given.samples <= 1e15:
        parser.error(
            f"--samples must be from {fewest:g} to 1e+15 at this Doppler, got {given.samples:g}"
        )
    return given


def report(title: str, checks: list[Check]) -> int:
    """Print the checks, and return how many failed."""
    print(title)
    for passed, text in checks:
        print(f"  {'ok' if passed else 'FAILED':<7}{text}", flush=True)
    return sum(not passed for passed, _ in checks)


def main() -> int:
    """Return the exit status: 0 if every check passed."""
    given = arguments()
    make = functools.partial(
        alphamu.Fader, given.alpha, given.mu, given.doppler, method=given.method, seed=given.seed
    )
    fader, n = make(), int(given.samples)
    # From 100 to 4096 Doppler periods, and never more than fits in memory with ease.
    batch = int(min(n / (4 * BATCHES), 4096 / given.doppler, 1e7))
    plan = Plan(batch, given.doppler, alphamu.theory.ppf(SHARES, given.alpha, given.mu))

    first = survey(fader, plan)
    failures = report(f"{n:.4g} samples", stream(fader, n - 2 * BATCHES * batch))
    failures += report("The start against the end", compare(first, survey(fader, plan)))
    for power in (32, 40):
        title = f"The start against the samples around position 2**{power}"
        failures += report(title, across(make, 2**power, first, plan))
    print(f"{failures} checks failed" if failures else "All checks passed")
    return 1 if failures else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except ValueError as error:
        sys.exit(f"endurance: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
