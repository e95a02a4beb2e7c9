# SPDX-License-Identifier: GPL-3.0-or-later
"""How the launcher installs packages, on a PATH where apt, dpkg and sudo are stand-ins."""

import shutil
import subprocess

import pytest

from ..grc.support import ROOT


class Machine:
    """A PATH with a few real tools, and stand-ins that log how they were called."""

    def __init__(self, folder):
        self.folder = folder
        self.log = folder / "log"
        self.log.touch()
        for tool in ("bash", "cat", "dirname", "env", "getconf", "mkdir", "readlink"):
            (folder / tool).symlink_to(shutil.which(tool))

    def tool(self, name, script):
        (self.folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (self.folder / name).chmod(0o755)

    def debian(self, user, states, apt_status=0):
        self.tool("id", f"echo {user}")
        self.tool("dpkg-query", "\n".join(f"echo {state}" for state in states))
        self.tool("apt-get", f'echo "apt-get $*" >>"$LOG"; echo chatter; exit {apt_status}')

    def run(self, *command):
        env = {"PATH": str(self.folder), "LOG": str(self.log)}
        env["ALPHAMU_BUILD_DIR"] = str(self.folder / "build")
        return subprocess.run(
            command, env=env, capture_output=True, text=True, timeout=60, check=False
        )

    def call(self, script):
        setup = 'set -eo pipefail; root=$0; source "$root/tools/setup.sh"; '
        return self.run(self.folder / "bash", "-c", setup + script, ROOT)

    def calls(self):
        return self.log.read_text().splitlines()


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path)


@pytest.mark.parametrize("user", [0, 1000])
def test_only_missing_packages_are_installed_and_sudo_only_when_needed(machine, user):
    states = ["installed:g++", "not-installed:cmake", "config-files:make", "installed:gnuradio-dev"]
    machine.debian(user, states)
    machine.tool("sudo", 'echo sudo >>"$LOG"; exec "$@"')
    result = machine.call("need_packages g++ cmake make gnuradio")
    assert (result.returncode, result.stdout) == (0, "")
    assert "installing cmake make gnuradio" in result.stderr
    assert machine.calls()[-1].endswith(" cmake make gnuradio") and "g++" not in machine.calls()[-1]
    assert "apt-get update" in machine.calls()
    assert ("sudo" in machine.calls()) == (user != 0)


def test_nothing_is_run_when_nothing_is_missing(machine):
    machine.debian(1000, ["installed:g++", "installed:cmake"])
    result = machine.call("need_packages cmake g++")
    assert (result.returncode, result.stderr, machine.calls()) == (0, "", [])


def test_without_sudo_the_command_for_root_is_given(machine):
    machine.debian(1000, [])
    result = machine.call("need_packages cmake")
    assert result.returncode == 2 and "as root, run: apt-get install cmake" in result.stderr
    assert machine.calls() == []


def test_a_failed_install_stops_the_launcher(machine):
    machine.debian(0, ["installed:gnuradio"], apt_status=100)
    result = machine.run(ROOT / "gr-alphamu", "demo")
    assert (result.returncode, result.stdout) == (2, "")
    assert "could not install gnuradio-dev" in result.stderr


@pytest.mark.parametrize("found", [True, False])
def test_gnuradio_is_installed_unless_there_is_one_from_source(machine, found):
    machine.debian(0, [], apt_status=100)
    machine.call(f"find_python() {{ {str(found).lower()}; }}; prepare")
    assert "libhwy-dev" in machine.calls()[-1]
    assert ("gnuradio gnuradio-dev" in machine.calls()[-1]) != found


def test_other_systems_get_the_list_of_dependencies(machine):
    result = machine.call("find_python() { false; }; prepare")
    assert (result.returncode, result.stdout) == (2, "")
    assert "Highway" in result.stderr and "can import gnuradio" in result.stderr


@pytest.mark.parametrize("command", ["package", "install"])
def test_a_deb_is_refused_at_once_on_other_systems_or_with_arguments(machine, command):
    result = machine.run(ROOT / "gr-alphamu", command)
    assert result.returncode == 2 and "CMake and pip" in result.stderr
    machine.debian(0, [])
    result = machine.run(ROOT / "gr-alphamu", command, "--prefix=/opt")
    assert result.returncode == 2 and "takes no arguments" in result.stderr
    assert machine.calls() == [] and not (machine.folder / "build").exists()


@pytest.mark.parametrize(("words", "status"), [([], 2), (["--help"], 0), (["run"], 2)])
def test_usage_installs_and_builds_nothing(machine, words, status):
    machine.debian(0, [])
    result = machine.run(ROOT / "gr-alphamu", *words)
    assert result.returncode == status and "./gr-alphamu run" in result.stdout + result.stderr
    assert machine.calls() == [] and not (machine.folder / "build").exists()
