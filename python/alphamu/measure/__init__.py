# SPDX-License-Identifier: GPL-3.0-or-later
"""The statistics of `theory`, estimated from samples in bounded memory.

Each class takes a record through ``update(samples)``, in one piece or in many, and can be read
at any time::

    levels = measure.Levels([0.1, 1.0], samp_rate=1e4)
    for chunk in chunks:
        levels.update(chunk)
    rate = levels.lcr()  # rate.value, rate.low, rate.high, rate.reliable

Samples are envelopes or complex gains. Intervals come from the scatter between 16 to 32
consecutive stretches of the record, so they allow for correlated samples. Every class takes:

``confidence``
    The intervals' coverage, 0.95 by default.
``memory``
    The shortest stretch, in samples. Give it if you know of a slow effect that a short record
    would hide, such as the generator's rank blocks.
"""

from ._autocorrelation import Autocorrelation
from ._batches import Estimate
from ._densities import BivariateDensity, JointDensity
from ._levels import RESOLVED_SAMPLES, Levels
from ._link import Link
from ._moments import Moments
from ._spectrum import Spectrum

__all__ = [
    "RESOLVED_SAMPLES",
    "Autocorrelation",
    "BivariateDensity",
    "Estimate",
    "JointDensity",
    "Levels",
    "Link",
    "Moments",
    "Spectrum",
]
