# SPDX-License-Identifier: GPL-3.0-or-later
"""The phase of correlated links and of a line of sight: their gains have Rice's covariance."""

import copy
import re

import numpy as np
import pytest
from gnuradio.alphamu import Fader, MimoFader, reference, theory
from scipy.special import erfc

from ..engine.checks import SIGMAS
from ..engine.test_phase import RATE, spread, swings
from .estimates import BATCHES, chance
from .test_antennas import ARRAYS, assert_correlation, links, steered, three_gpp

STEP = 0.47
SIDES = {"tx_correlation": steered(0.5, -0.7, 2), "rx_correlation": steered(0.8, 1, 2)}
PAIRS = {
    "low": ARRAYS["low"],
    "medium": ARRAYS["medium"],
    "high": ({"correlation": "high"}, np.kron(three_gpp(0.9, 2), three_gpp(0.9, 2))),
    "complex": (SIDES, np.kron(*SIDES.values())),
}
SIGHTS = {
    "alike": np.ones((2, 2)),
    "full rank": np.array([[1, 1], [1, -1]]),
    "steered": np.outer([1, np.exp(1j)], [1, np.exp(-0.7j)]),
}


def slow(*case):
    return pytest.param(*case, marks=pytest.mark.slow)


def covariance(kappa, array, sight):
    phasors = SIGHTS[sight].T.ravel()
    return (kappa * np.outer(phasors, phasors.conj()) + PAIRS[array][1]) / (1 + kappa)


def fader_of(alpha, mu, kappa, array, sight, **options):
    options |= PAIRS[array][0]
    return MimoFader(alpha, mu, STEP, kappa=kappa, los_matrix=SIGHTS[sight], **options)


def batches_of(fader):
    """The phase slows as the root of mu, so a larger mu needs a longer run."""
    samples = int(5000 * np.sqrt(max(np.max(fader.mu()), 1)))
    return [links(fader, samples).astype(complex) for _ in range(BATCHES)]


def coefficients(batches):
    products = np.array([g @ g.conj().T for g in batches])
    sizes = np.sqrt(np.diagonal(products, axis1=1, axis2=2).real)
    return products / sizes[:, :, None] / sizes[:, None, :]


def capacity(g):
    """Of a 2x2 link at 20 dB, in bit/s/Hz."""
    determinant = abs(g[0] * g[3] - g[1] * g[2]) ** 2
    return np.log2(1 + 50 * np.sum(abs(g) ** 2, axis=0) + 50**2 * determinant).mean()


def rices_capacity(kappa, array, sight):
    draws = np.random.default_rng(0).standard_normal((4, 200_000)).view(complex) / np.sqrt(2)
    scattered = np.linalg.cholesky(PAIRS[array][1]) @ draws
    return capacity(
        (scattered + np.sqrt(kappa) * SIGHTS[sight].T.reshape(4, 1)) / np.sqrt(1 + kappa)
    )


CASES = [
    *[(2, mu, 0, "high", "alike", {}) for mu in (1.001, 1.02, 1.2)],
    (2, 0.75, 0, "complex", "alike", {}),
    (8, 1, 0, "medium", "alike", {"method": "inverse"}),
    (2, 1, 3, "complex", "full rank", {"los_doppler": 0.7}),
    (2, 1.2, 1, "high", "full rank", {}),
    (2, 4, 0.1, "low", "alike", {}),
    (2, 2.5, 2, "complex", "steered", {"method": "classical", "los_doppler": -0.4}),
    (2, 1.3, 3, "low", "full rank", {"method": "exact"}),
    *[
        slow(alpha, mu, kappa, array, "alike", {})
        for alpha, mu in [(2, 0.6), (2, 1.124), (2, 1.125), (2.4, 1.3), (1.5, 2), (2, 4), (2, 20)]
        for kappa, array in [(0, "high"), (0, "complex"), (0.3, "medium"), (3, "high")]
    ],
]


@pytest.mark.parametrize(("alpha", "mu", "kappa", "array", "sight", "options"), CASES, ids=str)
def test_gains_have_rices_covariance_and_capacity(alpha, mu, kappa, array, sight, options):
    batches = batches_of(fader_of(alpha, mu, kappa, array, sight, **options))
    assert_correlation(coefficients(batches), covariance(kappa, array, sight), 0.04)
    if alpha == 2 and mu >= 1:
        capacities = np.array([capacity(g) for g in batches])
        assert chance(capacities) < 0.25
        assert abs(capacities.mean() - rices_capacity(kappa, array, sight)) < 0.5


