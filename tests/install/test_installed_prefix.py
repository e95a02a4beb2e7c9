# SPDX-License-Identifier: GPL-3.0-or-later
"""The present build, installed to a scratch prefix and used from Python, GRC and C++."""

import shutil

import numpy as np
import pytest
from gnuradio import alphamu

from ..grc.cases import BASE
from ..grc.cpp_output import check_cpp_output
from ..grc.support import ROOT, only_stock_blocks_in_use, run
from .support import build_folder, check_prefix, leftovers, outside_the_checkout, with_module


def install(prefix):
    """Naming the component keeps the manifest of a real install from being overwritten."""
    run("cmake", "--install", build_folder(), "--prefix", prefix, "--component", "Unspecified")
    return build_folder() / "install_manifest_Unspecified.txt"


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("a prefix")
    install(folder)
    return folder


@pytest.fixture(scope="module")
def env(tmp_path_factory):
    return outside_the_checkout(tmp_path_factory.mktemp("home"))


def build_against(prefix, source, folder, env):
    run("cmake", "-S", source, "-B", folder, f"-DCMAKE_PREFIX_PATH={prefix}", env=env)
    run("cmake", "--build", folder, env=env, timeout=300)


def test_command_and_grc_work_and_uninstall_leaves_nothing(tmp_path, env):
    prefix = tmp_path / "a prefix"
    shutil.copy(install(prefix), tmp_path / "install_manifest.txt")
    check_prefix(prefix, env, tmp_path)
    assert any(prefix.rglob("*.pyc"))
    bystander = prefix / "share/gnuradio/grc/blocks/another.block.yml"
    bystander.touch()
    run("cmake", "-P", ROOT / "cmake/Uninstall.cmake", cwd=tmp_path)
    assert leftovers(prefix) == [bystander]


@pytest.mark.slow
@pytest.mark.packaging
def test_a_separate_project_finds_the_package(prefix, env, tmp_path):
    build_against(prefix, ROOT / "tests/install/consumer", tmp_path, env)
    latency, *envelope = run(tmp_path / "consumer", env=env).split()
    assert int(latency) == alphamu.selective_channel_cc(**BASE, profile="ETU").latency()
    expected = alphamu.Fader(2.4, 1.3, 0.01, seed=7).envelope(16)
    np.testing.assert_array_equal(np.array(envelope, dtype=np.float32), expected)


@pytest.mark.slow
@pytest.mark.packaging
def test_grc_cpp_output_builds_and_gives_the_samples_that_python_gives(prefix, env, tmp_path):
    env = with_module(prefix, env) | only_stock_blocks_in_use(tmp_path)
    env["GRC_BLOCKS_PATH"] = str(prefix / "share/gnuradio/grc/blocks")
    check_cpp_output(tmp_path, env, lambda *folders: build_against(prefix, *folders, env))
