# SPDX-License-Identifier: GPL-3.0-or-later
"""Write the GRC block descriptions from blocks.yml.mako and limits.json.

Run ``./gr-alphamu run python3 grc/generate.py`` after changing either.
"""

import json
from pathlib import Path

from mako.template import Template

FOLDER = Path(__file__).resolve().parent
FLAT_BLOCKS = ("fading_source_c", "fading_source_f", "fading_channel_cc")


def descriptions() -> dict[str, str]:
    """Return the text of each description, by file name."""
    limits = json.loads((FOLDER.parent / "python/alphamu/limits.json").read_text("utf-8"))
    template = Template((FOLDER / "blocks.yml.mako").read_text("utf-8"), strict_undefined=True)
    blocks = [(name, False) for name in (*FLAT_BLOCKS, "selective_channel_cc")]
    blocks += [(name, True) for name in FLAT_BLOCKS]
    texts = {}
    for name, reference in blocks:
        block_id = f"alphamu_reference_{name}" if reference else f"alphamu_{name}"
        text = template.render(block_id=block_id, name=name, reference=reference, **limits)
        texts[f"{block_id}.block.yml"] = text.replace("@{", "${").replace("@%", "%")
    return texts


if __name__ == "__main__":
    for file_name, description in descriptions().items():
        (FOLDER / file_name).write_text(description, encoding="utf-8")
