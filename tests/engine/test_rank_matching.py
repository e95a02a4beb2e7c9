# SPDX-License-Identifier: GPL-3.0-or-later
"""The engine's map over one block is rank matching, as `rank_match` does it by sorting."""

import numpy as np
import pytest
from gnuradio.alphamu import rank_match
from gnuradio.alphamu.alphamu_python import _stages
from scipy import stats

from .checks import SIGMAS

SEED, WINDOW = 7, 2048
SIZE = 8 * WINDOW  # grid points in a block


def misses(mu, n, drawn_mu=None):
    """The engine's level against the sorted one, in standard deviations of the draws.

    A block's map holds alone at the block's middle, so that is where the two are compared.
    """
    block = np.arange(SIZE, dtype=float)
    x = _stages.reference_process(SEED, n, n, block)[0]
    law = stats.gamma(drawn_mu or mu)
    by_sorting = rank_match(x, law.rvs(SIZE, random_state=np.random.default_rng(0)))

    middle = slice(SIZE // 2 - 200, SIZE // 2 + 200)
    by_engine = np.exp(_stages.Process(mu, "rank", SEED, WINDOW).evaluate(block[middle])[0])
    share = ((stats.rankdata(x) - 0.5) / SIZE)[middle]
    # Each side has its own draws, and the k-th smallest of them scatters binomially.
    scatter = np.sqrt(2 * share * (1 - share) / SIZE)
    matched = np.minimum(share, 1 - share) > 128 / SIZE
    return ((law.cdf(by_engine) - law.cdf(by_sorting[middle])) / scatter)[matched]


@pytest.mark.parametrize(("mu", "n"), [(0.3, 1), (0.1, 1), (1, 2), (2.5, 5)])
def test_the_engine_agrees_with_sorting_within_the_scatter_of_the_draws(mu, n):
    assert abs(misses(mu, n)).max() < SIGMAS
    assert abs(misses(mu, n, drawn_mu=1.07 * mu)).max() > SIGMAS
