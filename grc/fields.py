# SPDX-License-Identifier: GPL-3.0-or-later
"""A block's fields and ports. Stored flowgraphs hold their ids and order, so neither may change."""

from typing import Any

from .table import CUSTOM_PROFILE, LIMITS, PARAMETERS, PROFILES, Block, Parameter

Entry = dict[str, Any]

# What a new block starts with, where that is neither the default nor the table's example.
_STARTS_AS = {"samp_rate": "samp_rate", "delays": "[0, 1e-6]", "powers_db": "[0, -3]"}
_ALWAYS_SHOWN = ("profile", "seed")


def label(row: Parameter) -> str:
    """Return a field's label, with its unit."""
    return f"{row.label} ({row.unit})" if row.unit else row.label


def _kind(block: Block, row: Parameter) -> Entry:
    if row.name == "profile":
        start = "flat" if block.has("antennas") else "EVA"
        return {"dtype": "string", "default": start, "options": block.profile_choices}
    if row.type == "track":
        return {"dtype": "${ 'file_open' if track_source == 'file' else 'raw' }", "default": ""}
    if row.type == "choice":
        # Not an enum: GRC would silently turn an unknown value of one into the default.
        offered = block.choices(row)
        options = {"options": list(offered), "option_labels": list(offered.values())}
        return {"dtype": "string", "default": row.default} | options
    start = repr(row.default_in(block.name) if row.example is None else row.example)
    kind: Entry = {"dtype": "raw", "default": _STARTS_AS.get(row.name, start)}
    if row.type == "flag":
        kind |= {"dtype": "bool", "options": ["True", "False"], "option_labels": ["Yes", "No"]}
    elif row.choices:
        kind |= {"options": list(map(repr, row.choices)), "option_labels": list(row.choices)}
    elif not block.takes_none(row):
        number = {"real": "real", "whole": "int"}[row.type]
        kind["dtype"] = f"{number}_vector" if block.takes_list(row) else number
    return kind


def _hide(block: Block, row: Parameter) -> str:
    """The canvas shows a setting only if it is not the default. These must never raise."""
    name, default = row.name, row.default_in(block.name)
    if row.positional or name in _ALWAYS_SHOWN:
        return "none"
    if name in CUSTOM_PROFILE:
        return "${ 'none' if profile.lower() == 'custom' else 'all' }"
    if row.type == "choice":
        unchanged = f"{name} == {row.default!r}"
    elif row.type == "track":
        unchanged = f"{name} in (None, '', 'None')"
    elif default is None:
        unchanged = f"{name} is None"
    elif row.type == "matrix":
        unchanged = f"str({name}) == {default!r}"
    elif block.takes_list(row):
        unchanged = f"str({name}) in ('[{default:g}]', '[{default}]')"
    else:
        unchanged = f"{name} == {default!r}"
    return f"${{ 'part' if {unchanged} else 'none' }}"


# GRC takes anything but a string in a file chooser for a file's name, so a Track needs this.
_TRACK_SOURCE: Entry = {
    "id": "track_source",
    "label": "Track Source",
    "dtype": "enum",
    "options": ["file", "expression"],
    "option_labels": ["A file", "A Python expression"],
    "hide": "part",
}


def _flat_warning() -> Entry:
    """GRC has errors but no warnings. This is a field that appears when there is one to give."""
    per_second = {"ns": 1e9, "ms": 1e3, "spread": 1}
    longest = {p["name"].upper(): max(p["delays"]) / per_second[p["unit"]] for p in PROFILES}
    flat = (
        "isinstance(samp_rate, (int, float)) and isinstance(delay_spread, (int, float, type(None)))"
        f" and 0 < {longest}.get(profile.upper(), 0) * (delay_spread or 1) * samp_rate"
        f" < {LIMITS['flat_below_samples']}"
    )
    return {
        "id": "flat_warning",
        "label": "Warning",
        "dtype": "enum",
        "options": ["flat"],
        "option_labels": ["flat at this samp_rate. Is it in Hz?"],
        "hide": f"${{ 'none' if {flat} else 'all' }}",
    }


def fields(block: Block) -> list[Entry]:
    """Return one field for each parameter, and those that only GRC needs."""
    entries = []
    for row in block.parameters:
        tab = {} if row.tab == "General" else {"category": row.tab}
        names = {"id": row.name, "label": label(row)}
        entries += [_TRACK_SOURCE | tab] if row.type == "track" else []
        entries.append(names | tab | _kind(block, row) | {"hide": _hide(block, row)})
    if block.has("paths"):
        names = {"id": "gain_outputs", "label": "Gain Outputs"}
        entries += [names | {"dtype": "int", "default": "0", "hide": "part"}, _flat_warning()]
    return entries


def _stream(count: str = "", most: int = 1, **rest: Any) -> Entry:
    """The cap keeps GRC from drawing a mistyped million ports."""
    many = {"multiplicity": f"${{ min({count}, {most}) }}"} if count else {}
    return {"domain": "stream", "dtype": "complex"} | many | rest


def _antennas(block: Block, count: str) -> Entry:
    return _stream(count, PARAMETERS[count].range[1]) if block.has("antennas") else _stream()


def inputs(block: Block) -> list[Entry]:
    """Return the signal inputs, then the command port."""
    signals = [_antennas(block, "n_tx")] if block.has("input") else []
    commands = [] if block.numpy else [{"domain": "message", "id": "cmd", "optional": True}]
    return signals + commands


def outputs(block: Block) -> list[Entry]:
    """Return the signal outputs, then the gains."""
    if not block.has("input"):
        return [_stream(dtype="float" if block.name.endswith("_f") else "complex")]
    if block.has("paths"):
        most = LIMITS["max_link_paths"]
        gains = _stream("gain_outputs", most, label="gain", hide="${ not gain_outputs }")
    else:
        gains = _stream(label="gain", optional=True)
    return [_antennas(block, "n_rx"), gains]
