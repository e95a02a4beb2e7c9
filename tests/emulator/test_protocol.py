# SPDX-License-Identifier: GPL-3.0-or-later
"""Mock radios on threads and loopback sockets, under schedules of sizes, delays and restarts.

The base station sends its own count of samples. Each handset sends back what it hears, one on I
and one on Q, so the base station must hear exactly its count, or silence. No radio is told when
another has joined or left.
"""

import itertools
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from .processes import PATIENCE, WIRE, Radio, emulating, free_addresses, write_scenario

AXES = {"ue1": 1, "ue2": 1j}
WRAP = 2**20
"""The count goes from 1 to this, which float32 holds exactly, and begins again."""

sizes = st.sampled_from([0, 1, 1023, 11_520, 70_000]) | st.integers(0, 5000)
delays = st.sampled_from([0, 0, 0, 0.001, 0.02])
#: A life is the time that passes before it, its messages, and whether it ends inside a request.
lives = st.tuples(delays, st.lists(st.tuples(sizes, delays), max_size=6), st.booleans())
schedules = st.fixed_dictionaries({name: st.lists(lives, max_size=3) for name in ("enb", *AXES)})


@pytest.fixture(scope="module")
def ports(tmp_path_factory):
    *free, address = free_addresses(7)
    ports = {name: {"tx": [free.pop()], "rx": [free.pop()]} for name in ("enb", *AXES)}
    links = "".join(f'[links.{name}]\nbetween = ["enb", "{name}"]\n{WIRE}\n' for name in AXES)
    file = write_scenario(tmp_path_factory.mktemp("air"), ports, links, address, start_wait=0)
    with emulating(file, address):
        yield ports


class Play:
    """Runs each radio's lives, and then one more, until both handsets are heard at once."""

    def __init__(self, ports, late=0):
        self.ports, self.late = ports, late
        self.over = threading.Event()
        self.in_last_life = set()

    def run(self, schedule):
        with ThreadPoolExecutor(len(schedule)) as pool:
            for result in [pool.submit(self.live, *each) for each in schedule.items()]:
                result.result()

    def live(self, name, lives):
        part = self.base_station if name == "enb" else self.handset
        try:
            for pause, messages, asks in [*lives, (0, self.until_over(name), False)]:
                time.sleep(pause)
                with Radio(**self.ports[name], request=b"\0" if asks else b"\xff") as radio:
                    part(name, radio, messages)
                    if asks:
                        radio.ask()
        finally:
            self.over.set()

    def until_over(self, name):
        end = time.monotonic() + PATIENCE
        for count in itertools.count():
            if count == 2:  # by now all that its earlier lives sent lies in the past
                self.in_last_life.add(name)
            assert time.monotonic() < end, "the handsets were never heard together"
            if self.over.is_set():
                return
            yield 2000, 0

    def base_station(self, name, radio, messages):
        sent = together = 0
        for size, delay in messages:
            count = np.arange(sent, sent + size) % WRAP + 1
            radio.send([count])
            time.sleep(delay)
            heard = radio.receive(size)[0]
            for echo in (heard.real, heard.imag):
                assert np.all((echo == count) | (echo == 0)), "an echo is misaligned"
            if len(self.in_last_life) == len(self.ports):
                together += np.count_nonzero(heard.real * heard.imag)
            if together > 20_000:
                self.over.set()
            sent += size

    def handset(self, name, radio, messages):
        last = []
        if self.late:
            radio.send([np.zeros(self.late)])
        for size, delay in messages:
            heard = radio.receive_up_to(size)[0].real
            time.sleep(delay)
            radio.send([heard * AXES[name]])
            run = np.concatenate([last, heard])
            assert np.all((np.diff(run) == 1) | (run[1:] <= 1)), "a sample is lost or repeated"
            last = run[-1:]


def any_schedule(ports, schedule):
    Play(ports).run(schedule)


def under_schedules(examples):
    # The timing of threads does not repeat, so a failure cannot be made smaller.
    chosen = settings(max_examples=examples, phases=[Phase.generate])
    return chosen(given(schedule=schedules)(any_schedule))


test_radios_that_come_and_go_stay_aligned = under_schedules(12)
test_many_more_schedules = pytest.mark.slow(under_schedules(300))


def test_the_mocks_notice_one_sample_of_misalignment(ports):
    with pytest.raises(AssertionError, match="an echo is misaligned"):
        Play(ports, late=1).run({name: [] for name in ports})
