# SPDX-License-Identifier: GPL-3.0-or-later
"""Signal processing outside a flowgraph: audio, latency and the signal-to-noise ratio."""
