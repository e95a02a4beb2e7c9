# SPDX-License-Identifier: GPL-3.0-or-later
"""Each way of installing, from a copy of the tree and with the wrong tools first on PATH.

These fetch from the package index. CI leaves out the git URL, which builds the same wheel.
"""

import functools
import json
import os
import subprocess
import zipfile

import numpy as np
import pytest

from ..grc.support import run
from .readme import check_every_dependency, check_readme
from .support import (
    BUILD_TIMEOUT,
    SYSTEM_PYTHON,
    VERSION,
    check_command,
    check_examples,
    check_grc,
    check_prefix,
    copy_of_the_tree,
    for_building,
    leftovers,
    outside_the_checkout,
)

pytestmark = pytest.mark.slow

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
    env = for_building(tmp_path)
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
    activated = env | {"PATH": f"{venv / 'bin'}{os.pathsep}{env['PATH']}"}
    for check in (check_every_dependency, check_readme):
        check(functools.partial(run, env=activated, cwd=folder), folder)
    run(venv / "bin/pip", "uninstall", "-y", "gr-alphamu", env=env)
    assert not list(venv.rglob("*alphamu*"))


@pytest.mark.packaging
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


@pytest.mark.packaging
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


@pytest.mark.packaging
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


@pytest.mark.packaging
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
