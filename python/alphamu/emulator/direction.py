# SPDX-License-Identifier: GPL-3.0-or-later
"""One direction of a link: a fader between a transmitter and a receiver."""

from __future__ import annotations

import math
from bisect import insort
from collections.abc import Callable, Mapping
from contextlib import suppress
from operator import itemgetter
from typing import Any

import numpy as np

from .backlog import read_all
from .transmitter import Transmitter

#: Runs a job some time, on another thread if it has one. The samples do not depend on the job.
Background = Callable[[Callable[[], None]], None]

#: A new value of these needs tables that take milliseconds to build.
_SLOW_TO_CHANGE = frozenset({"mu", "kappa"})
#: More than the filters that make fractional delays reach beyond the latency.
_FILTER_MARGIN = 64


class Direction:
    """Runs a fader at its receiver's position, and skips what is silent or not listened to."""

    def __init__(self, fader: Any, source: Transmitter, background: Background) -> None:
        self.fader = fader
        self.source = source
        self._background = background
        self._position = 0
        self._signal_end = -math.inf
        self._echoes = self._longest_echo()
        self._slow_changes: list[tuple[int, Mapping[str, Any]]] = []

    def expect(self, position: int, changes: Mapping[str, Any]) -> None:
        """Announce a call of `change`, so that what it needs can be built before it is due."""
        if _SLOW_TO_CHANGE & changes.keys():
            insort(self._slow_changes, (position, changes), key=itemgetter(0))
            if self._slow_changes[0][1] is changes:
                self._prepare()

    def change(self, position: int, changes: Mapping[str, Any]) -> None:
        """Change parameters from the sample at ``position`` on."""
        self._skip_to(position)
        try:
            self.fader.update(**changes)
        finally:
            if _SLOW_TO_CHANGE & changes.keys():
                self._slow_changes = [each for each in self._slow_changes if each[1] is not changes]
                self._prepare()
        if "track" in changes:
            self._echoes = self._longest_echo()

    def output(self, start: int, stop: int) -> np.ndarray | None:
        """Return what arrives from ``start`` up to ``stop``, or None if that is silence."""
        samples = read_all(self.source.backlogs, start, stop)
        if samples is not None:
            self._signal_end = stop
        elif start < self._signal_end + self._echoes:
            samples = np.zeros((len(self.source.backlogs), stop - start), np.complex64)
        else:
            return None
        self._skip_to(start)
        self._position = stop
        output: np.ndarray = self.fader.apply(samples)
        return output

    def _skip_to(self, position: int) -> None:
        if position > self._position:
            self.fader.skip(position - self._position)
            self._position = position

    def _longest_echo(self) -> float:
        """Return for how many samples the output can go on after the input has ended."""
        if not self.fader.latency():
            return 0
        seconds = max(self.fader.delays(), default=0.0)
        track = self.fader.track()
        if track is not None and track.delay is not None:
            seconds += max(float(track.delay.max()), 0.0)
        return float(seconds * self.fader.samp_rate() + 2 * self.fader.latency() + _FILTER_MARGIN)

    def _prepare(self) -> None:
        if not self._slow_changes:
            return
        position, changes = self._slow_changes[0]

        def prepare() -> None:
            ahead = position - self.fader.position()
            with suppress(ValueError, TypeError):  # the change itself will report it
                if ahead > 0:
                    self.fader._prepare(ahead, **changes)

        self._background(prepare)
