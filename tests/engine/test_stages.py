# SPDX-License-Identifier: GPL-3.0-or-later
"""Each C++ stage against its NumPy version on the same inputs, on every SIMD target."""

import functools

import numpy as np
import pytest
from gnuradio.alphamu import Fader
from gnuradio.alphamu.alphamu_python import _stages
from gnuradio.alphamu.reference import _clock, _gaussians, _maps, _mixture, _ranks
from numpy.testing import assert_allclose
from scipy import interpolate, stats

SEED = 7
TIMES = np.sort(np.random.default_rng(0).integers(0, 9000 << 16, 20_011)) / 2**16  # exact floats
CLOSE_TIMES = 2040 + np.arange(1003) * 0.031  # many to a grid interval, across a hop


@pytest.fixture(params=_stages.simd_targets(), autouse=True)
def target(request):
    _stages.use_simd_target(request.param)
    assert _stages.simd_target() == request.param
    yield
    _stages.use_simd_target(None)


def cpp_reference(n):
    return lambda t: _stages.reference_process(SEED, n, n, t)[0].astype(float)


def cpp_process(mu, method, window=2048):
    return _stages.Process(mu, method, SEED, window)


def threefry(key, counters):
    """Threefry-2x32-20 of the counters (k, 0), round by round."""
    keys = [key & 0xFFFFFFFF, key >> 32]
    keys.append(keys[0] ^ keys[1] ^ 0x1BD11BDA)
    a, b = (counters + keys[0]) % 2**32, np.full_like(counters, keys[1])
    for step in range(20):
        turn = [13, 15, 26, 6, 17, 29, 16, 24][step % 8]
        a = (a + b) % 2**32
        b = ((b << turn | b >> (32 - turn)) % 2**32) ^ a
        if step % 4 == 3:
            group = step // 4 + 1
            a, b = (a + keys[group % 3]) % 2**32, (b + keys[(group + 1) % 3] + group) % 2**32
    return a, b


def test_noise():
    assert [word[0] for word in threefry(0, np.arange(1))] == [0x6B200159, 0x99BA4EFE]
    key, rms = 0xFEDCBA9876543210, np.linspace(0, 2, 1001)
    u, v = (((word >> 1) + 0.5) / 2**31 for word in threefry(key, np.arange(1001)))
    expected = rms * np.sqrt(-np.log(u)) * np.exp(2j * np.pi * v)
    assert_allclose(_stages.noise(key, rms), expected, atol=1e-5)


