# SPDX-License-Identifier: GPL-3.0-or-later
"""Fading made the plain way, all at once, to test the analysis without the engine."""

import numpy as np
from scipy import fft, special

SPECTRUM_CDF = {
    "jakes": lambda x: np.arcsin(np.clip(x, -1, 1)) / np.pi,
    "flat": lambda x: np.clip(x, -1, 1) / 2,
    "gaussian": lambda x: special.ndtr(2 * x),
}


def gaussians(rng, size, doppler, spectrum="jakes"):
    """A circular complex Gaussian process of unit power; doppler is in cycles per sample."""
    reach = int(size * min(3 * doppler, 0.49))
    bins = np.arange(-reach, reach + 1)
    power = np.diff(SPECTRUM_CDF[spectrum](np.append(bins - 0.5, reach + 0.5) / size / doppler))
    lines = np.zeros(size, dtype=np.complex64)
    lines[bins] = np.sqrt(power / 2) * rng.standard_normal(2 * len(bins)).view(complex)
    return fft.ifft(lines, norm="forward")


def reference_process(rng, size, doppler, mu_ref, spectrum="jakes"):
    """A Gamma(mu_ref) process: the sum of 2 mu_ref squared Gaussians."""
    total = np.zeros(size)
    for left in range(round(2 * mu_ref), 0, -2):
        pair = gaussians(rng, size, doppler, spectrum)
        total += pair.real**2 + (pair.imag**2 if left > 1 else 0)
    return total


def envelope_of(z, alpha, mu):
    """The envelope of unit mean power for Gamma(mu) values."""
    return z ** (1 / alpha) * np.exp((special.gammaln(mu) - special.gammaln(mu + 2 / alpha)) / 2)


def inverted(x, mu_ref, mu):
    """Eq. (24), through a fine table."""
    if mu_ref == mu:
        return x
    shares = special.expit(np.linspace(-25, 25, 4000))
    nodes = [np.log(special.gammaincinv(shape, shares)) for shape in (mu_ref, mu)]
    return np.exp(np.interp(np.log(x + 1e-300), *nodes))


def rm2_envelope(seed, size, doppler, alpha, mu, spectrum="jakes"):
    """RM², on the lower reference process for the share p of every 64 periods."""
    rng = np.random.default_rng(seed)
    lower = np.floor(2 * mu) / 2
    p = 2 * lower * (lower + 0.5 - mu) / mu

    def mapped(mu_ref):
        return inverted(reference_process(rng, size, doppler, mu_ref, spectrum), mu_ref, mu)

    if p in (0, 1):
        return envelope_of(mapped(lower if p else lower + 0.5), alpha, mu)
    first, second = mapped(lower), mapped(lower + 0.5)
    # Switch only where the two meet: a jump would show in the autocorrelation.
    meets = np.diff(first < second, prepend=False)
    last_met = np.maximum.accumulate(np.where(meets, np.arange(size), 0))
    return envelope_of(np.where(last_met * doppler / 64 % 1 < p, first, second), alpha, mu)


def with_phase(envelope, seed, doppler, spectrum="jakes"):
    pair = gaussians(np.random.default_rng([seed, 1]), len(envelope), doppler, spectrum)
    return (envelope * (pair / np.abs(pair))).astype(np.complex64)
