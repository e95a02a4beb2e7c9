# SPDX-License-Identifier: GPL-3.0-or-later
"""The generator of the GRC block descriptions in this folder."""