@pytest.mark.parametrize("spectrum", ["jakes", "flat", "gaussian"])
@pytest.mark.parametrize(("pair", "periods"), [(0, 512), (2, 128)])
def test_gaussians(spectrum, pair, periods, monkeypatch):
    monkeypatch.setattr(_gaussians, "PERIODS", periods)
    monkeypatch.setattr(_gaussians, "BLOCK", 8 * periods)
    rms = _gaussians.spectrum_bins(spectrum)
    assert_allclose(_stages.spectrum_bins(spectrum, periods), rms, rtol=1e-4)

    def block(index):
        halves = np.split(rms, [len(rms) // 2])
        bins = map(_stages.noise, _stages.block_keys(SEED, pair, index), halves)
        return _gaussians.windowed_block(np.concatenate(list(bins))).reshape(2, -1)

    expected = np.concatenate([block(k - 1)[1] + block(k)[0] for k in range(3)])
    real, imag = _stages.coefficients(SEED, spectrum, pair, len(expected))
    assert_allclose(real + 1j * imag, expected, atol=1e-5)


@pytest.mark.parametrize("t", [TIMES, CLOSE_TIMES], ids=["scattered", "close"])
@pytest.mark.parametrize(
    ("n", "most"), [(1, 1), (1, 2), (2, 3), (3, 3), (7, 7), (7, 8), (8, 9), (21, 21)]
)
def test_reference(n, most, t):
    class Same(_gaussians.Gaussians):
        def pair(self, number, t):
            real, imag = _stages.coefficients(SEED, "jakes", number, 10240)
            return _gaussians.spline(real + 1j * imag, t)

    plain = Same(SEED, "jakes")
    x, real, imag = _stages.reference_process(SEED, n, most, t)
    assert_allclose(x, plain.reference(n, t), rtol=2e-6, atol=2e-6)
    assert_allclose(real + 1j * imag, plain.pair(0, t), atol=1e-6)


@pytest.mark.parametrize("mu", [0.05, 0.3, 0.5, 1.3, 20.2, 200])
def test_gamma_curve(mu):
    odds = np.linspace(-28, 28, 501)
    log_z = _maps.log_quantile(mu, odds)
    quantiles, back = _stages.gamma_curve(mu, 0, odds, log_z)
    assert_allclose(quantiles, log_z, atol=2e-4)
    assert_allclose(back, odds, atol=1e-4)


@pytest.mark.parametrize(("mu", "dominant"), [(0.3, 0.03), (1, 5), (2.7, 2700)])
def test_gamma_curve_with_a_line_of_sight(mu, dominant):
    odds = np.linspace(-14, 14, 29)
    log_z = np.log(stats.ncx2.ppf(1 / (1 + np.exp(-odds)), 2 * mu, 2 * dominant) / 2)
    quantiles, back = _stages.gamma_curve(mu, dominant, odds, log_z)
    assert_allclose(quantiles, log_z, atol=2e-4)
    assert_allclose(back, odds, atol=1e-4)


@pytest.mark.parametrize(("mu", "n"), [(0.05, 1), (0.3, 1), (1, 2), (60, 120)])
def test_inverse_map(mu, n):
    level = cpp_process(mu, "inverse").evaluate(TIMES)[0]
    assert_allclose(level, _maps.inverse_map(n / 2, mu, cpp_reference(n)(TIMES)), atol=1e-4 / mu)


def sliding_ranks(n, mu, window):
    def draws(block):
        return lambda ranks: _stages.draws(SEED, 4 * window, block, ranks)

    ranks = _ranks.SlidingRanks(cpp_reference(n), n / 2, mu, window, draws)
    # The engine joins 1025 values of each block's map by chords in log x.
    low, high = _maps.log_quantile(n / 2, np.array([-28.0, 28.0]))
    log_x = np.linspace(max(low, -18), high, 1025)
    odds, smooth = _maps.log_odds(n / 2, np.exp(log_x)), ranks._map_of

    @functools.cache
    def chords(block):
        table = interpolate.interp1d(log_x, smooth(block)(odds), fill_value="extrapolate")
        return lambda at: table(_maps.log_quantile(n / 2, at))

    ranks._map_of = chords
    return ranks


@pytest.mark.parametrize(("mu", "n", "window"), [(0.3, 1, 512), (1.5, 3, 2048), (8, 16, 256)])
def test_rank_map(mu, n, window):
    t = TIMES + 4 * window
    level = cpp_process(mu, "rank", window).evaluate(t)[0]
    assert_allclose(level, sliding_ranks(n, mu, window)(t), atol=1e-4 / mu)
    assert np.abs(level - _maps.inverse_map(n / 2, mu, cpp_reference(n)(t))).max() > 0.01


@pytest.mark.parametrize("method", ["rank", "inverse"])
def test_mixture(method):
    """Given the same draws: they are read off the ends of the segments."""
    mu, window = 1.3, 256
    lower, upper = (
        sliding_ranks(n, mu, window)
        if method == "rank"
        else lambda t, n=n: _maps.inverse_map(n / 2, mu, cpp_reference(n)(t))
        for n in (2, 3)
    )
    process = cpp_process(mu, method, window)
    t = np.arange(8 * _mixture.SEGMENT, 24 * _mixture.SEGMENT, 1 / 64)
    level = process.evaluate(t)[0]
    misses = [np.abs(level - f(t)).reshape(16, -1)[:, -500:].max(axis=1) for f in (lower, upper)]
    drawn = dict(enumerate(np.where(misses[0] < misses[1], lower, upper), start=8))
    assert len(set(drawn.values())) == 2
    plain = _mixture.Mixture(lower, upper, SEED, mu)
    plain._drawn = drawn.get
    later = t >= 9 * _mixture.SEGMENT
    assert_allclose(level[later], plain(t[later]), atol=3e-4)


@pytest.mark.parametrize("mu", [0.57, 0.75, 1.25, 30.1])
def test_exact_map_and_clock(mu):
    plain, n = _maps.ExactMap(mu), int(np.ceil(2 * mu))
    log_x = _maps.log_quantile(n / 2, np.linspace(-20, 20, 401))
    log_z, log_rate = _stages.exact_map(mu, 0, log_x)
    assert_allclose(log_z, plain.log_z(np.exp(log_x)), atol=1e-6)
    assert_allclose(log_rate, np.log(plain.rate(np.exp(log_x))), atol=1e-5)

    process, t = cpp_process(mu, "exact"), np.linspace(0, 200, 2001)
    s = process.gaussian_time(t)
    assert_allclose(process.evaluate(t)[0], plain.log_z(cpp_reference(n)(s)), atol=2e-3)
    clock = _clock.Clock(lambda s: plain.rate(cpp_reference(n)(s)), 0, s[0])
    # Compared in t, since s races through a fade. One step may be wrong by half a percent;
    # the sum of many must do five times better.
    allowed = 0.005 + 1e-3 * t[1:]
    assert np.all(clock(t[1:] - allowed) < s[1:])
    assert np.all(clock(t[1:] + allowed) > s[1:])


def test_power_transform():
    levels = np.r_[-1e4, np.linspace(-30, 6, 1000), 1e4]
    expected = _maps.envelope(levels, 0.7, 1.0, 2.0)
    assert_allclose(_stages.envelopes(1 / 0.7, np.log(2), levels), expected, rtol=1e-5)


@pytest.mark.parametrize("n", [1, 7, 16, 37, 1000])
def test_phase_product_and_magnitude(n):
    a, b = np.random.default_rng(n).normal(size=(2, 2 * n)).astype(np.float32).view(np.complex64)
    a[0] = 0
    r = np.geomspace(1e-34, 1e34, n).astype(np.float32)
    h = _stages.rotate(r, a.real, a.imag)
    assert_allclose(h, r * np.exp(1j * np.angle(a)), rtol=1e-6)
    assert_allclose(_stages.magnitudes(h), r, rtol=1e-6)
    assert_allclose(_stages.multiply(a, b), a * b, rtol=1e-6)


@pytest.mark.parametrize("span", [8, 16, 32, 64, 256])
def test_spans(span):
    """A gentle curve comes out whole, and only the spans around a kink or a zero are rough."""
    curve = np.polynomial.Polynomial([1 + 2j, 0.01, 1e-5j, 1e-7])
    out, rough = _stages.spans(curve(np.arange(-2, 104)), span)
    assert_allclose(out, curve(np.arange(101 * span) / span), rtol=1e-6)
    assert rough == []
    k = np.arange(-2, 104)  # span 63 ends a word of the kernel's bit mask
    assert _stages.spans(1 + 0.01 * np.abs(k - 63.5), span)[1] == list(range(61, 66))
    assert _stages.spans(1j * (k - 96.5), span)[1] == list(range(92, 101))


def test_sorted_draws_are_order_statistics():
    ranks, size = np.array([128, 8192, 16_000]), 16_384
    odds = np.array([_stages.draws(SEED, size // 2, block, ranks) for block in range(1000)])
    for rank, u in zip(ranks, 1 / (1 + np.exp(-odds.T)), strict=True):
        assert stats.kstest(u, stats.beta(rank, size + 1 - rank).cdf).pvalue > 1e-4
        assert stats.kstest(u, stats.beta(rank / 4, (size + 1 - rank) / 4).cdf).pvalue < 1e-4


@pytest.mark.parametrize("doppler", [1e-4, 1e-2, 0.3])
@pytest.mark.parametrize(
    "link", [{}, {"kappa": 2, "los_doppler": 0.7, "freq_offset": 0.013, "noise_db": -3}]
)
def test_the_whole_engine_agrees_across_targets(doppler, link):
    x = np.ones(20_000)
    here = Fader(2.4, 1.3, doppler, **link).apply(x)
    _stages.use_simd_target(None)
    assert_allclose(here, Fader(2.4, 1.3, doppler, **link).apply(x), atol=1e-3)