def test_the_check_rejects_the_first_pairs_phase():
    wrong = coefficients(batches_of(fader_of(2, 4, 0.5, "low", "alike", phase="rayleigh")))
    assert chance(wrong).max() < 0.02
    assert abs(wrong.mean(axis=0) - covariance(0.5, "low", "alike")).max() > 0.06


def stream_errors(batches):
    """Each batch's bit error rate for two BPSK streams behind a zero-forcing receiver, at 30 dB."""
    g = np.array(batches)
    determinant = abs(g[:, 0] * g[:, 3] - g[:, 1] * g[:, 2]) ** 2
    others = np.sum(abs(g.reshape(len(g), 2, 2, -1)) ** 2, axis=2)
    return erfc(np.sqrt(1000 * determinant[:, None] / others)).mean(axis=(1, 2)) / 2


def step_in_errors(batches, before, factor=1.5):
    """By how much the error rate passes `factor` times that before, in units of chance."""
    excess = stream_errors(batches) - factor * stream_errors(before)
    return excess.mean() / chance(excess)


@pytest.mark.parametrize(("kappa", "array"), [(0, "medium"), (0, "high"), (1, "high")])
def test_no_cliff_in_the_errors_of_two_streams_where_the_slow_phase_begins(kappa, array):
    before, after = (batches_of(fader_of(2, mu, kappa, array, "alike")) for mu in (1.124, 1.125))
    assert step_in_errors(after, before) < -1


def test_the_matrix_that_allows_least_sway_is_warned_of_and_keeps_some():
    sides = {"tx_correlation": 0.6, "rx_correlation": 0.6}
    fader = MimoFader(2, 1.124, STEP, **sides)
    before = [links(fader, 40_000) for _ in range(BATCHES)]
    with pytest.warns(UserWarning, match="nearly singular somewhat too often"):
        fader = MimoFader(2, 1.125, STEP, **sides)
    after = [links(fader, 40_000) for _ in range(BATCHES)]
    assert_correlation(coefficients(after), np.kron(*[[[1, 0.6], [0.6, 1]]] * 2), 0.04)
    assert step_in_errors(after, before, 2) < -1


def test_that_check_rejects_a_slow_phase_with_no_sway():
    before = batches_of(fader_of(2, 1.124, 0, "high", "alike"))
    angles = MimoFader(2, 1, STEP, seed=1, tx_correlation=0.975, rx_correlation=0.975)
    after = [abs(g) * np.exp(1j * np.angle(links(angles, g.shape[1]))) for g in before]
    assert_correlation(coefficients(after), PAIRS["high"][1], 0.04)
    assert step_in_errors(after, before) > 1


def test_a_correlation_that_is_out_of_reach_is_warned_of_with_its_miss():
    with pytest.warns(UserWarning, match="correlation of the links' gains will miss") as caught:
        fader = fader_of(2, 2, 1, "high", "full rank")
    warned = float(re.search(r"about (0\.\d+)", str(caught[0].message))[1])
    misses = coefficients(batches_of(fader)) - covariance(1, "high", "full rank")
    assert abs(misses.mean(axis=0)).max() == pytest.approx(warned, abs=0.04)


@pytest.mark.slow
@pytest.mark.parametrize("array", ["medium", "medium-a"])
def test_a_large_array_misses_as_it_warns(array):
    stated = 0.05
    options = {"n_tx": 4, "n_rx": 4, "correlation": array}
    with pytest.warns(UserWarning, match=f"will miss .* about {stated}"):
        fader = MimoFader(2, 1.3, STEP, **options)
    wanted = coefficients(batches_of(MimoFader(2, 1, STEP, **options)))
    misses = coefficients(batches_of(fader)) - wanted
    assert abs(abs(misses.mean(axis=0)).max() - stated) < chance(misses).max() + 0.005


def shares_of(fader, samples):
    turns = np.exp(-2j * np.pi * fader.doppler() * fader.los_doppler() * np.arange(samples))
    pieces = (fader.gains(samples) for _ in range(BATCHES))
    return np.array([abs(np.mean(g * turns)) ** 2 / np.mean(abs(g) ** 2) for g in pieces])


