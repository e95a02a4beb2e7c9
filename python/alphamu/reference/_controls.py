# SPDX-License-Identifier: GPL-3.0-or-later
"""What the fader and the blocks have in common: a stream behind a lock."""

from __future__ import annotations

import secrets
import threading
from typing import Any

from ..parameters import PARAMETERS, checked
from ..tracks import _table_of, _track_of
from ._grid import Array, Settings
from ._noise import add_noise
from ._stream import Stream
from ._track import check_track


def _checked(values: dict[str, Any]) -> Settings:
    """Return checked settings, in which the track is a `Track` or None."""
    settings = checked(values)
    settings["track"] = _track_of(_table_of(values["track"]))
    if settings["track"]:
        check_track(settings["track"], settings["samp_rate"])
    return settings


class Controls:
    """Owns a stream. Any thread may call any method; a bad value changes nothing."""

    def _begin(self, arguments: dict[str, Any]) -> None:
        settings = _checked(arguments)
        if settings.get("follow_time"):
            raise ValueError("follow_time needs the C++ block: the NumPy one reads no tags")
        if settings["seed"] is None:
            settings["seed"] = secrets.randbits(64)
        self._stream = Stream(settings)
        self._lock = threading.Lock()
        super().__init__()

    def _change(self, changes: dict[str, Any]) -> None:
        with self._lock:
            settings = _checked(self._stream.settings | changes)
            if self._stream.position == 0:  # no gain has been given out, so none can jump
                self._stream = Stream(settings)
            else:
                self._stream.change(settings, new_track="track" in changes)

    def _take(self, n: int) -> Array:
        with self._lock:
            return self._stream.take(n)

    def _fade(self, x: Array) -> tuple[Array, Array]:
        """Return the channel's output and its gains."""
        with self._lock:
            settings, first = self._stream.settings, self._stream.position
            gains = self._stream.take(len(x))
        return add_noise(x * gains, settings["noise_db"], settings["seed"], first), gains

    def __repr__(self) -> str:
        shown = (
            f"{name}={value!r}"
            for name, value in self._stream.settings.items()
            if value != PARAMETERS[name].default
        )
        return f"reference.{type(self).__name__}({', '.join(shown)})"
