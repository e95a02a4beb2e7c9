# SPDX-License-Identifier: GPL-3.0-or-later
"""Mock radios on a testbed without sockets or a clock, and the same scenario computed offline."""

import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from gnuradio.alphamu.emulator import control, status, testbed
from gnuradio.alphamu.emulator.scenario import scenario_of

WIRE = {"kappa": "inf", "phase": "none"}
"""A link whose gain is exactly 1."""


def scenario(radios, links, samp_rate=1e5, folder=Path(), **top):
    """Each radio is (antennas that send, antennas that receive), and perhaps a table of noise."""
    ports = iter(range(10_000, 20_000))
    tables = {}
    for name, (tx, rx, *noise) in radios.items():
        sides = {"tx": [next(ports) for _ in range(tx)], "rx": [next(ports) for _ in range(rx)]}
        tables[name] = {side: each for side, each in sides.items() if each} | dict(*noise)
    return scenario_of({"samp_rate": samp_rate, "radios": tables, "links": links} | top, folder)


def signal(seed, *shape):
    return np.random.default_rng(seed).standard_normal((*shape, 2), "f4").view("c8")[..., 0]


def offline(scene, radio, sent, length):
    """What a radio hears, from the faders alone. ``sent`` has each transmitter's whole signal."""

    def through(fader, x, kind, name):
        pieces, start = [], 0
        for event in sorted(scene.events, key=lambda event: event.position):
            if (event.kind, event.name) == (kind, name) and event.position < length:
                pieces.append(fader.apply(x[..., start : event.position]))
                fader.update(**event.changes)
                start = event.position
        return np.concatenate([*pieces, fader.apply(x[..., start:length])], axis=-1)

    total = np.zeros((len(scene.radios[radio].rx), length), np.complex64)
    for way in scene.ways_to(radio):
        total += through(scene.fader(way.link, way.source), sent[way.source], "link", way.link)
    noises = zip(scene.noise_faders(radio), total, strict=True)
    return np.array([through(fader, row, "radio", radio) for fader, row in noises])


@dataclass
class Life:
    """What one run of a radio's program sent and heard, as a list of messages for each antenna."""

    start: int
    sent: list
    heard: list


class Rig:
    """Plays the part of the sockets, one message at a time."""

    def __init__(self, scene, **options):
        self.scene = scene
        self.log = []
        self.bed = testbed.Testbed(scene, self.log.append, **options)
        self.lives = {name: [] for name in scene.radios}
        self.asking = set()
        self.watch = status.Watch(self.bed, lambda r, a: (r.name, a) in self.asking, lambda r: None)
        self.now = 0.0
        self._running = set()

    def wait(self, seconds=0.0):
        self.now += seconds
        for timeline in self.bed.timelines:
            timeline.tick(self.now)
        for name, radio in self.bed.radios.items():
            if radio.joined_at is not None and name not in self._running:
                self._running.add(name)
                sides = self.scene.radios[name].tx, self.scene.radios[name].rx
                self.lives[name].append(Life(radio.joined_at, *([[] for _ in s] for s in sides)))

    def start(self, *names):
        for name in names:
            self.bed.radios[name].connected = True
        self.wait()

    def kill(self, name):
        self.bed.timeline_of[name].leave(self.bed.radios[name])
        self._running.discard(name)
        self.wait()

    def send(self, name, samples, antenna=0):
        """Send one message if it is asked for, and return whether it was."""
        radio = self.bed.radios[name]
        if not self.bed.timeline_of[name].wants(radio, antenna):
            return False
        samples = np.asarray(samples, np.complex64)
        radio.transmitter.take(antenna, samples.tobytes())
        self.lives[name][-1].sent[antenna].append(samples)
        self.wait()
        return True

    def read(self, name, antenna=0):
        """Ask for one message, and return how many samples came."""
        radio = self.bed.radios[name]
        samples = self.bed.timeline_of[name].reply(radio, antenna)
        if samples is None:
            self.asking.add((name, antenna))
            return 0
        self.asking.discard((name, antenna))
        radio.receiver.deliver(antenna)
        self.lives[name][-1].heard[antenna].append(samples.copy())
        self.wait()
        return len(samples)

    def read_all(self, name):
        """Read until nothing more comes, and return all that this life has heard."""
        antennas = range(len(self.scene.radios[name].rx))
        while sum(self.read(name, antenna) for antenna in antennas):
            pass
        return np.array([joined(each) for each in self.lives[name][-1].heard])

    def control(self, **message):
        return json.loads(control.answer(json.dumps(message).encode(), self.bed, self.watch))

    def status(self):
        self.watch.refresh(self.now)
        return self.control()

    def sent(self, name, length):
        """A radio's signal on the timeline, with silence where it was absent."""
        whole = np.zeros((len(self.scene.radios[name].tx), length), np.complex64)
        for life in self.lives[name]:
            for row, messages in zip(whole, life.sent, strict=True):
                samples = joined(messages)[: max(length - life.start, 0)]
                row[life.start : life.start + len(samples)] = samples
        return whole


def joined(messages):
    return np.concatenate([np.zeros(0, np.complex64), *messages])
