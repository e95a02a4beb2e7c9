# SPDX-License-Identifier: GPL-3.0-or-later
"""What the tests of the delay line share."""

import numpy as np
from gnuradio import alphamu
from hypothesis import strategies as st

from .rig import PATHS


def frozen(delays, samp_rate=1.0):
    """A channel whose gains are real, positive constants."""
    powers_db = [0] * len(delays)
    return alphamu.SelectiveFader(
        2, 1, 0, samp_rate, delays=delays, powers_db=powers_db, phase="none", window=16
    )


def impulse(n):
    return np.r_[1, np.zeros(n - 1)]


LATENCY = frozen([0]).latency()
GAIN = frozen([0]).apply(impulse(50))[LATENCY]

#: The filters of PATHS, from the best SIMD target.
FILTERS = [frozen([delay]).apply(impulse(50)) / GAIN for delay in PATHS["delays"]]

CHANGES = st.fixed_dictionaries(
    {},
    optional={
        "alpha": st.floats(0.5, 8),
        "mu": st.floats(0.3, 5),
        "doppler": st.floats(0, 0.25),
        "samp_rate": st.floats(0.5, 20),
        "r_hat": st.none() | st.floats(0.1, 10),
        "kappa": st.sampled_from([0, 0.1, 30, np.inf]),
        "freq_offset": st.floats(-0.25, 0.25) | st.floats(-1e-3, 1e-3),
        "gain_db": st.floats(-40, 10),
        "noise_db": st.none() | st.floats(-40, 0),
    },
)
