# SPDX-License-Identifier: GPL-3.0-or-later
"""Who may send and receive which samples, among radios that come and go.

Time is a count of samples, called a position, which all the radios on a timeline share. Each
receiver moves on as far as the transmitters that it hears have sent. Three rules do the rest:

- A radio joins at a position that no receiver has passed, and both its first sample sent and its
  first sample received belong there. Until then, and after it has left, it is silence.
- Nobody gets further than a window ahead of the slowest radio that is present. That bounds the
  memory, and keeps the radios close enough that a newcomer has little to wait for.
- What no transmitter holds back follows the wall clock.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from .receiver import Receiver
from .transmitter import Transmitter

#: More than srsRAN 4G buffers, so that no radio's habit of sending ahead can lock the timeline.
WINDOW = 2**22
#: Far less than srsRAN Project's buffer, and small enough to stay in the cache.
LONGEST_REPLY = 2**16
#: What is paced moves in steps of at least this long, and makes up for at most that much.
PACE_SECONDS = 2e-3
_CATCH_UP_SECONDS = 0.1


@dataclass(eq=False)
class Radio:
    """A radio's two sides, of which one may be missing, and its place on the timeline."""

    name: str
    transmitter: Transmitter | None
    receiver: Receiver | None
    #: Whether every one of its ports is connected.
    connected: bool = False
    #: The position of its first sample, or None while it is absent.
    joined_at: int | None = None
    #: How far the wall clock lets its receiver go, when it hears no transmitter.
    paced_to: float = 0.0


class Timeline:
    """Radios that links join, directly or through each other. Times are given in seconds."""

    def __init__(
        self,
        radios: Sequence[Radio],
        samp_rate: float,
        start_wait: float,
        log: Callable[[str], None],
        window: int = WINDOW,
    ) -> None:
        self.radios = radios
        #: The position that every receiver which is present has reached.
        self.position = 0
        #: Whether anything follows the wall clock, so that `tick` is needed without any message.
        self.paced = False
        self._samp_rate = samp_rate
        self._start_wait = start_wait
        self._log = log
        self._window = window
        self._limit = window
        self._newest = 0
        self._unheard_to = 0.0
        self._started = False
        self._first_seen: float | None = None
        self._now: float | None = None
        self._transmitters = [radio.transmitter for radio in radios if radio.transmitter]

    def leave(self, radio: Radio) -> None:
        """Count a radio as silence from the end of what it has sent."""
        radio.connected = False
        if radio.joined_at is None:
            return
        radio.joined_at = None
        if radio.transmitter:
            radio.transmitter.present = False
        if radio.receiver:
            radio.receiver.leave()
        self._log(f"{radio.name} left at {self.position / self._samp_rate:.3f} s")

    def tick(self, now: float) -> None:
        """Let connected radios join, and work out how far everyone may go."""
        passed = 0.0 if self._now is None else (now - self._now) * self._samp_rate
        self._now = now
        self.paced = False
        waiting = [radio for radio in self.radios if radio.connected and radio.joined_at is None]
        if self._started or self._starts(len(waiting), now):
            for radio in waiting:
                self._join(radio)

        heard, slowest = [], []
        for radio in self.radios:
            if radio.joined_at is None:
                continue
            if radio.transmitter:
                slowest.append(radio.transmitter.sent)
            if receiver := radio.receiver:
                heard.append(receiver.position)
                slowest.append(min(receiver.delivered))
                if receiver.hears_nobody():
                    step = 0.0 if radio in waiting else passed
                    radio.paced_to = self._pace(radio.paced_to, receiver.position, step)
        self.position = min(heard) if heard else self._pass_unheard(passed)
        self._limit = min([self.position, *slowest]) + self._window
        for transmitter in self._transmitters:
            transmitter.drop_before(self.position)

    def wants(self, radio: Radio, antenna: int) -> bool:
        """Return whether there is room for another message from this antenna."""
        sender = radio.transmitter
        return sender is not None and sender.present and sender.backlogs[antenna].end < self._limit

    def reply(self, radio: Radio, antenna: int) -> np.ndarray | None:
        """Return this antenna's next samples, if there are any, until they are `delivered`."""
        receiver = radio.receiver
        if receiver is None or radio.joined_at is None:
            return None
        if not receiver.replies[antenna]:
            start = receiver.position
            stop = min(self._reach(radio, receiver), self._limit, start + LONGEST_REPLY)
            if stop <= start:
                return None
            receiver.hear(stop)
            self._newest = max(self._newest, receiver.position)
        return receiver.replies[antenna][0]

    def holding_up(self, asking: Callable[[Radio, int], bool]) -> tuple[float, list[str]]:
        """Return the earliest position at which a radio has yet to send or ask, and who is there.

        ``asking`` tells whether a radio has asked for an antenna's next samples.
        """
        owed = {}
        for radio in self.radios:
            if radio.joined_at is None:
                continue
            places = []
            if radio.transmitter and radio.transmitter.sent <= self._newest:
                places.append(radio.transmitter.sent)
            if radio.receiver:
                delivered = enumerate(radio.receiver.delivered)
                places += [place for antenna, place in delivered if not asking(radio, antenna)]
            if places:
                owed[radio.name] = min(places)
        earliest = min(owed.values(), default=math.inf)
        return earliest, [name for name, place in owed.items() if place == earliest]

    def _starts(self, connected: int, now: float) -> bool:
        """Radios that come at about the same time should all begin at position 0."""
        if not connected:
            self._first_seen = None
            return False
        if self._first_seen is None:
            self._first_seen = now
        self._started = connected == len(self.radios) or now - self._first_seen >= self._start_wait
        return self._started

    def _join(self, radio: Radio) -> None:
        position = max(self._newest, radio.transmitter.end if radio.transmitter else 0)
        radio.joined_at = radio.paced_to = position
        if radio.transmitter:
            radio.transmitter.join(position)
        if radio.receiver:
            radio.receiver.join(position)
            self._newest = position
        self._log(f"{radio.name} joined at {position / self._samp_rate:.3f} s (sample {position})")

    def _pace(self, allowed: float, position: int, passed: float) -> float:
        self.paced = True
        most = position + _CATCH_UP_SECONDS * self._samp_rate + 1
        return min(max(allowed, position) + passed, most)

    def _reach(self, radio: Radio, receiver: Receiver) -> int:
        """Return the position up to which all that a receiver hears is known."""
        if sent := [source.sent for source in receiver.sources if source.present]:
            return min(sent)
        due = radio.paced_to - receiver.position >= PACE_SECONDS * self._samp_rate
        return max([int(radio.paced_to) if due else 0, *(each.end for each in receiver.sources)])

    def _pass_unheard(self, passed: float) -> int:
        """With no receiver present, what is sent goes by in real time."""
        sent = [each.sent for each in self._transmitters if each.present]
        end = min(sent) if sent else max((each.end for each in self._transmitters), default=0)
        if end > self._newest:
            self._unheard_to = self._pace(self._unheard_to, self._newest, passed)
            self._newest = min(int(self._unheard_to), end)
        return self._newest
