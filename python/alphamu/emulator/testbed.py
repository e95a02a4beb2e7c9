# SPDX-License-Identifier: GPL-3.0-or-later
"""A scenario at work: its radios on their timelines, and the changes that are made to them."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from .direction import Background, Direction
from .events import Event
from .levels import Estimate
from .links import Way
from .noise import Noise, mean_power
from .receiver import Receiver
from .scenario import Scenario
from .timeline import WINDOW, Radio, Timeline
from .transmitter import Transmitter

#: What an event changes: a link's direction, or else the noise, and the receiver that runs it.
Target = tuple[Direction | None, Receiver]


class Testbed:
    """Builds a scenario's faders and radios. ``log`` is given a sentence for each change."""

    __test__ = False  # pytest would take the name for a test's

    def __init__(
        self,
        scenario: Scenario,
        log: Callable[[str], None],
        background: Background = lambda job: None,
        window: int = WINDOW,
    ) -> None:
        self.scenario = scenario
        self.log = log
        self.radios = {
            name: Radio(name, Transmitter(len(r.tx), scenario.samp_rate) if r.tx else None, None)
            for name, r in scenario.radios.items()
        }
        #: For each link, each of its directions and the receiver at its end.
        self.links: dict[str, list[tuple[Direction, Receiver]]] = {n: [] for n in scenario.links}
        for name, radio in self.radios.items():
            if scenario.radios[name].rx:
                radio.receiver = self._receiver(name, background)
        self.timelines = [
            Timeline(group, scenario.samp_rate, scenario.start_wait, log, window)
            for group in self._groups()
        ]
        self.timeline_of = {r.name: each for each in self.timelines for r in each.radios}
        for event in scenario.events:
            for k, target in enumerate(self._targets(event)):
                self._plan(event, event.position or 0, target, tell=k == 0)

    def change(self, event: Event) -> int:
        """Carry out an event, at once if it has no position, and return its position.

        Both directions of a link change at the same sample, which neither has made yet.
        """
        self.catch_up()
        targets = sorted(self._targets(event), key=lambda target: -target[1].position)
        earliest = targets[0][1].position
        position = earliest if event.position is None else event.position
        if position < earliest:
            raise ValueError(
                f"at = {position / self.scenario.samp_rate:g} has passed, since the time is "
                f"{earliest / self.scenario.samp_rate:.3f} s; leave it out to change at once"
            )
        first = 1 if position == earliest else 0
        if first:  # not through the agenda, so that a refusal reaches the caller
            self._act(event, position, targets[0], tell=True)
        for k in range(first, len(targets)):
            self._plan(event, position, targets[k], tell=k == 0)
        self.catch_up()
        return position

    def catch_up(self) -> None:
        """Carry out the events that are due, also for the receivers that are absent."""
        for name, radio in self.radios.items():
            if radio.receiver:
                radio.receiver.pass_to(self.timeline_of[name].position)

    def _receiver(self, name: str, background: Background) -> Receiver:
        def settled(level_db: float) -> None:
            self.log(f"the noise at {name} is {level_db:+.1f} dB, as its snr_db asks")

        noise = Noise(self.scenario.noise_faders(name), settled)
        noise.change(self.scenario.radios[name].noise)
        ways = self.scenario.ways_to(name)
        directions = []
        for way in ways:
            source = self.radios[way.source].transmitter
            assert source is not None
            directions.append(Direction(way.fader(), source, background))
        receiver = Receiver(len(self.scenario.radios[name].rx), directions, noise)
        for way, direction in zip(ways, directions, strict=True):
            self.links[way.link].append((direction, receiver))
            direction.source.listeners.append(_listener(way, direction, receiver))
        return receiver

    def _groups(self) -> Iterator[list[Radio]]:
        """Yield the sets of radios that links join. One set never waits for another."""
        group_of = {name: {name} for name in self.radios}
        for ways in self.scenario.links.values():
            joined = group_of[ways[0].source] | group_of[ways[0].target]
            group_of.update(dict.fromkeys(joined, joined))
        for names in dict.fromkeys(map(frozenset, group_of.values())):
            yield [radio for name, radio in self.radios.items() if name in names]

    def _targets(self, event: Event) -> list[Target]:
        if event.kind == "link":
            return list(self.links[event.name])
        receiver = self.radios[event.name].receiver
        assert receiver is not None
        return [(None, receiver)]

    def _plan(self, event: Event, position: int, target: Target, *, tell: bool) -> None:
        def act() -> None:
            try:
                self._act(event, position, target, tell=tell)
            except (ValueError, TypeError) as error:  # it does not go with a later control message
                self.log(f"the event for {event.name} was left out: {error}")

        direction, receiver = target
        receiver.plan(position, act)
        if direction:
            direction.expect(position, event.changes)

    def _act(self, event: Event, position: int, target: Target, *, tell: bool) -> None:
        direction, receiver = target
        if direction:
            direction.change(position, event.changes)
        else:
            receiver.noise.change(event.changes)
        if tell:
            self.log(f"{event.name} changed at {position / self.scenario.samp_rate:.3f} s: {event}")


def _listener(way: Way, direction: Direction, receiver: Receiver) -> Callable[[Estimate], None]:
    """Return what passes a transmitter's power on to the noise at the other end of a link."""
    power_of = mean_power(direction.fader, transposed=way.transposed)

    def listen(estimate: Estimate) -> None:
        power = power_of(estimate.covariance)
        receiver.plan(estimate.at, lambda: receiver.noise.learn(way, power, estimate.final))

    return listen
