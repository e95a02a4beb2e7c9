# SPDX-License-Identifier: GPL-3.0-or-later
"""Saving a Matplotlib figure in the format that its file name asks for."""

from __future__ import annotations

import warnings
from pathlib import Path
from typing import TYPE_CHECKING

from .._atomic import atomic_write, check_writable

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMATS = ("png", "svg", "pdf")


def _format(path: str | Path) -> str:
    kind = Path(path).suffix[1:].lower()
    if kind not in FORMATS:
        raise ValueError(f"a plot's name must end in .png, .svg or .pdf, got {str(path)!r}")
    return kind


def check_target(path: str | Path) -> None:
    """Raise the error that `save` would, before any long work is done."""
    import matplotlib  # noqa: F401

    _format(path)
    check_writable(path)


def save(figure: Figure, path: str | Path, dpi: int = 100) -> None:
    """Write the figure whole or not at all."""
    with atomic_write(path) as file, warnings.catch_warnings():
        # A title may be a file's name, in any script.
        warnings.filterwarnings("ignore", "(Glyph|Matplotlib currently does not support)")
        figure.savefig(file, format=_format(path), dpi=dpi)
