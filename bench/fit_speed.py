# SPDX-License-Identifier: GPL-3.0-or-later
"""Time `alphamu.fit` against SciPy's fit of the same distribution, and compare their results.

Ours includes the intervals and the four rival models; SciPy's gives the estimate alone.
"""

from __future__ import annotations

import argparse
import statistics
import time
import timeit
import warnings

import numpy as np
from gnuradio.alphamu import fit
from scipy import stats

CASES = {0.5: 3.0, 1.3: 2.4, 2.75: 1.6, 4.0: 1.5}  # alpha for each mu


def compare(alpha: float, mu: float, samples: int) -> str:
    """Return one row of the table."""
    r = (np.random.default_rng(0).gamma(mu, size=samples) / mu) ** (1 / alpha)
    result = fit(r)
    ours = statistics.median(timeit.repeat(lambda: fit(r), number=1, repeat=3))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        start = time.perf_counter()
        peer = stats.gengamma.fit(r, floc=0)
        theirs = time.perf_counter() - start
    found = result.mu, result.alpha, 0, result.r_hat * result.mu ** (-1 / result.alpha)
    lead = (stats.gengamma.logpdf(r, *found) - stats.gengamma.logpdf(r, *peer)).sum()
    return (
        f"{alpha:6g}{mu:6g}{result.alpha / alpha - 1:+13.2%}{result.mu / mu - 1:+10.2%}"
        f"{ours:9.3f}{theirs:9.2f}{theirs / ours:9.1f}x{lead:+22.1e}"
    )


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=float, default=1e6)
    parser.add_argument("--mu", type=float, choices=CASES, nargs="+", default=list(CASES))
    args = parser.parse_args()
    print(" alpha    mu  alpha error  mu error   ours/s  SciPy/s  speed-up  log-likelihood - its")
    for mu in args.mu:
        print(compare(CASES[mu], mu, int(args.samples)), flush=True)


if __name__ == "__main__":
    main()
