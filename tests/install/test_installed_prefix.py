# SPDX-License-Identifier: GPL-3.0-or-later
"""The present build, installed to a scratch prefix and used from Python, GRC and C++."""

import shutil

import numpy as np
import pytest
from gnuradio import alphamu

from ..grc.cases import BASE, COMPILED, SELECTIVE, Case, cases
from ..grc.support import ROOT, block, flowgraph, grcc, outputs_of, run, save
from .support import build_folder, check_prefix, leftovers, outside_the_checkout

SAMPLES = 500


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


def test_a_separate_project_finds_the_package(prefix, env, tmp_path):
    build_against(prefix, ROOT / "tests/install/consumer", tmp_path, env)
    latency, *envelope = run(tmp_path / "consumer", env=env).split()
    assert int(latency) == alphamu.selective_channel_cc(**BASE, profile="ETU").latency()
    expected = alphamu.Fader(2.4, 1.3, 0.01, seed=7).envelope(16)
    np.testing.assert_array_equal(np.array(envelope, dtype=np.float32), expected)


def cpp_flowgraph(all_cases):
    """Every case into a file, with variables wherever a callback has to be generated."""
    numbers = BASE | {"r_hat": 0.5}
    parts = [block(name, "variable", value=value) for name, value in numbers.items()]
    parts.append(block("feed", "analog_const_source_x", type="complex", const=1))
    connections = []
    for index, case in enumerate(all_cases):
        name = f"fading{index}"
        variables = {key: key for key in numbers if case.settings.get(key) == numbers[key]}
        parts.append(Case(case.kind, case.settings | variables, case.gain_outputs).in_grc(name))
        if case.is_channel:
            connections.append(("feed", 0, name, 0))
        for port in range(1 + case.gain_outputs):
            head, sink = f"head{index}_{port}", f"sink{index}_{port}"
            parts.append(block(head, "blocks_head", type=case.item_type, num_items=SAMPLES))
            parts.append(
                block(sink, "blocks_file_sink", type=case.item_type, file=sink, unbuffered=True)
            )
            connections += [(name, port, head, 0), (head, 0, sink, 0)]
    parts.append(Case("fading_source_c", BASE | {"seed": None}).in_grc("drawn"))
    parts += [block("end", "blocks_head", num_items=1), block("drain", "blocks_null_sink")]
    connections += [("drawn", 0, "end", 0), ("end", 0, "drain", 0)]
    return flowgraph("in_cpp", parts, connections, output_language="cpp")


def test_grc_cpp_output_builds_and_gives_the_samples_that_python_gives(prefix, env, tmp_path):
    all_cases = [case for kind in COMPILED for case in cases(kind)]
    assert any(case.kind == SELECTIVE and "delays" in case.settings for case in all_cases)
    blocks_dir = prefix / "share/gnuradio/grc/blocks"
    file = save(cpp_flowgraph(all_cases), tmp_path)
    grcc([file], tmp_path, env | {"GRC_BLOCKS_PATH": str(blocks_dir)})
    source = (tmp_path / "in_cpp/in_cpp.cpp").read_text()
    for callback in ("set_alpha(this->alpha)", "set_r_hat(this->r_hat)", "this->samp_rate, {} })"):
        assert callback in source

    folder = tmp_path / "in_cpp/build"
    build_against(prefix, folder.parent, folder, env)
    run(folder / "in_cpp", env=env, cwd=tmp_path)
    ones = np.ones(SAMPLES, dtype=np.complex64)
    for index, case in enumerate(all_cases):
        dtype = np.float32 if case.item_type == "float" else np.complex64
        ports = outputs_of(case.in_python(), SAMPLES, 1 + case.gain_outputs, ones)
        for port, expected in enumerate(ports):
            found = np.fromfile(tmp_path / f"sink{index}_{port}", dtype)
            np.testing.assert_array_equal(found, expected, err_msg=str(case))
