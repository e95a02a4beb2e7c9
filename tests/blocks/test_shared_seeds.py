# SPDX-License-Identifier: GPL-3.0-or-later
"""Running blocks that draw the same random numbers say so, once."""

import numpy as np
import pytest
from gnuradio import alphamu, blocks, gr

from .rig import is_source, item_size, mimo_block, selective_block

FLAT, SOURCE = alphamu.fading_channel_cc, alphamu.fading_source_c


def run_together(*all_blocks):
    top = gr.top_block()
    for block in all_blocks:
        size = item_size(block)
        source = [] if is_source(block) else [blocks.null_source(size)]
        top.connect(*source, block, blocks.head(size, 1000), blocks.null_sink(size))
    top.run()


@pytest.mark.parametrize(
    "makers", [(FLAT, FLAT), (FLAT, FLAT, FLAT), (selective_block, mimo_block), (SOURCE, SOURCE)]
)
def test_blocks_with_one_seed_warn_once(makers, logged):
    twins = [make(2 + k, 1, 0.01, seed=77) for k, make in enumerate(makers)]
    run_together(*twins)
    run_together(*twins)
    [line] = logged("its own seed")
    assert "seed 77" in line
    assert ("noise" in line) == (SOURCE not in makers)


def test_what_is_independent_or_gives_the_true_gains_stays_quiet(logged):
    true_gains = alphamu.Fader(2, 1, 0.01, seed=77)
    same = [FLAT, SOURCE, alphamu.fading_source_f, selective_block]
    run_together(FLAT(2, 1, 0.01, seed=78), *(make(2, 1, 0.01, seed=77) for make in same))
    run_together(FLAT(2, 1, 0.01, seed=77))  # the others have stopped
    assert true_gains.position() == 0
    assert logged("seed") == []


def test_the_seed_fixes_the_noise():
    def noise_of(alpha, seed):
        return alphamu.Fader(alpha, 1, 0.01, noise_db=0, seed=seed).apply(np.zeros(1000))

    assert np.array_equal(noise_of(2, 5), noise_of(3, 5))
    assert not np.array_equal(noise_of(2, 5), noise_of(2, 6))
