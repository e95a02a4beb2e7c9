# SPDX-License-Identifier: GPL-3.0-or-later
"""``fit`` on MATLAB files."""

import json
import struct
import tracemalloc
from pathlib import Path

import h5py
import numpy as np
import pytest
from gnuradio import alphamu
from gnuradio.alphamu._formats import mat
from scipy.io import savemat

from .samples import noise

GAINS = noise(500)
OTHER = noise(500, seed=1)


@pytest.mark.parametrize(
    ("variables", "flags", "options"),
    [
        ({"h": GAINS, "fs": 1e3, "site": "roof", "mask": np.eye(3)}, "", {}),
        ({"r": abs(GAINS)}, "", {"oned_as": "column", "do_compression": True}),
        ({"h": GAINS}, "", {"format": "4"}),
        ({"h": GAINS, "t": np.arange(500)}, "--column H", {}),
        ({"log": {"h": GAINS, "t": np.arange(500)}}, "--column log.h", {}),
        ({"h": np.stack([OTHER, GAINS])}, "--channel 1", {}),
        ({"p": np.append(20 * np.log10(abs(GAINS)), np.nan)}, "--unit db", {}),
    ],
)
def test_the_vector_is_fitted(cli, variables, flags, options):
    savemat("a.mat", variables, **options)
    found = json.loads(cli(f"fit a.mat --json {flags}").succeeded().out)
    assert (found["samples"], found["mu"]) == (500, pytest.approx(alphamu.fit(GAINS).mu, rel=1e-4))


def test_mistakes_are_named(cli):
    savemat("a.mat", {"h": GAINS, "snr_db": abs(OTHER)})
    cli("fit a.mat").failed_with("--column", "'h', 'snr_db'")
    cli("fit a.mat --column x").failed_with("no array is named 'x'")
    cli("fit a.mat --column snr_db").failed_with("--unit db")
    whole = Path("a.mat").read_bytes()
    Path("a.mat").write_bytes(whole[:999])
    cli("fit a.mat").failed_with("truncated")
    Path("a.mat").write_bytes(whole[:176] + b"\xf7" + whole[177:])  # no such type of number
    cli("fit a.mat --column h").failed_with("a.mat: the file is")
    Path("a.mat").write_bytes(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM" + bytes(512))
    cli("fit a.mat").failed_with("truncated")
    savemat("a.mat", {"fs": 1e3})
    cli("fit a.mat").failed_with("no vector")


def test_objects_and_their_hidden_store_are_passed_over(cli):
    """MATLAB saves a string or a date as class 17, and its content in an array with no name."""

    def element(kind, data):
        return struct.pack("<II", kind, len(data)) + data + bytes(-len(data) % 8)

    def array(kind, *parts):
        return element(14, element(6, struct.pack("<II", kind, 0)) + b"".join(parts))

    nameless = array(
        9, element(5, struct.pack("<ii", 1, 64)), element(1, b""), element(2, bytes(64))
    )
    text = array(17, *(element(1, word) for word in (b"site", b"MCOS", b"string")), nameless)
    savemat("a.mat", {"h": GAINS})
    plain = Path("a.mat").read_bytes()
    Path("a.mat").write_bytes(plain[:128] + text + plain[128:] + nameless)
    assert "variable 'h'" in cli("fit a.mat").succeeded().err


def save_hdf5(name, variables):
    """Lay a file out as MATLAB's save -v7.3 does: HDF5 behind a header, with the axes reversed."""

    def add(group, key, value):
        if isinstance(value, dict):
            inner = group.create_group(key)
            inner.attrs["MATLAB_class"] = np.bytes_("struct")
            for each in value.items():
                add(inner, *each)
            return
        data = np.ascontiguousarray(np.atleast_2d(value).T)
        part = data.real.dtype
        kind = {"f4": "single", "f8": "double", "u2": "char"}.get(part.str[1:], part.name)
        if data.dtype.kind == "c":
            data = data.view([("real", part), ("imag", part)])
        dataset = group.create_dataset(key, data=data, compression="gzip")
        dataset.attrs["MATLAB_class"] = np.bytes_(kind)

    with h5py.File(name, "w", userblock_size=512) as file:
        for each in variables.items():
            add(file, *each)
    with open(name, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


COPY = "--alpha 2 --mu 1 --doppler 0 --kappa inf --phase none"
LONG = noise(70_000)


@pytest.mark.parametrize("save", [savemat, save_hdf5])
@pytest.mark.parametrize(
    ("variables", "flags", "name", "wanted"),
    [
        ({"h": LONG, "fs": 1e3, "mask": np.eye(3)}, "", "h", LONG),
        ({"h": LONG.astype(complex)[:, None], "t": OTHER}, "--column H", "h", LONG),
        (
            {"log": {"iq": np.c_[OTHER, GAINS], "t": OTHER}},
            "--column iq --channel 1",
            "log.iq",
            GAINS,
        ),
        ({"iq": np.stack([OTHER, GAINS])}, "--channel 0", "iq", OTHER),
        ({"n": np.arange(99, dtype="i2")}, "", "n", np.arange(99)),
    ],
)
def test_the_variable_is_read_and_named(cli, save, variables, flags, name, wanted):
    save("a.mat", variables)
    assert f"variable {name!r}" in cli(f"apply a.mat a.npy {COPY} {flags}").succeeded().err
    assert np.load("a.npy") == pytest.approx(wanted, rel=1e-6)


@pytest.mark.parametrize("save", [savemat, save_hdf5])
@pytest.mark.parametrize("command", ["fit a.mat", f"apply a.mat a.npy {COPY}"])
@pytest.mark.parametrize("shape", [(250, 2), (20, 25), (5, 10, 10)])
def test_an_axis_is_never_taken_for_the_data(cli, save, command, shape):
    save("a.mat", {"iq": GAINS.reshape(shape), "t": np.arange(500.0)})
    cli(command).failed_with("--column", "'iq', 't'")


def test_version_7_3_passes_over_text_and_refuses_damage(cli):
    save_hdf5("a.mat", {"h": GAINS, "site": np.full(99, 65, "u2")})
    assert "variable 'h'" in cli("fit a.mat").succeeded().err
    Path("a.mat").write_bytes(Path("a.mat").read_bytes()[:-999])
    cli("fit a.mat").failed_with("truncated")


@pytest.mark.parametrize("compressed", [False, True])
def test_only_the_chosen_variable_is_loaded(tmp_path, compressed):
    big = np.zeros(2**21)
    savemat(
        tmp_path / "a.mat", {"big": big, "s": {"big": big}, "h": GAINS}, do_compression=compressed
    )
    tracemalloc.start()
    try:
        name, array = mat._load(tmp_path / "a.mat", "h")
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert (name, array.tolist()) == ("h", GAINS.tolist())
    assert peak < big.nbytes / 4
