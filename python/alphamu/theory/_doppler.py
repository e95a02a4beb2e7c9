# SPDX-License-Identifier: GPL-3.0-or-later
"""The Doppler spectra of the Gaussian processes under the model.

These describe the complex gain itself only for Rayleigh fading, (alpha, mu) = (2, 1).
"""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..parameters import check_choice
from ._arrays import Array, positive, real, result

_RMS_OVER_DOPPLER = {"jakes": math.sqrt(1 / 2), "flat": math.sqrt(1 / 3), "gaussian": 1 / 2}


def rms_doppler(doppler: ArrayLike = 1.0, spectrum: str = "jakes") -> Array:
    """RMS Doppler spread: ``doppler`` over sqrt(2) (jakes), sqrt(3) (flat) or 2 (gaussian)."""
    ratio = _RMS_OVER_DOPPLER[check_choice("spectrum", spectrum)]
    return result(ratio * positive("doppler", doppler, or_zero=True))


def gaussian_acf(tau: ArrayLike, doppler: ArrayLike = 1.0, spectrum: str = "jakes") -> Array:
    """Correlation coefficient of each Gaussian process at lag ``tau``.

    With x = 2 pi doppler tau it is J0(x) (jakes), sin(x)/x (flat) or exp(-x^2/8) (gaussian).
    Its square is the correlation coefficient of R^alpha, eq. (8).
    """
    check_choice("spectrum", spectrum)
    periods = real("tau", tau, -1e100, 1e100) * positive("doppler", doppler, or_zero=True)
    if spectrum == "jakes":
        return result(special.j0(2 * np.pi * periods))
    if spectrum == "flat":
        return result(np.sinc(2 * periods))
    return result(np.exp(-((np.pi * periods) ** 2) / 2))


def doppler_spectrum(f: ArrayLike, doppler: ArrayLike = 1.0, spectrum: str = "jakes") -> Array:
    """Power spectral density of each Gaussian process at frequency ``f``, with unit area."""
    check_choice("spectrum", spectrum)
    width = positive("doppler", doppler)
    x = np.minimum(np.abs(real("f", f)) / width, 1e3)
    if spectrum == "gaussian":
        return result(np.exp(-2 * x**2) * math.sqrt(2 / math.pi) / width)
    inside = x < 1
    density = 0.5 if spectrum == "flat" else 1 / (np.pi * np.sqrt(np.where(inside, 1 - x**2, 1)))
    return result(np.where(inside, density, 0.0) / width)


def log_power_correlation(tau: ArrayLike, doppler: ArrayLike, spectrum: str) -> Array:
    """Log of delta, the square of `gaussian_acf`, kept accurate as delta nears 1."""
    correlation = gaussian_acf(tau, doppler, spectrum)
    angle = 2 * np.pi * rms_doppler(doppler, spectrum) * real("tau", tau)
    with np.errstate(divide="ignore"):
        return np.where(np.abs(angle) < 2e-4, -(angle**2), 2 * np.log(np.abs(correlation)))
