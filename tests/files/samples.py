# SPDX-License-Identifier: GPL-3.0-or-later
"""Inputs that are made without the code under test."""

import hashlib
import json
import subprocess
import sys
from pathlib import Path

import numpy as np


def independent(alpha, mu, n, seed=0, r_hat=1.0):
    return r_hat * (np.random.default_rng(seed).gamma(mu, size=n) / mu) ** (1 / alpha)


def noise(n, seed=0, scale=0.1):
    parts = np.random.default_rng(seed).normal(scale=scale, size=2 * n)
    return parts.astype(np.float32).view(np.complex64)


def write_sigmf(name, data, datatype="cf32_le", captures=None, annotations=(), **fields):
    info = {
        "core:datatype": datatype,
        "core:version": "1.0.0",
        "core:sample_rate": 1e4,
        "core:sha512": hashlib.sha512(data).hexdigest(),
        **{f"core:{key}": value for key, value in fields.items()},
    }
    metadata = {
        "global": {key: value for key, value in info.items() if value is not None},
        "captures": captures or [{"core:sample_start": 0}],
        "annotations": list(annotations),
    }
    Path(fields.get("dataset", f"{name}.sigmf-data")).write_bytes(data)
    Path(f"{name}.sigmf-meta").write_text(json.dumps(metadata))


def read_meta(name):
    return json.loads(Path(f"{name}.sigmf-meta").read_text())


def start(line, **options):
    """Run a command line in a process of its own."""
    command = [sys.executable, "-m", "gnuradio.alphamu", *line.split()]
    return subprocess.Popen(command, stderr=subprocess.PIPE, text=True, **options)


def folder():
    """Everything in the working folder, with its content."""
    return {path.name: path.read_bytes() for path in Path().iterdir() if path.is_file()}


def own_fields(name):
    """The alphamu: fields of a recording, without their prefix."""
    return {k[8:]: v for k, v in read_meta(name)["global"].items() if k.startswith("alphamu:")}
