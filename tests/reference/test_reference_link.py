# SPDX-License-Identifier: GPL-3.0-or-later
"""The NumPy engine's phase, line of sight, offset, gain and noise."""

import numpy as np
import pytest
from gnuradio import alphamu
from gnuradio.alphamu import reference, theory
from gnuradio.alphamu.alphamu_python import _stages
from gnuradio.alphamu.reference import _gaussians, _maps, _phase
from scipy import stats

from ..engine.checks import SIGMAS


@pytest.mark.parametrize(
    ("mu", "method"),
    [*[(mu, "inverse") for mu in (1.1, 1.3, 2, 5.2)], (1.1, "exact"), (2.7, "exact")],
)
def test_the_phase_is_the_cpp_engines_on_the_same_gaussians(mu, method):
    class Same(_gaussians.Gaussians):
        def pair(self, number, t):
            real, imag = _stages.coefficients(7, "jakes", number, 4096)
            return _gaussians.spline(real + 1j * imag, t)

    t, same = np.arange(2048, 2560, 0.11), Same(7, "jakes")
    process = _stages.Process(mu, method, 7, 2048)
    _, real, imag = process.evaluate(t)
    s, theirs = process.gaussian_time(t), real + 1j * imag
    ours = _phase.ClusterPhase(same, mu, _maps.ExactMap(mu) if method == "exact" else None)
    # The two splines differ only within the few swings, by a 36th of the fourth difference. If
    # one falls on a pin, the engine spreads that difference over the spans on either side.
    pins = _phase.SPAN * np.arange(s[0] // _phase.SPAN, s[-1] // _phase.SPAN + 2)
    around = pins[:, None] + np.arange(-2, 3) * _phase.SPAN / ours._steps
    bends = np.diff(np.unwrap(ours(around.ravel()).reshape(-1, 5)), 4)[:, 0]
    spread = np.interp(s, pins, abs(bends) / 36)
    assert np.quantile(abs(np.exp(1j * ours(s)) - theirs) - spread, 0.9) < 2e-3
    assert np.quantile(abs(np.exp(1j * np.angle(same.pair(0, s))) - theirs) - spread, 0.9) > 0.1


@pytest.mark.parametrize(
    ("mu", "method"), [(4, "classical"), pytest.param(1.1, "exact", marks=pytest.mark.slow)]
)
def test_the_phase_steadies_and_rayleighs_does_not(mu, method):
    def spread(h):
        return np.linalg.norm(np.diff(h)) / np.linalg.norm(h) * 32 / (2 * np.pi)

    new, old = (
        reference.Fader(2, mu, 1 / 32, method=method, phase=phase).gains(8000 * 32)
        for phase in ("uniform", "rayleigh")
    )
    # Chance moves it by about 1 / sqrt(8000), under a quarter of the promised 5%.
    assert spread(new) == pytest.approx(np.sqrt(0.5 / mu), rel=0.05)
    assert spread(old) > spread(new)
    np.testing.assert_allclose(abs(old), abs(new), rtol=1e-6)


@pytest.mark.parametrize(
    ("method", "mu", "kappa", "shift"),
    [
        ("rank", 1.3, 3, 0.7),
        ("inverse", 0.3, 5, 0),
        ("classical", 0.5, 2, 0),
        ("exact", 0.7, 2.3, 0),
    ],
)
def test_a_line_of_sight_has_its_distribution_and_crossing_rate(method, mu, kappa, shift):
    periods, rate, shares = 2000, 64, np.array([0.25, 0.5, 0.75])
    sight = {"kappa": kappa, "los_doppler": shift}
    fader = reference.Fader(2.4, mu, 1 / rate, method=method, r_hat=2, window=512, **sight)
    z = stats.ncx2.ppf(shares, 2 * mu, 2 * kappa * mu) / 2
    levels = 2 * (z / (mu * (1 + kappa))) ** (1 / 2.4)
    below = fader.envelope(periods * rate) < levels[:, None]
    model = "rm2" if method in ("rank", "inverse") else "classical"
    fades = periods * theory.lcr(levels, 2.4, mu, 2, model=model, **sight)
    tolerance = SIGMAS * np.sqrt(2 / fades)  # two fades count as one independent event
    assert (abs(below.mean(axis=1) - shares) < tolerance * np.minimum(shares, 1 - shares)).all()
    assert (abs(np.diff(below).sum(axis=1) / 2 / fades - 1) < tolerance).all()


def test_rices_line_has_its_frequency_and_power():
    h = reference.Fader(2, 1, 1 / 8, method="classical", kappa=4, los_doppler=-0.5).gains(2**15)
    lines = abs(np.fft.fft(h, norm="forward"))
    assert np.fft.fftfreq(len(h))[lines.argmax()] == -1 / 16
    assert lines.max() == pytest.approx(np.sqrt(0.8), abs=SIGMAS * np.sqrt(0.2 / 2**12))


@pytest.mark.parametrize("method", ["rank", "exact"])
def test_an_infinite_kappa_is_a_tone(method):
    h = reference.Fader(2.4, 1.3, 0.1, method=method, kappa=np.inf, los_doppler=0.5).gains(9000)
    np.testing.assert_allclose(
        h, h[0] / abs(h[0]) * np.exp(0.1j * np.pi * np.arange(9000)), atol=1e-6
    )


def test_offset_and_gain_turn_and_scale_the_same_fading():
    plain, moved = (
        reference.Fader(2, 1, 1e-4, 10, method="classical", **more)
        for more in ({}, {"freq_offset": 1.25, "gain_db": -20})
    )
    for fader in (plain, moved):
        fader.skip(10**12 + 1)
    ratios = [moved.gains(10) / plain.gains(10)]
    moved.set_freq_offset(-2.5)
    ratios.append(moved.gains(10) / plain.gains(10))
    turns = np.r_[np.arange(1, 11) / 8, 11 / 8 - np.arange(10) / 4]
    np.testing.assert_allclose(np.concatenate(ratios), 0.1 * np.exp(2j * np.pi * turns), atol=1e-6)


def test_noise_is_white_keyed_by_sample_number_and_live():
    n = 50_000
    whole, cut = (reference.Fader(2, 1, 0.01, method="classical", noise_db=-6) for _ in range(2))
    noise = whole.apply(np.zeros(n)) / 10 ** (-6 / 20)
    covariance = np.fft.ifft(abs(np.fft.fft(noise)) ** 2) / n
    assert abs(covariance[0] - 1) < SIGMAS / np.sqrt(n)
    assert abs(covariance[1:]).max() < np.sqrt((np.log(n) + SIGMAS**2 / 2) / n)
    cut.skip(5000)
    cut.set_noise_db(0)
    np.testing.assert_allclose(cut.apply(np.zeros(9)), noise[5000:5009], rtol=1e-5)
    cut.set_noise_db(None)
    assert not cut.apply(np.zeros(9)).any()


@pytest.mark.parametrize("make", [alphamu.Fader, reference.Fader], ids=["C++", "NumPy"])
def test_both_refuse_a_moving_line_of_sight_on_the_exact_clock(make):
    fader = make(2, 1.3, 0.01, method="exact", los_doppler=0.5)
    with pytest.raises(ValueError, match="los_doppler"):
        fader.set_kappa(1)
    assert fader.kappa() == 0
