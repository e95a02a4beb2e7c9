# SPDX-License-Identifier: GPL-3.0-or-later
"""Alpha-mu fading channels for GNU Radio.

The blocks are `fading_channel_cc`, `selective_channel_cc`, `mimo_channel_cc`, `fading_source_c`
and `fading_source_f`; `Fader`, `SelectiveFader` and `MimoFader` are the same channels without a
flowgraph. A `Track` makes a channel change in time, and `tracks` has ready-made ones. `theory`
gives the statistics to expect, `measure` estimates them from samples, `verify` holds a channel
against them, `fit` finds the parameters of a recording, and `reference` is a readable NumPy version
of the flat blocks.
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING

from .alphamu_python import (
    Fader,
    MimoFader,
    SelectiveFader,
    __version__,
    fading_channel_cc,
    fading_source_c,
    fading_source_f,
    max_doppler,
    mimo_channel_cc,
    profile_names,
    rank_match,
    selective_channel_cc,
)

__all__ = [
    "Fader",
    "FitResult",
    "MimoFader",
    "SelectiveFader",
    "Track",
    "VerifyResult",
    "__version__",
    "fading_channel_cc",
    "fading_source_c",
    "fading_source_f",
    "fit",
    "max_doppler",
    "measure",
    "mimo_channel_cc",
    "profile_names",
    "rank_match",
    "reference",
    "selective_channel_cc",
    "theory",
    "tracks",
    "verify",
]

if TYPE_CHECKING:
    from . import measure, reference, theory, tracks
    from .fitting import FitResult, fit
    from .tracks import Track
    from .verification import VerifyResult, verify
else:
    # A flowgraph should not have to wait for these, most of which need SciPy.
    def __getattr__(name: str) -> object:
        if name in ("measure", "reference", "theory", "tracks"):
            return importlib.import_module(f".{name}", __name__)
        if name == "Track":
            return importlib.import_module(".tracks", __name__).Track
        if name in ("FitResult", "fit"):
            return getattr(importlib.import_module(".fitting", __name__), name)
        if name in ("VerifyResult", "verify"):
            return getattr(importlib.import_module(".verification", __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
