# SPDX-License-Identifier: GPL-3.0-or-later
"""The text of a block's Documentation tab."""

from .fields import label
from .table import LIMITS, PROFILES, Block, Parameter

_SUMMARIES = {
    "fading_source_c": "A stream of complex alpha-mu fading gains.",
    "fading_source_f": "The envelope of alpha-mu fading: the magnitude of the gains, not in dB.",
    "fading_channel_cc": (
        "Flat alpha-mu fading: multiplies each sample by a complex gain. There is no delay, and"
        " tags stay on their samples. The optional gain output serves an ideal equaliser."
    ),
    "selective_channel_cc": (
        "Frequency-selective fading: a tapped delay line with an independent alpha-mu process on"
        " each path. The signal comes out latency() samples late, and N samples in give N out."
    ),
    "mimo_channel_cc": (
        "Alpha-mu fading from each transmit to each receive antenna, with correlated links of unit"
        " mean power. With a profile other than flat, the signal comes out latency() samples late."
        " Tags go from each input to the output of the same number."
    ),
}
_NUMPY = (
    "This is the slow NumPy version, written to be read and compared with. It gives other gains"
    " than the C++ block for the same seed."
)
# What a user of GRC needs beyond the table's one line.
_NOTES = {
    "mu": "Fades get deeper as alpha times mu falls. Nakagami-m is (2, m), Weibull (alpha, 1).",
    "profile": "Choose custom to give those.",
    "delays": f"310 ns is 310e-9. At most {LIMITS['max_paths']} paths.",
    "seed": "Give each block its own, or they fade together.",
    "method": (
        "classical needs a mu that is a multiple of 0.5, and exact a mu of 0.5 or of"
        f" {LIMITS['exact_min_mu']} or more."
    ),
    "kappa": "Type that as float('inf').",
}


def _line(row: Parameter) -> str:
    allowed = f", {row.allowed()}" if row.range else ""
    return f"{label(row)}{allowed}: {row.help}. {_NOTES.get(row.name, '')}".rstrip()


def _paths(block: Block) -> list[str]:
    lists = ", ".join(row.label for row in block.parameters if row.per_path)
    counts = ", ".join(f"{profile['name']} {len(profile['delays'])}" for profile in PROFILES)
    order = "receiver, then transmitter, then path" if block.has("antennas") else "path"
    return [
        "Paths:",
        f"These take a list with one value for each path: {lists}. A single Kappa is the first"
        " path's; None there and in LOS Doppler is the profile's own. Max Doppler may be None with"
        " an HF profile, to take its spread and its Gaussian spectrum.",
        f"Gain Outputs: how many gains to put out, in order of {order}.",
        f"Paths in each profile: {counts}.",
    ]


def _control(block: Block) -> list[str]:
    live = [row for row in block.parameters if row.live]
    lines = ["While it runs:", f"{', '.join(row.label for row in live)} follow their variables."]
    if not block.numpy:
        lines.append(
            f"The cmd port takes a dict or pair with the keys {', '.join(r.name for r in live)}."
            " A malformed command is logged and ignored whole."
        )
        if block.has("input"):
            lines.append(
                "A stream tag alphamu_cmd with that content applies at exactly its sample."
            )
    if block.has("input"):
        lines.append("A gain output cannot be connected under lock(): connect it before the start.")
    return lines


def documentation(block: Block) -> str:
    """Return the block's ``documentation``. GRC sets a line that ends in a colon in bold."""
    sections = [[_SUMMARIES[block.name], *([_NUMPY] if block.numpy else [])]]
    for tab in dict.fromkeys(row.tab for row in block.parameters):
        sections.append([f"{tab} tab:", *(_line(r) for r in block.parameters if r.tab == tab)])
    sections += [_paths(block)] if block.has("paths") else []
    return "\n\n".join("\n".join(lines) for lines in [*sections, _control(block)])
