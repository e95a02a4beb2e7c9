# SPDX-License-Identifier: GPL-3.0-or-later
"""The receiving side of a radio: the sum of its links, and its noise."""

from __future__ import annotations

import heapq
import itertools
from collections import deque
from collections.abc import Callable, Sequence

import numpy as np

from .direction import Direction
from .levels import Meter, count_clipped, energy_of
from .noise import Noise


class Receiver:
    """Makes the samples that a radio hears, and holds them until each antenna has asked."""

    def __init__(self, antennas: int, directions: Sequence[Direction], noise: Noise) -> None:
        self.directions = directions
        self.sources = [direction.source for direction in directions]
        self.noise = noise
        #: The position up to which its samples have been made.
        self.position = 0
        #: For each antenna, the samples that have been made but not sent.
        self.replies: list[deque[np.ndarray]] = [deque() for _ in range(antennas)]
        #: For each antenna, the position up to which they have been sent.
        self.delivered = [0] * antennas
        #: The level of the links' sum, without the noise.
        self.meter = Meter()
        #: The number of I and Q values that were made, and of those that lay outside -1 to 1.
        self.values = 0
        self.clipped = 0
        self._agenda: list[tuple[int, int, Callable[[], None]]] = []
        self._order = itertools.count()

    def plan(self, position: int, action: Callable[[], None]) -> None:
        """Call ``action`` just before the sample at ``position`` is made or passed over."""
        heapq.heappush(self._agenda, (position, next(self._order), action))

    def pass_to(self, position: int) -> None:
        """Move on to ``position`` without hearing anything, and do what is due by then."""
        self.position = max(self.position, position)
        while self._agenda and self._agenda[0][0] <= self.position:
            heapq.heappop(self._agenda)[2]()

    def join(self, position: int) -> None:
        """Let the next sample of every antenna be the one at ``position``."""
        self.pass_to(position)
        self.delivered = [position] * len(self.delivered)

    def leave(self) -> None:
        """Drop what the radio did not fetch."""
        for replies in self.replies:
            replies.clear()

    def hears_nobody(self) -> bool:
        """Return whether none of the transmitters that it has a link from is present."""
        return not any(source.present for source in self.sources)

    def hear(self, stop: int) -> None:
        """Add a reply for each antenna. It ends at ``stop``, or before if a change is due."""
        start = self.position
        if self._agenda:
            self.pass_to(start)
            stop = min(stop, self._agenda[0][0]) if self._agenda else stop
        total = None
        for direction in self.directions:
            part = direction.output(start, stop)
            if total is None:
                total = part
            elif part is not None:
                floats = total.view(np.float32)  # NumPy adds these faster than complex numbers
                floats += part.view(np.float32)
        if total is None:
            total = np.zeros((len(self.replies), stop - start), np.complex64)
        self.meter.add(energy_of(total), total.size)
        for replies, row in zip(self.replies, self.noise.added(total, start), strict=True):
            self.clipped += count_clipped(row)
            replies.append(row)
        self.values += 2 * total.size
        self.position = stop

    def deliver(self, antenna: int) -> None:
        """Note that this antenna's oldest reply has been sent."""
        self.delivered[antenna] += len(self.replies[antenna].popleft())
