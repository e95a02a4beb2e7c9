# SPDX-License-Identifier: GPL-3.0-or-later
"""Watching a testbed: its status as JSON's types, and a log line for what changes in it."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

from .testbed import Testbed
from .timeline import Radio, Timeline

#: A radio that has owed the same sample for this long is being waited for.
_PATIENCE_SECONDS = 1.0
_SHOWN = ("alpha", "mu", "kappa", "doppler", "gain_db")


def _plain(value: Any) -> Any:
    """JSON has no infinity."""
    if isinstance(value, list):
        return [_plain(each) for each in value]
    return "inf" if value == math.inf else value


class Watch:
    """Follows a testbed through calls of `refresh`, which should come about twice a second.

    ``asking`` tells whether a radio has asked for an antenna's next samples, and ``trouble`` what
    keeps a radio from being connected, if more than its absence does.
    """

    def __init__(
        self,
        testbed: Testbed,
        asking: Callable[[Radio, int], bool],
        trouble: Callable[[Radio], str | None],
    ) -> None:
        self._testbed = testbed
        self._asking = asking
        self._trouble = trouble
        self._speed: float | None = None
        self._waiting_for: list[str] = []
        self._last: tuple[float, list[int]] | None = None
        self._owed: dict[Timeline, tuple[float, float]] = {}
        self._troubles: dict[str, str | None] = {}
        self._told: set[tuple[str, str]] = set()

    def refresh(self, now: float) -> None:
        """Measure the levels and the speed since the last call, and log what has changed."""
        testbed = self._testbed
        testbed.catch_up()
        positions = [timeline.position for timeline in testbed.timelines]
        if self._last and now > self._last[0]:
            then, before = self._last
            steps = [
                position - earlier
                for timeline, position, earlier in zip(
                    testbed.timelines, positions, before, strict=True
                )
                if any(radio.joined_at is not None for radio in timeline.radios)
            ]
            self._speed = min(steps) / testbed.scenario.samp_rate / (now - then) if steps else None
        self._last = now, positions
        self._find_slow(now)
        for radio in testbed.radios.values():
            self._check(radio)

    def status(self) -> dict[str, Any]:
        """Return the answer to a request for the status."""
        testbed = self._testbed
        position = max(timeline.position for timeline in testbed.timelines)
        return {
            "time": position / testbed.scenario.samp_rate,
            "speed": self._speed,
            "waiting_for": self._waiting_for,
            "radios": {name: self._radio(radio) for name, radio in testbed.radios.items()},
            "links": {name: self._link(name) for name in testbed.links},
        }

    def _find_slow(self, now: float) -> None:
        slow: list[str] = []
        for timeline in self._testbed.timelines:
            position, names = timeline.holding_up(self._asking)
            if self._owed.get(timeline, (None,))[0] != position:
                self._owed[timeline] = position, now
            if now - self._owed[timeline][1] >= _PATIENCE_SECONDS:
                slow += names
        self._tell_new("waiting for {}, which is connected but idle", slow, self._waiting_for)
        self._tell_new("no longer waiting for {}", self._waiting_for, slow)
        self._waiting_for = slow

    def _tell_new(self, sentence: str, names: Sequence[str], known: Sequence[str]) -> None:
        for name in names:
            if name not in known:
                self._testbed.log(sentence.format(name))

    def _check(self, radio: Radio) -> None:
        for side in (radio.transmitter, radio.receiver):
            if side:
                side.meter.refresh()
        # A radio opens its ports one after another, so only a trouble that lasts is news.
        trouble = self._trouble(radio)
        if trouble and trouble == self._troubles.get(radio.name):
            self._tell_once(radio, f"counts as absent, because {trouble}")
        self._troubles[radio.name] = trouble
        if radio.transmitter and radio.transmitter.spoiled:
            self._tell_once(radio, "has sent samples that are NaN or infinite; they count as 0")
        if radio.receiver and radio.receiver.clipped:
            self._tell_once(
                radio,
                "receives I or Q values beyond 1. srsRAN 4G takes them, but a radio that clips "
                "there needs a lower gain_db on its links",
            )

    def _tell_once(self, radio: Radio, words: str) -> None:
        if (radio.name, words) not in self._told:
            self._told.add((radio.name, words))
            self._testbed.log(f"{radio.name} {words}")

    def _radio(self, radio: Radio) -> dict[str, Any]:
        present = radio.joined_at is not None
        sender, receiver = radio.transmitter, radio.receiver
        rx_db = receiver.meter.level_db if receiver and present else None
        noise_db = receiver.noise.level_db if receiver else None
        return {
            "present": present,
            "connected": radio.connected,
            "trouble": self._trouble(radio),
            "joined_at": radio.joined_at,
            "tx_db": sender.meter.level_db if sender and present else None,
            "rx_db": rx_db,
            "noise_db": noise_db,
            "snr_db": None if rx_db is None or noise_db is None else rx_db - noise_db,
            "clipped": receiver.clipped / receiver.values if receiver and receiver.values else None,
        }

    def _link(self, name: str) -> dict[str, Any]:
        ways = self._testbed.scenario.links[name]
        direction, _ = max(self._testbed.links[name], key=lambda each: each[1].position)
        fader = direction.fader
        ends = {"from": ways[0].source, "to": ways[0].target, "both_ways": len(ways) == 2}
        values = {each: _plain(getattr(fader, each)()) for each in _SHOWN}
        return ends | {"latency": fader.latency()} | values
