# SPDX-License-Identifier: GPL-3.0-or-later
"""The Mako templates from which GRC writes a block's Python.

In them a field's name stands for its text, and a call of the name for its value.
"""

from typing import Any

from .table import CUSTOM_PROFILE, FROM_TRACK, Block, Parameter

IS_CUSTOM = "profile().lower() == 'custom'"
NAMES_SPECTRUM = "spectrum != repr('jakes')"
NAMES_PATHS = f"profile().lower() not in ('custom', '{FROM_TRACK}')"


def live_groups(block: Block) -> tuple[list[Parameter], list[Parameter]]:
    """Return the live parameters with a callback each, and those that must share one.

    The latter bound one another, so that either new value alone may be out of range.
    """
    live = [row for row in block.parameters if row.live]
    scales = {row.times for row in live}
    together = [row for row in live if row.times or row.name in scales]
    return [row for row in live if row not in together], together


def only_if(condition: str, text: str) -> str:
    """Return template lines that give ``text`` on a condition."""
    return f"% if {condition}:\n{text}\n% endif\n" if condition else f"{text}\n"


def when_to_send(block: Block, row: Parameter) -> str:
    """Return the condition for a value to be part of the shared callback, if there is one.

    An option that was left alone stays out, lest a slider undo what a command has set.
    """
    if block.takes_none(row):
        return f"{row.name}() is not None"
    return "" if row.positional else f"{row.name}.strip('[]') != '{row.default}'"


def _value(block: Block, row: Parameter) -> str:
    if row.type == "track":
        return "(${track}) or None"
    text = f"${{ {row.name} or None }}" if block.takes_none(row) else f"${{{row.name}}}"
    # The brackets let a list be typed without any.
    return f"({text})" if block.takes_list(row) or row.type == "matrix" else text


def _argument(block: Block, row: Parameter) -> str:
    if row.name in CUSTOM_PROFILE:
        return only_if(IS_CUSTOM, f"    {row.name}={_value(block, row)},")
    if row.type == "track":
        return only_if(
            "track not in ('', repr(''), repr('None'))", f"    track={_value(block, row)},"
        )
    if block.leaves_to_profile(row):
        return only_if(NAMES_SPECTRUM, "    spectrum=(${spectrum}).lower(),")
    if row.name != "profile":
        return f"    {row.name}={_value(block, row)},\n"
    if not block.has("antennas"):
        return only_if(NAMES_PATHS, "    profile=${profile},")
    # A flowgraph's parameter can choose between flat and a name when the program starts.
    either = "    profile=None if (${profile}).lower() == 'flat' else (${profile}),"
    return only_if(NAMES_PATHS, either)


def _callback(block: Block, row: Parameter) -> str:
    call = f"set_{row.name}({_value(block, row)})"
    if row.type == "track":
        # GRC searches a callback's text for "self." and for variables, and may find either in a
        # file's name. So this one names its block, and a plain name, which cannot change, has none.
        varies = "track and not (isinstance(track(), str) and track == repr(track()))"
        return only_if(varies, f"self.${{id}}.{call}\\")
    return only_if(IS_CUSTOM, f"{call}\\") if row.name in CUSTOM_PROFILE else call


def _callbacks(block: Block) -> list[str]:
    alone, together = live_groups(block)
    callbacks = [_callback(block, row) for row in alone]
    # The keys are quoted because GRC would rewrite doppler= to self.doppler= in a flowgraph with
    # such a variable.
    pairs = "".join(
        only_if(when_to_send(block, row), f"'{row.name}': {_value(block, row)}, \\")
        for row in together
    )
    return [*callbacks, f"update(**{{\\\n{pairs}}})"]


def templates(block: Block) -> dict[str, Any]:
    """Return the block's ``templates``."""
    module, imports = "alphamu", "from gnuradio import alphamu"
    if block.numpy:
        module = "alphamu_reference"
        imports = f"from gnuradio.alphamu import reference as {module}"
    arguments = "".join(_argument(block, row) for row in block.parameters)
    make = f"{module}.{block.name}(\n{arguments})"
    return {"imports": imports, "make": make, "callbacks": _callbacks(block)}
