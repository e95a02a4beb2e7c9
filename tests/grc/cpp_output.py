# SPDX-License-Identifier: GPL-3.0-or-later
"""The check of GRC's C++ output. It needs an installed library, so tests/install runs it."""

import numpy as np

from .cases import BASE, COMPILED, LINK, Case, cases
from .support import block, flowgraph, grcc, outputs_of, run, save

SAMPLES = 500
VARIABLES = BASE | LINK | {"r_hat": 0.5}


def cpp_flowgraph(all_cases):
    """Every case into files, with variables wherever a callback has to be generated."""
    parts = [block(name, "variable", value=value) for name, value in VARIABLES.items()]
    for port in range(max(case.inputs for case in all_cases)):
        parts.append(block(f"feed{port}", "analog_const_source_x", type="complex", const=port + 1))
    connections = []
    for index, case in enumerate(all_cases):
        named = {key: key for key in VARIABLES if case.settings.get(key) == VARIABLES[key]}
        typed = Case(case.kind, case.settings | named, case.gain_outputs)
        more = typed.wired(f"fading{index}", SAMPLES, "blocks_file_sink", unbuffered=True)
        parts += more[0]
        connections += more[1]
    drawn = Case("fading_source_c", BASE | {"seed": None}).wired("drawn", 1, "blocks_null_sink")
    return flowgraph("in_cpp", parts + drawn[0], connections + drawn[1], output_language="cpp")


def check_cpp_output(folder, env, build):
    """It builds, with ``build(source, build_folder)``, and gives the samples that Python gives."""
    all_cases = [case for kind in COMPILED for case in cases(kind)]
    grcc([save(cpp_flowgraph(all_cases), folder)], folder, env)
    source = (folder / "in_cpp/in_cpp.cpp").read_text()
    for name in ("alpha", "mu", "r_hat", "kappa", "gain_db", "noise_db", "shadow_db"):
        assert f"set_{name}(this->{name})" in source
    for name in ("doppler", "samp_rate", "freq_offset"):
        assert f"alphamu_new.{name} = this->{name};" in source.replace("(", "").replace(")", "")

    build(folder / "in_cpp", folder / "in_cpp/build")
    run(folder / "in_cpp/build/in_cpp", env=env, cwd=folder)
    ones = np.ones(SAMPLES, dtype=np.complex64)
    for index, case in enumerate(all_cases):
        dtype = np.float32 if case.item_type == "float" else np.complex64
        for port, expected in enumerate(outputs_of(case.in_python(), SAMPLES, case.outputs, ones)):
            found = np.fromfile(folder / f"fading{index}_sink{port}", dtype)
            np.testing.assert_array_equal(found, expected, err_msg=str(case))
