# SPDX-License-Identifier: GPL-3.0-or-later
"""Each way of installing, from a copy of the tree and with the wrong tools first on PATH.

These fetch from the package index. Each builds in <copy>/build with make and the
same compiler, so that they can all share one ccache.
"""

import json
import os
import subprocess
import zipfile
from pathlib import Path

import numpy as np
import pytest
from gnuradio import alphamu

from ..grc.cases import BASE
from ..grc.support import run
from .scratch_root import ScratchRoot
from .support import (
    SYSTEM_PYTHON,
    VERSION,
    check_command,
    check_examples,
    check_grc,
    check_prefix,
    copy_of_the_tree,
    leftovers,
    outside_the_checkout,
    save_flowgraph,
)

pytestmark = [pytest.mark.slow, pytest.mark.packaging]

BUILD_TIMEOUT = 900
PIP_SETTINGS = ("--config-settings", "build-dir=build")


@pytest.fixture(scope="module")
def wrong_tools(tmp_path_factory):
    """A python3 that cannot import GNU Radio, with pybind11 3 and CMake 4."""
    folder = tmp_path_factory.mktemp("tools")
    env = outside_the_checkout(folder)
    run(SYSTEM_PYTHON, "-m", "venv", folder, env=env)
    run(folder / "bin/pip", "install", "pybind11>=3", "cmake>=4", env=env, timeout=600)
    return folder / "bin"


@pytest.fixture
def env(wrong_tools, tmp_path):
    env = outside_the_checkout(
        tmp_path, TMPDIR=tmp_path, CCACHE_BASEDIR=tmp_path, CMAKE_GENERATOR="Unix Makefiles"
    )
    env.setdefault("CXX", "c++")
    env.setdefault("CMAKE_BUILD_PARALLEL_LEVEL", str(os.cpu_count()))
    return env | {"PATH": f"{wrong_tools}{os.pathsep}{env['PATH']}"}


@pytest.fixture
def source(tmp_path):
    return copy_of_the_tree(tmp_path / "a checkout")


@pytest.fixture
def venv(tmp_path, env):
    folder = tmp_path / "venv"
    run(SYSTEM_PYTHON, "-m", "venv", "--system-site-packages", folder, env=env)
    run(folder / "bin/pip", "install", "pybind11>=3", env=env, timeout=600)
    return folder


def check_venv(venv, env, folder):
    python = venv / "bin/python"
    check_command(venv / "bin/gr-alphamu", env, folder)
    check_grc(python, venv, env, folder)
    check_examples(venv)
    probe = "import numpy, sigmf, soundfile; print(numpy.__file__)"
    assert run(python, "-c", probe, env=env).strip() == np.__file__
    run(venv / "bin/pip", "uninstall", "-y", "gr-alphamu", env=env)
    assert not list(venv.rglob("*alphamu*"))


def test_cmake_make_install_uninstall(source, env, tmp_path):
    build, prefix = source / "build", tmp_path / "prefix"
    build.mkdir()
    run("cmake", "..", f"-DCMAKE_INSTALL_PREFIX={prefix}", env=env, cwd=build)
    run("make", f"-j{os.cpu_count()}", env=env, cwd=build, timeout=BUILD_TIMEOUT)
    run("make", "install", env=env, cwd=build)
    build.rename(source / "elsewhere")
    check_prefix(prefix, env, tmp_path)
    (source / "elsewhere").rename(build)
    run("make", "uninstall", env=env, cwd=build)
    assert leftovers(prefix) == []


