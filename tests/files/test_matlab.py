# SPDX-License-Identifier: GPL-3.0-or-later
"""``fit`` on MATLAB files."""

import json
from pathlib import Path

import numpy as np
import pytest
from gnuradio import alphamu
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
    cli("fit a.mat --column x").failed_with("no vector is named 'x'")
    cli("fit a.mat --column snr_db").failed_with("--unit db")
    whole = Path("a.mat").read_bytes()
    Path("a.mat").write_bytes(whole[:999])
    cli("fit a.mat").failed_with("truncated")
    Path("a.mat").write_bytes(whole[:176] + b"\xf7" + whole[177:])  # no such type of number
    cli("fit a.mat").failed_with("a.mat: the file is")
    Path("a.mat").write_bytes(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM" + bytes(512))
    cli("fit a.mat").failed_with("-v7")
    savemat("a.mat", {"fs": 1e3})
    cli("fit a.mat").failed_with("no vector")
