# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks that every way of installing has to pass."""

import os
import re
import shutil
import sys
from pathlib import Path

import pytest
from gnuradio import alphamu

from ..grc.cases import BASE, Case
from ..grc.support import (
    EXAMPLES,
    ROOT,
    block,
    environment,
    flowgraph,
    grcc,
    only_stock_blocks_in_use,
    run,
    save,
)

# The Python that the running venv was made from, which is GNU Radio's.
SYSTEM_PYTHON = sys._base_executable
VERSION = re.search(r'^version = "(.*)"', (ROOT / "pyproject.toml").read_text(), re.M)[1]
BUILD_TIMEOUT = 900
NOT_SOURCES = shutil.ignore_patterns(
    ".git", "build", "build-*", "dist", "__pycache__", ".*_cache", ".hypothesis"
)


def build_folder():
    folder = Path(os.environ.get("ALPHAMU_BUILD_DIR", ROOT / "build"))
    if not (folder / "cmake_install.cmake").exists():
        pytest.skip("needs a build: run ./gr-alphamu test, or set ALPHAMU_BUILD_DIR")
    return folder


def outside_the_checkout(home, **changes):
    """An environment in which only an installed copy can be found."""
    env = environment(home, blocks_dir="")
    env.pop("ALPHAMU_BUILD_DIR", None)
    others = [
        folder
        for folder in env.get("PYTHONPATH", "").split(os.pathsep)
        if folder and not (Path(folder) / "gnuradio/alphamu").exists()
    ]
    env["PYTHONPATH"] = os.pathsep.join(others)
    path = env["PATH"].split(os.pathsep)
    venv_bin = str(Path(sys.executable).parent) if sys.prefix != sys.base_prefix else None
    env["PATH"] = os.pathsep.join(folder for folder in path if folder != venv_bin)
    # Bytecode must be written, as it is for users, for uninstalling to be put to the test.
    env.pop("PYTHONDONTWRITEBYTECODE", None)
    # pip's settings live in the real home.
    for config in (Path.home() / ".config/pip/pip.conf", Path.home() / ".pip/pip.conf"):
        if config.exists():
            env.setdefault("PIP_CONFIG_FILE", str(config))
    return env | {key: str(value) for key, value in changes.items()}


def for_building(folder):
    """For a copy in this folder. With make and one compiler, all the copies share a ccache."""
    env = outside_the_checkout(
        folder, TMPDIR=folder, CCACHE_BASEDIR=folder, CMAKE_GENERATOR="Unix Makefiles"
    )
    env.setdefault("CXX", "c++")
    env.setdefault("CMAKE_BUILD_PARALLEL_LEVEL", str(os.cpu_count()))
    return env


def copy_of_the_tree(folder):
    """A git repository with the sources as they are now."""
    shutil.copytree(ROOT, folder, ignore=NOT_SOURCES)
    git = ["git", "-C", folder, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    run(*git, "init", "-q")
    run(*git, "add", ".")
    run(*git, "-c", "commit.gpgsign=false", "commit", "-qm", "Copy")
    return folder


def check_command(command, env, folder):
    assert run(command, "--version", env=env, cwd=folder).split() == ["gr-alphamu", VERSION]
    flags = ["--alpha", 2.4, "--mu", 1.3, "--doppler", 0.01, "--seed", 7, "--samples", 100]
    run(command, "generate", "gains.cf32", *flags, env=env, cwd=folder)
    expected = alphamu.Fader(2.4, 1.3, 0.01, seed=7).gains(100)
    assert (folder / "gains.cf32").read_bytes() == expected.tobytes()


def save_flowgraph(folder):
    """It becomes installed.py, which writes flowgraph.cf32 and prints where the module is."""
    case = Case("fading_source_c", BASE)
    parts = [
        case.in_grc("source"),
        block("head", "blocks_head", num_items=100),
        block("sink", "blocks_file_sink", file="flowgraph.cf32"),
        block("where", "snippet", section="main_after_init", code="print(alphamu.__file__)"),
    ]
    content = flowgraph("installed", parts, [("source", 0, "head", 0), ("head", 0, "sink", 0)])
    return save(content, folder)


def check_grc(python, prefix, env, folder):
    """GRC finds the installed descriptions, and a flowgraph runs on the installed module."""
    blocks_dir = prefix / "share/gnuradio/grc/blocks"
    names = [{path.name for path in f.glob("*.block.yml")} for f in (blocks_dir, ROOT / "grc")]
    assert names[0] == names[1] == {path.name for path in blocks_dir.iterdir()}

    search = {"GRC_BLOCKS_PATH": str(blocks_dir)} | only_stock_blocks_in_use(folder)
    grcc([save_flowgraph(folder)], folder, env | search, python)
    assert str(prefix) in run(python, "installed.py", env=env, cwd=folder)
    expected = alphamu.Fader(**BASE).gains(100)
    assert (folder / "flowgraph.cf32").read_bytes() == expected.tobytes()


def check_examples(prefix):
    found = {path.name for path in (prefix / "share/gnuradio/examples/alphamu").iterdir()}
    assert found >= {path.name for path in EXAMPLES.glob("*.grc")} | {"qpsk.py"}
    assert ".gitignore" not in found


def site_folder(prefix):
    (package,) = prefix.glob("lib*/python3*/*-packages/gnuradio/alphamu")
    return package.parents[1]


def with_module(prefix, env):
    search = os.pathsep.join(filter(None, [str(site_folder(prefix)), env["PYTHONPATH"]]))
    return env | {"PYTHONPATH": search}


def check_prefix(prefix, env, folder):
    """The checks for a prefix that CMake installed to."""
    check_command(prefix / "bin/gr-alphamu", env, folder)
    check_examples(prefix)
    check_grc(SYSTEM_PYTHON, prefix, with_module(prefix, env), folder)
    # GNU Radio's own gnuradio/__init__.py must not be shadowed.
    assert [path.name for path in (site_folder(prefix) / "gnuradio").iterdir()] == ["alphamu"]
    assert (site_folder(prefix) / "gnuradio/alphamu/py.typed").exists()


def leftovers(prefix):
    return [path for path in prefix.rglob("*") if not path.is_dir() or "alphamu" in path.name]