def test_wheel(source, venv, env, tmp_path):
    pip = venv / "bin/pip"
    command = [pip, "wheel", "--no-deps", *PIP_SETTINGS, source]
    run(*command, env=env, cwd=tmp_path, timeout=BUILD_TIMEOUT)
    (wheel,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        names = archive.namelist()
        metadata = archive.read(f"gr_alphamu-{VERSION}.dist-info/METADATA").decode()
    assert all(name.startswith(("gnuradio/alphamu/", "gr_alphamu-")) for name in names)
    assert not [name for name in names if name.endswith((".cc", ".h", ".pyc"))]
    assert f"Requires-Dist: numpy<{int(np.__version__.split('.')[0]) + 1}" in metadata

    source.rename(tmp_path / "gone")
    run(pip, "install", wheel, env=env, timeout=600)
    check_venv(venv, env, tmp_path)


def test_git_url(venv, env, tmp_path):
    url = f"git+{copy_of_the_tree(tmp_path / 'repository').as_uri()}"
    run(venv / "bin/pip", "install", *PIP_SETTINGS, url, env=env, timeout=BUILD_TIMEOUT)
    check_venv(venv, env, tmp_path)


def test_launcher_builds_once_and_keeps_stdout_clean(source, env, tmp_path):
    link = tmp_path / "link"
    link.symlink_to(source / "gr-alphamu")

    def launch(command):
        words = [command, "run", "python3", "-c", "import json, gnuradio.alphamu as a; "]
        words[-1] += "print(json.dumps([a.__file__, a.Fader(2, 1, 0.1).gains(3).size]))"
        options = {"capture_output": True, "text": True, "timeout": BUILD_TIMEOUT}
        result = subprocess.run(words, env=env, cwd=tmp_path, check=False, **options)
        assert result.returncode == 0, result.stderr
        file, size = json.loads(result.stdout)
        assert file.startswith(str(command.resolve().parent / "build")) and size == 3
        return result.stderr

    assert "building" in launch(link)
    assert launch(link) == ""
    check_command(link, env, tmp_path)
    (source / "lib/engine/levels/rank_match.cc").touch()
    assert "rank_match" in launch(link)
    assert run("git", "-C", source, "status", "--porcelain") == ""
    moved = source.rename(tmp_path / "moved")
    assert "starting over" in launch(moved / "gr-alphamu")


@pytest.fixture
def deb(source, env):
    """Made under a umask that would hide the files from other users."""
    printed = run(source / "gr-alphamu", "package", env=env, timeout=BUILD_TIMEOUT, umask=0o077)
    return Path(printed.strip())


def check_deb_contents(deb):
    depends = run("dpkg-deb", "--field", deb, "Depends")
    wanted = ["gnuradio (>= 3.10", "libgnuradio-runtime", "libhwy", "python3 (<< 3."]
    wanted += [f"python3-{name}" for name in ("numpy", "scipy", "matplotlib", "soundfile")]
    assert [name for name in wanted if name not in depends] == []
    assert "-dev" not in depends
    entries = [line.split() for line in run("dpkg-deb", "--contents", deb).splitlines()]
    assert {entry[0] for entry in entries} == {
        "drwxr-xr-x",
        "-rwxr-xr-x",
        "-rw-r--r--",
        "lrwxrwxrwx",
    }
    assert {entry[1] for entry in entries} == {"root/root"}


def check_system_install(system, folder):
    """The command, Python and GRC work with no variable set."""
    assert system.run("gr-alphamu", "--version").split() == ["gr-alphamu", VERSION]
    assert "python3/dist-packages/gnuradio/alphamu" in system.run(
        "python3", "-c", "from gnuradio import alphamu; print(alphamu.__file__)"
    )
    system.run("grcc", "-o", folder, save_flowgraph(folder))
    system.run("python3", "installed.py")
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in BASE.items()]
    system.run("gr-alphamu", "generate", "gains.cf32", "--samples", 100, *flags)
    for name in ("flowgraph.cf32", "gains.cf32"):
        assert (folder / name).read_bytes() == alphamu.Fader(**BASE).gains(100).tobytes()
    system.run("python3", "/usr/share/gnuradio/examples/alphamu/qpsk.py")


def test_deb_installs_works_and_leaves_nothing(deb, source, env, tmp_path):
    assert deb.parent == source / "dist" and deb.name.startswith(f"gr-alphamu_{VERSION}_")
    assert run("git", "-C", source, "status", "--porcelain") == ""
    check_deb_contents(deb)

    with ScratchRoot(tmp_path) as system:
        for _ in range(2):  # installing again replaces the same version
            printed = system.run("sh", "-c", '"$0" install 2>&1', source / "gr-alphamu")
            assert "Setting up gr-alphamu" in printed and "Building CXX" not in printed
        source.rename(tmp_path / "gone")
        check_system_install(system, tmp_path)
        sigmf = "gr-alphamu generate a.sigmf-meta --alpha 2 --mu 1 --doppler 0.1 --samples 9"
        said = system.run("sh", "-c", f"{sigmf} 2>&1 || test $? = 2")
        assert (tmp_path / "a.sigmf-data").exists() or all(
            "pip install" in x for x in (printed, said)
        )
        assert "/usr/bin/gr-alphamu" in system.written("usr")
        system.run("apt-get", "remove", "-y", "gr-alphamu")
        assert [path for path in system.written("usr", "var/lib") if "alphamu" in path] == []
        assert "gr-alphamu" not in system.run("dpkg", "--get-selections")


@pytest.mark.parametrize("wrong", ["python", "pybind11"])
def test_a_wrong_tool_that_is_named_is_refused(source, wrong_tools, env, wrong):
    python = wrong_tools / "python3"
    headers = run(python, "-c", "import pybind11; print(pybind11.get_include())").strip()
    flag, message = {
        "python": (f"-DPython_EXECUTABLE={python}", "No Python here can import gnuradio"),
        "pybind11": (f"-DALPHAMU_PYBIND11_INCLUDE_DIR={headers}", "No pybind11 matches"),
    }[wrong]
    command = ["cmake", "-S", source, "-B", source / "build", flag]
    result = subprocess.run(command, env=env, capture_output=True, text=True, check=False)
    assert result.returncode != 0 and message in result.stderr
