# SPDX-License-Identifier: GPL-3.0-or-later
"""The fading engine in plain NumPy and SciPy, for reading and for checking the C++ one.

The signatures and the statistics are the same as those of the C++ classes. The random
numbers are NumPy's, so a seed gives other samples. The stages, in order, are in
``_gaussians``, ``_maps``, ``_ranks``, ``_mixture``, ``_clock``, ``_phase``, ``_process``,
``_stream`` and ``_noise``. Their times are in grid points, eight to a Doppler period.
"""

from ._blocks import fading_channel_cc, fading_source_c, fading_source_f
from ._fader import Fader
from ._ranks import rank_match

__all__ = ["Fader", "fading_channel_cc", "fading_source_c", "fading_source_f", "rank_match"]
