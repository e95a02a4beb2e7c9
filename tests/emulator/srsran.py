# SPDX-License-Identifier: GPL-3.0-or-later
"""Running a scenario with the programs of srsRAN 4G, from the build that ALPHAMU_SRSRAN names."""

import os
import re
import runpy
import shutil
import signal
import subprocess
import tempfile
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from types import SimpleNamespace

from gnuradio.alphamu.emulator import read_scenario

from .processes import emulating, free_addresses, running, until

BUILD = os.environ.get("ALPHAMU_SRSRAN")
SCENARIOS = Path(__file__).resolve().parents[2] / "examples" / "scenarios"
srsran_setup = SimpleNamespace(**runpy.run_path(str(SCENARIOS / "srsran_setup.py")))

WISDOM = ".srsran_fftwisdom"
"""FFTW's plans take a minute to make, so each run hands them on to the next."""
SLOW_START = 900


class Programs:
    """Starts, reads and stops the radios of one scenario."""

    def __init__(self, folder, emulator, stack):
        self.folder, self.emulator, self._stack = folder, emulator, stack
        self.processes = {}

    def start(self, name, *arguments):
        command = [self.folder / f"{name}.sh", *map(str, arguments)]
        # The programs read commands from their input, so it must stay open and empty.
        program = running(command, self.folder / f"{name}.out", stdin=subprocess.PIPE)
        self.processes[name] = self._stack.enter_context(program)

    def output(self, name):
        return (self.folder / f"{name}.out").read_text(errors="replace")

    def await_output(self, name, pattern):
        def found():
            alive = self.processes[name].poll() is None
            match = re.search(pattern, self.output(name))
            assert match or alive, self.output(name)
            return match

        return until(found, f"{name} prints {pattern!r}", SLOW_START)

    def await_time(self, seconds):
        until(lambda: self.emulator.ask()["time"] >= seconds, f"{seconds} s pass", SLOW_START)

    def is_unprivileged(self, name):
        threads = list(Path(f"/proc/{self.processes[name].pid}/task").iterdir())
        usual = all(os.sched_getscheduler(int(each.name)) == os.SCHED_OTHER for each in threads)
        return usual and re.search(r"Uid:\s+(\d+)", (threads[0] / "status").read_text())[1] != "0"

    def stop(self, name):
        """Ask a program to end, so that it stores its plans."""
        self.processes[name].send_signal(signal.SIGINT)
        with suppress(subprocess.TimeoutExpired):
            self.processes[name].wait(10)


@contextmanager
def on_air(text, plans):
    """Run the emulator on a scenario's text, with free ports in place of those that it names.

    The folder ``plans`` keeps FFTW's plans between runs.
    """
    ports = sorted(set(re.findall(r"tcp://127\.0\.0\.1:\d+", text)))
    address, *free = free_addresses(1 + len(ports))
    moved = dict(zip(ports, free, strict=True))
    text = re.sub(r"tcp://127\.0\.0\.1:\d+", lambda found: moved[found[0]], text)
    build = Path(BUILD).resolve()
    # An unprivileged user cannot enter pytest's own folders.
    with tempfile.TemporaryDirectory() as top, ExitStack() as stack:
        Path(top).chmod(0o755)
        for track in SCENARIOS.glob("*.csv"):
            shutil.copy(track, top)
        file, folder = Path(top, "scenario.toml"), Path(top, "run")
        file.write_text(f'control = "{address}"\n{text}')
        srsran_setup.set_up(read_scenario(file), build, folder, build.parent)
        kept, used = plans / WISDOM, folder / WISDOM
        kept.touch()
        Path(shutil.copy(kept, used)).chmod(0o666)
        programs = Programs(folder, stack.enter_context(emulating(file, address)), stack)
        try:
            yield programs
        finally:
            for name in programs.processes:
                programs.stop(name)
                if used.stat().st_size > kept.stat().st_size:
                    shutil.copyfile(used, kept)
