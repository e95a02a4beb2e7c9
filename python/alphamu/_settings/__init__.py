# SPDX-License-Identifier: GPL-3.0-or-later
"""The description of a channel, and the forms in which it is stored."""

from .channel import ChannelSettings, flag
from .keys import CHANNEL_KEYS, KEYS

__all__ = ["CHANNEL_KEYS", "KEYS", "ChannelSettings", "flag"]
