# SPDX-License-Identifier: GPL-3.0-or-later
"""The description of a channel, and the forms in which it is stored."""
