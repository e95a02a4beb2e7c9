# SPDX-License-Identifier: GPL-3.0-or-later
"""The Mako templates from which GRC writes a block's C++.

A single number stays as it was typed, and so follows its variable. All else is fixed at the
value that it has when the code is generated.
"""

from typing import Any

from .python_output import (
    IS_CUSTOM,
    NAMES_PATHS,
    NAMES_SPECTRUM,
    live_groups,
    only_if,
    when_to_send,
)
from .table import CUSTOM_PROFILE, DELAY_PROFILE, PARAMETERS, Block, Parameter

_HAS_TRACK = "track() not in (None, '', 'None')"
# C++ reads no track files, so the module writes the track's values into the flowgraph's class.
_TRACK_FUNCTION = (
    "<% from gnuradio.alphamu._cpp_source import track_function %>\\\n"
    "${ track_function(f'{id}_track', track(), track._param.parent_flowgraph.grc_file_path) }"
)


def _list(name: str) -> str:
    return f"'{{ %s }}' % ', '.join(repr(float(x)).replace('inf', 'INFINITY') for x in {name}())"


def _expression(block: Block, row: Parameter) -> str:
    name = row.name
    quoted, is_list = f"'\"%s\"' % {name}()", f"hasattr({name}(), '__len__')"
    if row.type == "flag":
        return f"str({name}()).lower()"
    if row.type == "choice":
        return f"{quoted}.lower()"
    if row.type == "matrix":
        cells = "', '.join('{ %r, %r }' % (z.real, z.imag) for z in map(complex, row))"
        matrix = f"'alphamu::matrix{{ %s }}' % ', '.join('{{ %s }}' % {cells} for row in {name}())"
        return (
            f"{quoted} if isinstance({name}(), str) else {matrix} if {is_list} else float({name}())"
        )
    number = f"'INFINITY' if str({name}()) == 'inf' else {name}" if row.infinite else name
    if not block.takes_list(row):
        return number
    listed = f"'alphamu::per_path' + {_list(name)}"
    if block.takes_none(row):
        return f"{listed} if {is_list} else {number}"
    return f"str({name})[1:-1] if len({name}()) == 1 and {name}.startswith('[') else {listed}"


def _value(block: Block, row: Parameter) -> str:
    if row.type == "track":
        return "${id}_track()"
    if row.name == "doppler" and block.takes_none(row):
        return "${ 'alphamu::profile_doppler(alphamu_profile)' if doppler() is None else doppler }"
    empty = f"'std::nullopt' if {row.name}() is None else " if block.takes_none(row) else ""
    return f"${{ {empty}{_expression(block, row)} }}"


def _when_given(block: Block, row: Parameter) -> str:
    if block.leaves_to_profile(row):
        return NAMES_SPECTRUM
    if row.type == "track":
        return _HAS_TRACK
    return f"{row.name}() is not None" if block.takes_none(row) and not row.nullable else ""


def _struct(block: Block, kind: str, rows: list[Parameter]) -> str:
    members = (
        only_if(_when_given(block, row), f"    alphamu_{kind}.{row.name} = {_value(block, row)};")
        for row in rows
    )
    return f"    alphamu::{kind} alphamu_{kind};\n" + "".join(members)


def _delay_profile(block: Block) -> str:
    normalize, spread = (_value(block, PARAMETERS[name]) for name in ("normalize", "delay_spread"))
    custom = ", ".join(f"${{ {_list(name)} }}" for name in CUSTOM_PROFILE)
    named = f'alphamu::named_profile("${{profile()}}", {normalize}, {spread})'
    return (
        "    alphamu::delay_profile alphamu_profile;\n"
        + only_if(IS_CUSTOM, f"    alphamu_profile = {{ {custom}, {normalize} }};")
        + only_if(
            "delay_spread() is not None", "    alphamu_profile.delay_spread = ${delay_spread};"
        )
        + only_if(
            f"{NAMES_PATHS} and profile().lower() != 'flat'", f"    alphamu_profile = {named};"
        )
    )


def _make(block: Block) -> str:
    arguments = [_value(block, row) for row in block.parameters if row.positional]
    named = [r for r in block.parameters if not r.positional and r.name not in DELAY_PROFILE]
    body = _struct(block, "options", [row for row in named if "antennas" not in row.needs])
    if block.has("paths"):
        body += _delay_profile(block)
        arguments.append("alphamu_profile")
    if block.has("antennas"):
        body += _struct(block, "antennas", [row for row in named if "antennas" in row.needs])
        arguments.append("alphamu_antennas")
    listed = "".join(f"        {argument},\n" for argument in arguments)
    call = f"    this->${{id}} = alphamu::{block.name}::make(\n{listed}        alphamu_options);"
    return f"{{\n{body}{call}\n}}"


def _callbacks(block: Block) -> list[str]:
    alone, together = live_groups(block)
    # These are fixed. So is much else, but GRC leaves out a callback that names no variable.
    fixed = (*CUSTOM_PROFILE, "track")
    callbacks = [f"set_{row.name}({_value(block, row)})" for row in alone if row.name not in fixed]
    members = "".join(
        only_if(when_to_send(block, row), f"alphamu_new.{row.name} = {_value(block, row)}; \\")
        for row in together
    )
    changes = "selective_changes" if block.has("paths") else "changes"
    start, end = f"update([&] {{ alphamu::{changes} alphamu_new; ", "return alphamu_new; }())"
    return [*callbacks, f"{start}\\\n{members}{end}"]


def templates(block: Block) -> dict[str, Any]:
    """Return the block's ``cpp_templates``."""
    return {
        "includes": [f"#include <gnuradio/alphamu/{block.name}.h>", "#include <cmath>"],
        "declarations": f"alphamu::{block.name}::sptr ${{id}};\n"
        + only_if(_HAS_TRACK, _TRACK_FUNCTION),
        "make": _make(block),
        "callbacks": _callbacks(block),
        "packages": ["gnuradio-alphamu"],
        "link": ["gnuradio::gnuradio-alphamu"],
    }
