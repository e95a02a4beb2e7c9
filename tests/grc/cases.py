# SPDX-License-Identifier: GPL-3.0-or-later
"""Settings that between them use every option of every block, in GRC and in Python."""

from dataclasses import dataclass

from gnuradio import alphamu
from gnuradio.alphamu import reference
from gnuradio.alphamu.parameters import CHOICES

from .support import block

FLAT = ("fading_source_c", "fading_source_f", "fading_channel_cc")
SELECTIVE = "selective_channel_cc"
COMPILED = (*FLAT, SELECTIVE)
REFERENCE = tuple(f"reference_{name}" for name in FLAT)
PROFILES = ("EPA", "EVA", "ETU", "TDLA30", "TDLB100", "TDLC300")
BASE = {"alpha": 2.4, "mu": 1.3, "doppler": 5e3, "samp_rate": 1e6}


@dataclass(frozen=True)
class Case:
    kind: str
    settings: dict
    gain_outputs: int = 0

    @property
    def is_channel(self):
        return "channel" in self.kind

    @property
    def item_type(self):
        return "float" if self.kind.endswith("_f") else "complex"

    def in_python(self):
        module = reference if self.kind in REFERENCE else alphamu
        return getattr(module, self.kind.removeprefix("reference_"))(**self.settings)

    def in_grc(self, name):
        settings = dict(self.settings)
        if self.kind == SELECTIVE:
            settings.setdefault("profile", "custom")
            settings["gain_outputs"] = self.gain_outputs
        return block(name, f"alphamu_{self.kind}", **settings)


def cases(kind):
    """The defaults, then each value of each choice, with the numbers changed as well."""
    base = BASE | ({"profile": "EVA"} if kind == SELECTIVE else {})
    yield Case(kind, base)
    for index in range(max(map(len, CHOICES.values()))):
        chosen = {key: values[index % len(values)] for key, values in CHOICES.items()}
        numbers = {
            "alpha": 1.5 + index,
            "mu": 1.5 if chosen["method"] == "classical" else 0.8 + index,
            "r_hat": 0.5 + index,
            "seed": 2**64 - 1 - index,
            "window": 64 << index,
        }
        yield Case(kind, base | chosen | numbers, gain_outputs=int("channel" in kind))
    if kind == SELECTIVE:
        for profile in (*PROFILES, "etu"):
            yield Case(kind, BASE | {"profile": profile})
        paths = {"delays": [0, 1.5e-6, 4e-6], "powers_db": [0, -3, -9]}
        yield Case(kind, BASE | paths | {"normalize": False}, gain_outputs=2)
        yield Case(kind, BASE | paths | {"alpha": [2, 3, 1.5], "mu": [1, 0.7, 2]}, gain_outputs=3)
