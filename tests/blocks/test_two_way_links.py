# SPDX-License-Identifier: GPL-3.0-or-later
"""What an emulator needs of a fader: the way back, and changes that are made ready ahead."""

import copy

import numpy as np
import pytest
from gnuradio import alphamu
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from .rig import PATHS, noise

PER_LINK = alphamu.Track([0, 500], phase=np.arange(36).reshape(2, 3, 2, 3))


@pytest.mark.parametrize("options", [{}, PATHS, PATHS | {"track": PER_LINK, "shadow_db": 4}])
def test_the_way_back_is_the_transposed_channel(options):
    there = alphamu.MimoFader(2.4, 1.3, 1e-3, n_rx=3, correlation="medium", seed=4, **options)
    back, x = there.reciprocal(), noise(600)

    def response(fader, inputs):
        alone = np.eye(inputs)[:, :, None] * x
        return np.stack([copy.copy(fader).apply(each) for each in alone], 1)

    assert_allclose(response(back, 3), response(there, 2).transpose(1, 0, 2), atol=1e-5)
    assert_array_equal(back.reciprocal().apply([x, x]), copy.copy(there).apply([x, x]))
    assert_array_equal(back.gains(50), there.gains(50))
    with pytest.raises(ValueError, match="n_rx = 3"):
        back.apply([x, x])


def test_the_way_back_has_noise_of_its_own():
    there, silence = alphamu.MimoFader(2, 1, 0.01, noise_db=0), np.zeros((2, 10_000))
    both = np.r_[there.reciprocal().apply(silence), there.apply(silence)]
    assert abs(np.corrcoef(both) - np.eye(4)).max() < 4.5 / np.sqrt(10_000)


CHANGES = st.fixed_dictionaries(
    {}, optional={"mu": st.sampled_from([1.3, 2.7]), "kappa": st.sampled_from([0, 2])}
)


@settings(max_examples=25)
@given(
    st.sampled_from(["rank", "exact"]),
    st.lists(st.tuples(st.integers(0, 3000), CHANGES), min_size=1, max_size=3),
)
def test_preparing_changes_no_bit(method, script):
    plain, ready = (
        alphamu.SelectiveFader(2, 1.3, 0.01, method=method, window=16, **PATHS) for _ in range(2)
    )
    for ahead, (_, change) in zip(np.cumsum([n for n, _ in script]), script, strict=True):
        ready._prepare(ahead, **change)
    assert ready.mu() == 1.3
    for n, change in [*script, (5000, {})]:
        assert_array_equal(ready.gains(n), plain.gains(n))
        ready.update(**change)
        plain.update(**change)
