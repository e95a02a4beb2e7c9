# SPDX-License-Identifier: GPL-3.0-or-later
"""Write the GRC block descriptions from the built module's tables of parameters and profiles.

Run ``./gr-alphamu run python3 -m grc.generate`` in the project's root after changing either.
"""

import math
from pathlib import Path
from typing import Any

import yaml  # type: ignore[import-untyped, unused-ignore]

from . import cpp_output, fields, python_output
from .documentation import documentation
from .rules import assertions
from .table import BLOCKS, Block

_HEADER = "# Generated from the tables of parameters and profiles: python3 -m grc.generate\n"


class _Dumper(yaml.SafeDumper):
    """Writes text of several lines as it is."""

    def represent_scalar(self, tag: str, value: Any, style: str | None = None) -> Any:
        return super().represent_scalar(tag, value, "|" if "\n" in value else style)


def _description(block: Block) -> dict[str, Any]:
    content = {
        "id": block.id,
        "label": f"Alpha-Mu {block.label}",
        "category": "[Alpha-Mu]/Slow NumPy Version" if block.numpy else "[Alpha-Mu]",
        "flags": ["python"] if block.numpy else ["python", "cpp"],
        "parameters": fields.fields(block),
        "inputs": fields.inputs(block),
        "outputs": fields.outputs(block),
        "asserts": assertions(block),
        "templates": python_output.templates(block),
        "cpp_templates": None if block.numpy else cpp_output.templates(block),
        "documentation": documentation(block),
        "file_format": 1,
    }
    return {key: value for key, value in content.items() if value}


def descriptions() -> dict[str, str]:
    """Return the text of each description, by file name."""
    return {
        f"{block.id}.block.yml": _HEADER
        + yaml.dump(_description(block), Dumper=_Dumper, sort_keys=False, width=math.inf)
        for block in BLOCKS
    }


if __name__ == "__main__":
    for file_name, text in descriptions().items():
        Path(__file__).with_name(file_name).write_text(text, encoding="utf-8")