@pytest.mark.filterwarnings("ignore:the line of sight gets")
@pytest.mark.parametrize("make", [Fader, slow(reference.Fader)], ids=["C++", "NumPy"])
@pytest.mark.parametrize(
    ("alpha", "mu", "kappa", "options"),
    [
        (2, 0.3, 1, {}),
        (2, 0.5, 4, {}),
        (2, 0.5, 1, {"method": "classical"}),
        (3, 0.7, 2.3, {"method": "exact"}),
        (50, 1, 3, {"los_doppler": 0.7}),
        (2.4, 1.1, 0.5, {"mixture": "once", "method": "inverse"}),
        (2, 4, 0.1, {"los_doppler": -1}),
        (2.4, 1.3, 1000, {}),
        (0.8, 1.3, 10, {}),  # out of reach
    ],
    ids=str,
)
def test_the_line_of_sight_has_its_share_or_all_that_the_envelope_leaves(
    make, alpha, mu, kappa, options
):
    most = theory.moment(1, alpha, mu, kappa=kappa) ** 2
    shares = shares_of(make(alpha, mu, STEP, kappa=kappa, **options), 5000)
    assert_correlation(shares, min(kappa / (1 + kappa), most), 0.03)


@pytest.mark.parametrize("make", [Fader, slow(reference.Fader)], ids=["C++", "NumPy"])
@pytest.mark.parametrize(("mu", "kappa"), [(1, 3), (2, 1)])
def test_the_share_holds_after_a_new_alpha(make, mu, kappa):
    fader = make(1.7, mu, STEP, kappa=kappa)
    fader.gains(100)
    fader.set_alpha(20)
    fader.skip(3000)
    assert_correlation(shares_of(fader, 5000), kappa / (1 + kappa), 0.03)


def steadied_rice(alpha, mu, kappa, n):
    """The envelope under Rice's phase, with the factor that fades as deep as mu clusters added."""
    options = {"kappa": kappa, "phase": "rayleigh", "method": "classical"}
    g = Fader(alpha, mu, 1 / RATE, **options).gains(n).astype(complex)
    pair = Fader(2, 1, 1 / RATE, method="classical").gains(n)
    sight = Fader(2, 1, 0, kappa=np.inf).gains(1)
    factor = kappa * mu + mu - 1 + np.sqrt(mu * mu - mu)
    return abs(g) * np.exp(1j * np.angle(pair + np.sqrt(factor) * sight))


@pytest.mark.parametrize(
    ("alpha", "mu", "kappa"),
    [
        (2.4, 1.3, 0),
        (2, 20, 0),
        (8, 2, 0),
        (2, 4, 0.1),
        (2, 1.5, 3),
        slow(1, 4, 0),
        slow(2, 20, 30),
    ],
)
def test_the_phase_is_as_slow_and_as_smooth_as_one_links(alpha, mu, kappa):
    # Chance moves a spread by about 1 / sqrt(periods), a fifth of the promised 15% at most.
    n = 3000 * RATE
    tied = MimoFader(alpha, mu, 1 / RATE, kappa=kappa, n_tx=1, rx_correlation=0.9).gains(n)[0, 0, 0]
    single = steadied_rice(alpha, mu, kappa, n) if kappa else Fader(alpha, mu, 1 / RATE).gains(n)
    assert spread(tied) == pytest.approx(spread(single), rel=0.15)
    assert swings(tied) <= swings(single)


def differential_errors(h):
    """Each batch's rate of DQPSK symbols that turn too far left, at 20 dB."""
    margin = abs(h[1:]) * np.sin(np.pi / 4 - np.angle(h[1:] * h[:-1].conj()))
    return erfc(np.sqrt(50) * margin).reshape(BATCHES, -1).mean(axis=1) / 2


@pytest.mark.parametrize(("phase", "passes"), [("uniform", True), ("rayleigh", False)])
def test_the_widest_sway_brings_no_error_floor(phase, passes):
    # A spread that is 15% wider, as promised at most, has 1.15² times the floor.
    n = BATCHES * 100_000 + 1
    tied = MimoFader(2, 2, 1 / 64, n_tx=1, rx_correlation=0.5, phase=phase).gains(n)[0, 0, 0]
    single = Fader(2, 2, 1 / 64).gains(n)
    excess = differential_errors(tied) - 1.15**2 * differential_errors(single)
    assert abs(excess.mean()) > chance(excess)
    assert (excess.mean() < 0) == passes


