# SPDX-License-Identifier: GPL-3.0-or-later
"""Telling a file's kind from its first bytes."""

from __future__ import annotations

import re
from pathlib import Path

#: So many bytes are enough.
LENGTH = 16

WAV, NPY, MAT = "a WAV file", "a NumPy .npy file", "a MATLAB file"
_KINDS = {
    rb"(RIFF|RIFX|RF64)....WAVE|riff\x2e\x91\xcf\x11": WAV,
    rb"\x93NUMPY": NPY,
    rb"MATLAB \d\.\d MAT": MAT,
    rb"PK\x03\x04": "a spreadsheet or ZIP archive; unpack it, or save the table as CSV",
    rb"\xd0\xcf\x11\xe0": "a spreadsheet; save the table as CSV",
    rb"\x1f\x8b\x08|\xfd7zXZ|\x28\xb5\x2f\xfd|BZh\d1AY": "compressed; unpack it first",
    rb"fLaC|OggS|ID3[\x02-\x04]|FORM....AIF|\.snd|caff\x00|BW64": "audio; convert it to WAV",
    rb"\x89HDF": "HDF5, but not as MATLAB's version 7.3 writes it; save the samples as .npy",
    rb"BLUE(EEEI|IEEE)": "a Midas BLUE file; convert it to SigMF",
}


def kind_of(start: bytes) -> str | None:
    """Return words to follow "the file is", if ``start`` is a known header."""
    return next((kind for form, kind in _KINDS.items() if re.match(form, start, re.DOTALL)), None)


def kind_of_file(path: Path) -> str | None:
    """The same, for a regular file."""
    with open(path, "rb") as file:
        return kind_of(file.read(LENGTH))
