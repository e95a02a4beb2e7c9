# SPDX-License-Identifier: GPL-3.0-or-later
"""Powers, independence and frequency correlation of the selective channel's paths."""

import numpy as np
import pytest
from gnuradio import alphamu
from numpy.testing import assert_allclose
from scipy import special

from .rig import PATHS, run, selective_block, selective_fader, tolerance

STEP, N = 0.1, 100_000
LIMIT = tolerance(STEP * N)
POWERS = 10 ** (np.array(PATHS["powers_db"]) / 10)


def path_gains(alpha=2.4, mu=1.3, **options):
    return np.array(
        run(selective_block(alpha, mu, STEP, **options), np.ones(N), outputs=4).streams[1:]
    )


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, POWERS / POWERS.sum()),
        ({"normalize": False}, POWERS),
        ({"alpha": 2, "r_hat": 3}, 9 * POWERS / POWERS.sum()),
    ],
)
def test_paths_have_their_powers(options, expected):
    assert_allclose(np.mean(abs(path_gains(**options)) ** 2, axis=1), expected, rtol=LIMIT)


def test_each_path_has_its_own_alpha_and_mu():
    alphas, mus = [2, 4, 1.5], [0.6, 1.3, 8]
    gains = path_gains(alphas, mus, r_hat=1, powers_db=[0, 0, 0], normalize=False)
    shares = np.array([0.2, 0.8])
    for path, gain in enumerate(gains):
        for shape, (alpha, mu) in enumerate(zip(alphas, mus, strict=True)):
            levels = (special.gammaincinv(mu, shares) / mu) ** (1 / alpha)
            error = np.mean(abs(gain)[:, None] < levels, axis=0) - shares
            assert (abs(error).max() < 0.4 * LIMIT) == (shape == path)  # 0.4**2 = 0.2 * 0.8


def largest_correlation(rows):
    return abs(np.corrcoef(rows) - np.eye(len(rows))).max()


def test_paths_share_nothing_with_each_other_another_seed_or_the_flat_channel():
    flat = [alphamu.Fader(2.4, 1.3, STEP, seed=seed).gains(N) for seed in range(4)]
    gains = np.vstack([path_gains(seed=0), path_gains(seed=1), flat])
    assert largest_correlation(gains) < LIMIT
    assert largest_correlation(abs(gains)) < LIMIT
    assert largest_correlation([gains[0], gains[1] + 0.2 * gains[0]]) > LIMIT


def test_a_drawn_seed_is_shared_by_all_paths_and_repeats():
    first = selective_fader(2, 1, 0.01, seed=None)
    again = selective_fader(2, 1, 0.01, seed=first.seed())
    assert np.array_equal(first.apply(np.ones(500)), again.apply(np.ones(500)))


@pytest.mark.parametrize(("profile", "other"), [("EVA", "ETU"), ("TDLC300", "EVA")])
def test_frequency_correlation_is_the_profiles(profile, other):
    samp_rate = 30.72e6
    tones = np.array([0, 0.2e6, 0.5e6, 1e6, 3e6, -8e6, 12e6])
    channel = alphamu.SelectiveFader(2.4, 1.3, STEP * samp_rate, samp_rate, profile=profile)

    def response(frequency):
        channel.reset()
        tone = np.exp(2j * np.pi * frequency / samp_rate * (np.arange(N) - channel.latency()))
        sent = np.exp(2j * np.pi * frequency / samp_rate * np.arange(N))
        return (channel.apply(sent) / tone)[200:]

    def expected(name):
        paths = alphamu.SelectiveFader(2, 1, 0, 1e7, profile=name, window=16)
        powers = 10 ** (np.array(paths.powers_db()) / 10)
        return np.exp(-2j * np.pi * np.outer(tones, paths.delays())) @ powers / powers.sum()

    responses = np.array([response(frequency) for frequency in tones])
    measured = np.mean(responses * responses[0].conj(), axis=1)
    assert_allclose(np.mean(abs(responses) ** 2, axis=1), 1, atol=LIMIT)
    assert abs(measured - expected(profile)).max() < LIMIT
    assert abs(measured - expected(other)).max() > LIMIT
