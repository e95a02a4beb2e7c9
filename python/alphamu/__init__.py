# SPDX-License-Identifier: GPL-3.0-or-later
"""Alpha-mu fading channels for GNU Radio."""
