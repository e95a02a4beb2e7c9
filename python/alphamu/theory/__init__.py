# SPDX-License-Identifier: GPL-3.0-or-later
"""Statistics of alpha-mu fading in closed form, for the classical model and for RM².

Equation numbers are those of Nunes and Santos Filho, "Design and Analysis of an Efficient
Simulation Scheme for alpha-mu Fading Channels". Throughout, z = mu (1 + kappa) (r / r_hat)^alpha,
which is Gamma(mu, 1) distributed at kappa = 0, and P is the regularised lower incomplete gamma
function.

Numeric arguments broadcast against each other. These mean the same everywhere:

``r_hat``
    The alpha-root mean value of the envelope. ``None`` gives unit mean power.
``doppler``
    Maximum Doppler shift. In hertz, it makes rates per second and times seconds.
``model``
    ``"classical"``, or ``"rm2"`` for what the methods ``rank`` and ``inverse`` produce.
``spectrum``
    ``"jakes"``, ``"flat"`` or ``"gaussian"``, as for the generators.
``mu_ref``
    With ``"rm2"``, the statistic of a stream that keeps this one half-integer reference process,
    as one seed does under ``mixture="once"``.
``kappa``
    Line-of-sight over scattered power, 0 to 1000, or ``inf`` for a constant envelope. `acf`,
    `bivariate_pdf`, `h` and `h_prime` have no form for it, and refuse any value but 0.
``los_doppler``
    The line of sight's shift as a fraction of ``doppler``. Only `lcr` and `afd` take it.
``shadow_db``
    The standard deviation of log-normal shadowing, 0 to 20 dB, whose median is 0 dB. `cdf`, `ppf`,
    `outage` and `ber` take it. ``r_hat`` and ``snr_db`` then describe the channel at that median.
"""

from ._correlation import acf, bivariate_pdf
from ._crossings import afd, joint_pdf, lcr
from ._distribution import cdf, pdf, ppf, sf
from ._doppler import doppler_spectrum, gaussian_acf, rms_doppler
from ._link import ber, outage
from ._mixture import h, h_prime, mixture_probability, mixture_references
from ._moments import alpha_for, moment, nakagami_m, unit_power_r_hat

__all__ = [
    "acf",
    "afd",
    "alpha_for",
    "ber",
    "bivariate_pdf",
    "cdf",
    "doppler_spectrum",
    "gaussian_acf",
    "h",
    "h_prime",
    "joint_pdf",
    "lcr",
    "mixture_probability",
    "mixture_references",
    "moment",
    "nakagami_m",
    "outage",
    "pdf",
    "ppf",
    "rms_doppler",
    "sf",
    "unit_power_r_hat",
]
