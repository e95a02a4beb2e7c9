# SPDX-License-Identifier: GPL-3.0-or-later
"""How samples are laid out in bytes, under SigMF's names such as ``ci16_le``."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np

_NAME = re.compile(r"([cr])(f32|f64|[iu](?:8|16|32))(?:_([lb])e)?")
_OTHER_NAMES = {
    "f32": "rf32",
    "f64": "rf64",
    "u8": "ru8",
    "i16": "ri16",
    "s16": "ri16",
    "i32": "ri32",
    "fc32": "cf32",
    "c64": "cf32",
    "cfile": "cf32",
    "sc16": "ci16",
    "cs16": "ci16",
    "sc8": "ci8",
    "cs8": "ci8",
}


@dataclass(frozen=True)
class Datatype:
    """A sample is one ``component``, or two for I and Q. Integers have full scale at 1."""

    component: np.dtype
    is_complex: bool

    @classmethod
    def named(cls, name: str) -> Datatype | None:
        """Look up a SigMF name, or a usual file extension. Little-endian is the default."""
        match = _NAME.fullmatch(_OTHER_NAMES.get(name.lower(), name.lower()))
        if not match:
            return None
        order = ">" if match[3] == "b" else "<"
        return cls(np.dtype(f"{order}{match[2][0]}{int(match[2][1:]) // 8}"), match[1] == "c")

    @classmethod
    def of(cls, dtype: np.dtype) -> Datatype:
        """Describe the elements of an array."""
        return cls(np.zeros(0, dtype).real.dtype, dtype.kind == "c")

    @property
    def name(self) -> str:
        """The SigMF name."""
        order = {"<": "_le", ">": "_be", "|": ""}[self.component.str[0]]
        bits = 8 * self.component.itemsize
        return f"{'c' if self.is_complex else 'r'}{self.component.kind}{bits}{order}"

    @property
    def size(self) -> int:
        """Bytes in a sample."""
        return self.component.itemsize * (1 + self.is_complex)

    @property
    def is_integer(self) -> bool:
        """Whether values are rounded and can clip."""
        return self.component.kind != "f"

    @property
    def full_scale(self) -> float:
        """The stored value that stands for 1."""
        return 2.0 ** (8 * self.component.itemsize - 1) if self.is_integer else 1.0

    @property
    def _zero(self) -> float:
        return self.full_scale if self.component.kind == "u" else 0.0

    def decode(self, data: bytes, *, scaled: bool = True) -> np.ndarray:
        """Return the samples as floats. Unless ``scaled``, integers keep their values."""
        exact = np.result_type(self.component, np.float32)
        values = np.frombuffer(data, self.component).astype(exact, copy=False)
        if self.is_integer and scaled:
            values = (values - exact.type(self._zero)) / exact.type(self.full_scale)
        return values.view(np.result_type(exact, np.complex64)) if self.is_complex else values

    def encode(self, samples: np.ndarray) -> tuple[bytes, int]:
        """Return the bytes of float32 or complex64 samples, and how many were clipped."""
        values = np.ascontiguousarray(samples).view(np.float32)
        if not self.is_integer:
            return values.astype(self.component, copy=False).tobytes(), 0
        wanted = np.rint(values.astype(np.float64) * self.full_scale)
        stored = np.clip(np.nan_to_num(wanted), -self.full_scale, self.full_scale - 1)
        clipped = stored != wanted
        if self.is_complex:
            clipped = clipped[::2] | clipped[1::2]
        return (stored + self._zero).astype(self.component).tobytes(), int(clipped.sum())
