# SPDX-License-Identifier: GPL-3.0-or-later
"""What makes a block red in GRC: a value outside its own range, or not among its choices.

Whether the values suit one another is the module's to say, when the flowgraph starts.
"""

from .table import CUSTOM_PROFILE, LIMITS, Block, Parameter


def _choices(block: Block, row: Parameter) -> tuple[str, str]:
    sentence = f"{row.label} must be one of {row.allowed()}"
    if row.type == "matrix":
        known = f"not isinstance({row.name}, str) or {row.name} in {row.choices}"
        return f"{sentence}, or a matrix", known
    return sentence, f"{row.name} in {list(block.choices(row))}"


def _range(block: Block, row: Parameter) -> tuple[str, str]:
    value = "x" if block.takes_list(row) else row.name
    scale = f" * {row.times}" if row.times else ""
    within = f"{row.range[0]}{scale} <= {value} <= {row.range[1]}{scale}"
    if row.infinite:
        within += f" or {value} == float('inf')"
    if row.type == "whole":
        within += f" and {value} % 1 == 0"
    if block.takes_list(row):
        listed = f"__import__('numpy').ravel({row.name})" if block.takes_none(row) else row.name
        within = f"all({within} for x in {listed})"
    if row.name in CUSTOM_PROFILE:
        within = f"profile.lower() != 'custom' or {within}"
    elif block.takes_none(row):
        within = f"{row.name} is None or {within}"
    whole = "a whole number " if row.type == "whole" else ""
    return f"{row.label} must be {whole}from {row.allowed()}", within


def assertions(block: Block) -> list[str]:
    """Return the block's ``asserts``. GRC shows a failed one as code, so each opens in words."""
    rules = [_range(block, row) for row in block.parameters if row.range]
    rules += [_choices(block, row) for row in block.parameters if row.choices]
    if block.has("paths"):
        paths, gains = LIMITS["max_paths"], LIMITS["max_link_paths"]
        names = [name.lower() for name in block.profile_choices]
        rules += [
            ("Profile must be one from its list", f"profile.lower() in {names}"),
            (
                f"Delays must list from 1 to {paths} paths",
                f"profile.lower() != 'custom' or 1 <= len(delays) <= {paths}",
            ),
            (f"Gain Outputs must be from 0 to {gains}", f"0 <= gain_outputs <= {gains}"),
        ]
    return [f"${{ {sentence + '.'!r} and ({code}) }}" for sentence, code in rules]