@pytest.mark.parametrize(("mu", "kappa"), [(0.6, 0), (1.05, 2), (3.3, 0.5)])
def test_the_phase_leaves_the_envelopes_alone(mu, kappa):
    tied, plain = (
        abs(fader_of(3, mu, kappa, "complex", "steered", phase=phase).gains(3000))
        for phase in ("uniform", "none")
    )
    np.testing.assert_allclose(tied, plain, rtol=1e-5)


def test_r_to_the_alpha_correlates_as_rices_power():
    mu, kappa, rho = 1.5, 10, 0.5
    fader = MimoFader(3, mu, STEP, n_tx=1, rx_correlation=rho, kappa=kappa)
    batches = [np.corrcoef(abs(links(fader, 3000)) ** 3)[0, 1] for _ in range(BATCHES)]
    assert_correlation(np.array(batches), (rho**2 + 2 * kappa * rho) / (1 + 2 * kappa), 0.04)


@pytest.mark.parametrize("sight", SIGHTS)
def test_a_new_kappa_reaches_the_los_matrix_at_doppler_zero(sight):
    fader = MimoFader(2, 1, 0, seed=1, los_matrix=SIGHTS[sight])
    before = fader.gains(10)[..., -1:]
    fader.set_kappa(np.inf)
    assert abs(np.angle(fader.gains(10) / before)).max() < 1e-4
    fader.skip(10**6 + 1024)  # the gap closes in a million samples, and knots round that corner
    g = fader.gains(1)[:, :, 0, 0]
    np.testing.assert_allclose(g / g[0, 0], SIGHTS[sight], atol=1e-5)


@pytest.mark.parametrize(("mu", "kappa"), [(1, 1000), (2.5, 1000), (1.3, np.inf)])
def test_lines_of_sight_agree_after_the_exact_clocks_have_drifted_apart(mu, kappa):
    fader = MimoFader(2, 1.3, 0.05, method="exact", los_doppler=0.7, los_matrix=SIGHTS["steered"])
    fader.gains(20_000)
    fader.update(mu=mu, kappa=kappa)
    fader.skip(5000)
    g = fader.gains(10_000)[:, :, 0]
    # Each of 500 periods scatters a link's phase by 1 / sqrt(kappa) at most.
    limit = SIGMAS * np.sqrt(2 / 1000 / 100)
    np.testing.assert_allclose(np.mean(g * g[0, 0].conj(), axis=-1), SIGHTS["steered"], atol=limit)


@pytest.mark.filterwarnings("ignore:the correlation of the links")
@pytest.mark.parametrize("change", [{"alpha": 9}, {"mu": 1.05}, {"mu": 7}, {"kappa": 0}], ids=str)
def test_a_change_keeps_the_phase_continuous_and_ends_on_a_new_channels_stream(change):
    values = {"alpha": 2, "mu": 1.3, "doppler": 1e-5, "kappa": 1, "window": 16, **SIDES}
    fader = MimoFader(**values)
    fader.skip(1_234_567)
    before = fader.gains(100)
    fader.update(**change)
    twin = copy.deepcopy(fader)
    after = fader.gains(5000)
    np.testing.assert_array_equal(twin.gains(5000), after)
    g = np.concatenate([before, after], axis=-1)
    assert abs(np.angle(g[..., 1:] * g[..., :-1].conj())).max() < 2e-3

    fader.skip(4_000_000)
    fresh = MimoFader(**values | change)
    fresh.skip(fader.position())
    np.testing.assert_allclose(fader.gains(1000), fresh.gains(1000), rtol=2e-3)


@pytest.mark.parametrize(("mu", "doppler"), [(1.05, 0.3), (2.3, 0.3), (2.3, 1e-3)])
def test_cuts_skips_and_threads_alter_no_bit(mu, doppler):
    values = {"alpha": 3, "mu": mu, "doppler": doppler, "kappa": 0.5, "los_doppler": 0.3, **SIDES}
    whole = MimoFader(**values).gains(30_000)
    cut = MimoFader(**values, threads=3)
    np.testing.assert_array_equal(cut.gains(777), whole[..., :777])
    cut.skip(20_000)
    np.testing.assert_array_equal(cut.gains(9223), whole[..., 20_777:])


def test_no_seam_between_the_slow_phases_spans():
    h = Fader(2, 1.3, 1e-4, kappa=0.1, los_doppler=0.5).gains(3_000_000)  # five spans or more
    # Half a turn between knots 1250 samples apart bends a spline by under 1e-5 a sample.
    assert abs(np.diff(np.unwrap(np.angle(h.astype(complex))), 2)).max() < 1e-4
