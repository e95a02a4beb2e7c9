# SPDX-License-Identifier: GPL-3.0-or-later
"""Settings that between them use every option of every block, in GRC and in Python."""

import math
import re
from dataclasses import dataclass

from gnuradio import alphamu
from gnuradio.alphamu import reference
from gnuradio.alphamu.parameters import CHOICES, PARAMETERS, taken_by

from .support import block

FLAT = ("fading_source_c", "fading_source_f", "fading_channel_cc")
SELECTIVE, MIMO = "selective_channel_cc", "mimo_channel_cc"
COMPILED = (*FLAT, SELECTIVE, MIMO)
REFERENCE = tuple(f"reference_{name}" for name in FLAT)
KINDS = (*COMPILED, *REFERENCE)
BASE = {"alpha": 2.4, "mu": 1.3, "doppler": 5e3, "samp_rate": 1e6}
LINK = {"kappa": 3.0, "los_doppler": -0.4, "freq_offset": 2e4, "gain_db": -6.0, "noise_db": -25.0}
LINK |= {"shadow_db": 4.0, "shadow_periods": 2.0}
TAGS = {"move_tags": False, "follow_time": True}

# Tracks are kept as the expressions that make them. These last about as long as the tests' runs.
MOVING = (
    "alphamu.Track([0, 1e-4, 1e-4, 3e-4], gain_db=[0, -1 / 3, float('-inf'), -9],"
    " freq_offset=[1e3, 0, 0, -1e3], phase=[0, 1, 2, 3], repeat=True)"
)
ECHOES = "alphamu.Track([0, 1], delay=[[0, 2e-6], [1e-5, 3e-6]], gain_db=[[0, -3], [-20, 0]])"
EACH_LINK = "alphamu.Track([0], phase=[[[[1, 2]], [[3, 0]]]], delay=[[0, 2e-6]])"


def parameters_of(kind):
    rows = taken_by(kind.removeprefix("reference_"))
    return {k: row for k, row in rows.items() if kind in COMPILED or k != "follow_time"}


def taken(kind, settings):
    return {key: value for key, value in settings.items() if key in parameters_of(kind)}


def as_typed(key, value):
    """Text stays an expression, unless it names a correlation."""
    if key == "correlation" and str(value) in PARAMETERS[key].choices:
        return repr(value)
    return value if isinstance(value, str) else re.sub("inf|nan", r"float('\g<0>')", str(value))


@dataclass(frozen=True)
class Case:
    kind: str
    settings: dict
    gain_outputs: int = 0

    @property
    def inputs(self):
        return self.settings.get("n_tx", 2) if self.kind == MIMO else int("channel" in self.kind)

    @property
    def outputs(self):
        return (self.settings.get("n_rx", 2) if self.kind == MIMO else 1) + self.gain_outputs

    @property
    def item_type(self):
        return "float" if self.kind.endswith("_f") else "complex"

    def in_python(self):
        module = reference if self.kind in REFERENCE else alphamu
        track = {"track": eval(self.settings["track"])} if "track" in self.settings else {}
        return getattr(module, self.kind.removeprefix("reference_"))(**self.settings | track)

    def in_grc(self, name):
        settings = {key: as_typed(key, value) for key, value in self.settings.items()}
        if self.kind in (SELECTIVE, MIMO):
            settings["gain_outputs"] = self.gain_outputs
            if settings.get("spectrum") == "jakes":
                settings["spectrum"] = "Jakes"
            if "track" in settings:
                settings.setdefault("profile", "from-track")
        if settings.get("track", "").startswith("alphamu."):
            settings["track_source"] = "expression"
        if "delays" in settings:
            settings["profile"] = "custom"
        return block(name, f"alphamu_{self.kind}", **settings)

    def wired(self, name, samples, sink_id, **sink_settings):
        """Its blocks and connections: from feed0, feed1, ... to NAME_sink0, NAME_sink1, ..."""
        parts = [self.in_grc(name)]
        connections = [(f"feed{port}", 0, name, port) for port in range(self.inputs)]
        for port in range(self.outputs):
            head, sink = f"{name}_head{port}", f"{name}_sink{port}"
            parts.append(block(head, "blocks_head", type=self.item_type, num_items=samples))
            parts.append(
                block(sink, sink_id, type=self.item_type, file=f"'{sink}'", **sink_settings)
            )
            connections += [(name, port, head, 0), (head, 0, sink, 0)]
        return parts, connections


def multipath_cases(kind):
    yield Case(kind, BASE | {"profile": "etu", "window": 16})
    yield Case(kind, BASE | {"profile": "NTN-TDL-C", "delay_spread": 3e-7})
    yield Case(kind, BASE | {"profile": "HF-HighDisturbed", "doppler": None, "samp_rate": 8e3})
    hf = BASE | {"profile": "CCIR520-Poor", "doppler": 2, "samp_rate": 8e3}
    yield from (Case(kind, hf), Case(kind, hf | {"spectrum": "jakes"}))
    yield Case(kind, BASE | {"track": ECHOES}, gain_outputs=2)
    paths = {"delays": [0, 1.5e-6, 4e-6], "powers_db": [0, -3, -9]}
    yield Case(kind, BASE | paths | {"normalize": False}, gain_outputs=2)
    lists = {"alpha": [2, 3, 1.5], "mu": [1, 0.7, 2], "kappa": [math.inf, 2, 0]}
    lists |= {"los_doppler": [1, -0.5, 0], "freq_offset": [0, 1e3, -2e3]}
    yield Case(kind, BASE | paths | lists, gain_outputs=3)


def antenna_cases():
    matrix = [[1, 0.5 + 0.3j], [0.5 - 0.3j, 1]]
    yield Case(MIMO, BASE | {"correlation": "medium-a", "threads": 2}, gain_outputs=4)
    yield Case(MIMO, BASE | {"n_tx": 1, "correlation": matrix})
    yield Case(MIMO, BASE | {"n_tx": 3, "tx_correlation": 0.9, "rx_correlation": matrix})
    yield Case(MIMO, BASE | {"n_tx": 1, "n_rx": 3}, gain_outputs=1)
    yield Case(MIMO, BASE | {"kappa": 5, "los_matrix": [[1, 1j], [-1, 0.6 + 0.8j]]})
    yield Case(MIMO, BASE | {"n_tx": 1, "track": EACH_LINK})


def cases(kind):
    """The defaults, then each value of each choice with other numbers, then the rest."""
    base = BASE | ({"profile": "EVA"} if kind == SELECTIVE else {})
    gain = int("channel" in kind)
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
        yield Case(kind, base | chosen | numbers, gain)
    yield Case(kind, base | taken(kind, LINK | TAGS), gain)
    yield Case(kind, base | {"track": MOVING}, gain)
    if kind == "fading_channel_cc":
        yield Case(kind, base | {"kappa": math.inf, "noise_db": -10})
    if kind in (SELECTIVE, MIMO):
        yield from multipath_cases(kind)
    if kind == MIMO:
        yield from antenna_cases()
