# SPDX-License-Identifier: GPL-3.0-or-later
"""QPSK's bit errors against closed forms: one antenna, maximal-ratio combining and Alamouti."""

import math

import numpy as np
import pytest
from gnuradio import alphamu
from gnuradio.alphamu import theory

from ..blocks.rig import noise, run
from .estimates import BATCHES, chance

SYMBOLS, DOPPLER = 200_000, 0.21


def qpsk(*shape):
    signs = np.random.default_rng(2).choice(np.float32([-1, 1]), (*shape, 2 * SYMBOLS))
    return signs.view(np.complex64) / np.float32(np.sqrt(2))


def noise_db(snr_db):
    """For an SNR per bit, at two bits a symbol."""
    return -snr_db - 10 * np.log10(2)


def assert_lands_on(formula, snr_db, sent, combined):
    """The errors are the formula's, and would not pass for those at half a dB less."""
    wrong = np.mean([sent.real * combined.real < 0, sent.imag * combined.imag < 0], axis=0)
    batches = wrong.reshape(-1, BATCHES, SYMBOLS // BATCHES).mean(axis=(0, 2))
    assert abs(batches.mean() - formula(snr_db)) < chance(batches)
    assert abs(batches.mean() - formula(snr_db - 0.5)) > chance(batches)


def diversity_ber(snr_db, matrix):
    """Rayleigh branches of this mean SNR each, independent or with distinct eigenvalues."""
    snrs = 10 ** (snr_db / 10) * np.linalg.eigvalsh(matrix)
    alone, n = (1 - np.sqrt(snrs / (1 + snrs))) / 2, len(snrs)
    if np.allclose(snrs, snrs[0]):
        p = alone[0]
        return p**n * sum(math.comb(n - 1 + k, k) * (1 - p) ** k for k in range(n))
    return sum(alone[k] * np.prod(snrs[k] / (snrs[k] - np.delete(snrs, k))) for k in range(n))


def pair(rho):
    return np.array([[1, rho], [np.conj(rho), 1]])


@pytest.mark.parametrize(
    ("alpha", "mu", "kappa", "snr_db"),
    [(2, 1, 0, 6), (2.4, 1.3, 0, 6), (2, 1, 5, 5), (1.5, 0.7, 2, 3), (2, 1, np.inf, 4)],
)
def test_the_block_alone_lands_on_theory(alpha, mu, kappa, snr_db):
    levels = {"gain_db": -30, "noise_db": noise_db(snr_db) - 30}
    block = alphamu.fading_channel_cc(
        alpha, mu, DOPPLER, kappa=kappa, los_doppler=0.4, freq_offset=0.01, **levels
    )
    sent = qpsk()
    received, gains = run(block, sent, outputs=2).streams
    assert_lands_on(
        lambda db: theory.ber(db, alpha, mu, kappa=kappa), snr_db, sent, received * gains.conj()
    )


@pytest.mark.parametrize(
    "matrix",
    [np.eye(2), np.eye(4), pair(0.9), pair(0.7j), 0.7 ** abs(np.subtract.outer(*[range(4)] * 2))],
    ids=["2", "4", "2 at 0.9", "2 at 0.7j", "4 at 0.7"],
)
def test_maximal_ratio_combining(matrix):
    n_rx = len(matrix)
    snr_db = 6 - 2 * n_rx
    fader = alphamu.MimoFader(
        2, 1, DOPPLER, n_tx=1, n_rx=n_rx, rx_correlation=matrix, noise_db=noise_db(snr_db)
    )
    gains = fader.gains(SYMBOLS)[:, 0, 0]
    fader.reset()
    sent = qpsk(1)
    combined = np.sum(fader.apply(sent) * gains.conj(), axis=0)
    assert_lands_on(lambda db: diversity_ber(db, matrix), snr_db, sent[0], combined)


@pytest.mark.parametrize(
    ("tx", "rx"),
    [
        (np.eye(2), np.eye(1)),
        (np.eye(2), np.eye(2)),
        (pair(0.8), np.eye(1)),
        (pair(0.3), pair(0.9)),
    ],
    ids=["2x1", "2x2", "2x1 at 0.8", "2x2 medium"],
)
def test_alamouti(tx, rx):
    """A pair of symbols meets the same gains, as the closed form assumes, by a reset between."""
    snr_db = 3
    fader = alphamu.MimoFader(2, 1, DOPPLER, n_rx=len(rx), tx_correlation=tx, rx_correlation=rx)
    h0, h1 = fader.gains(SYMBOLS)[:, :, 0].swapaxes(0, 1)

    def slot(symbols, seed):
        fader.reset()
        w = noise(h0.size, seed).reshape(h0.shape) * 10 ** (noise_db(snr_db) / 20)
        return (fader.apply(symbols) + w) / np.sqrt(2)

    sent = qpsk(2)
    first, second = slot(sent, 1), slot(np.array([-sent[1], sent[0]]).conj(), 2).conj()
    combined = np.sum([h0.conj() * first + h1 * second, h1.conj() * first - h0 * second], axis=1)
    halved = 10 * np.log10(2)  # the two antennas share the power
    assert_lands_on(lambda db: diversity_ber(db - halved, np.kron(tx, rx)), snr_db, sent, combined)
