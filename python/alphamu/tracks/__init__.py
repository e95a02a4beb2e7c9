# SPDX-License-Identifier: GPL-3.0-or-later
"""Tracks, which are tables of how a channel changes in time, and ready-made ones.

Give a `Track`, or the name of its file, to any channel as ``track=``. The functions here make
the tracks of a train, a satellite, a drifting clock and 3GPP's moving paths.
"""

from ._presets import birth_death, clock_offset, high_speed_train, moving_delay, satellite_pass
from ._track import Track
from ._track import _table_of as _table_of
from ._track import _track_of as _track_of

__all__ = [
    "Track",
    "birth_death",
    "clock_offset",
    "high_speed_train",
    "moving_delay",
    "satellite_pass",
]
