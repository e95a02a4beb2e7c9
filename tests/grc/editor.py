# SPDX-License-Identifier: GPL-3.0-or-later
"""GRC's own model of a flowgraph, without its window."""

from pathlib import Path

import pytest
from gnuradio import alphamu, gr
from gnuradio.grc.core.platform import Cache, Platform

from .support import flowgraph

STOCK = ("options", "variable", "blocks_head", "blocks_null_sink")


def platform_with(blocks_dir, cache_dir):
    """GRC with the block descriptions in one folder, and a few of its own."""
    version = (gr.major_version(), gr.api_version(), gr.minor_version())

    class Apart(Platform):
        # Every Platform would otherwise share one library.
        block_classes = Platform.block_classes.parents.new_child()

    platform = Apart(name="tests", prefs=gr.prefs(), version=gr.version(), version_parts=version)
    stock = [
        str(file)
        for folder in platform.config.block_paths
        for pattern in (*(f"{name}.block.yml" for name in STOCK), "*.domain.yml")
        for file in Path(folder).glob(pattern)
    ]
    cache = str(cache_dir / "cache.json")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("gnuradio.grc.core.platform.Cache", lambda _, **rest: Cache(cache, **rest))
        platform.build_library([*stock, str(blocks_dir)])
    return platform


def placed(platform, part):
    """Return a flowgraph, which must be kept, and its one block after GRC has checked it."""
    graph = platform.make_flow_graph()
    graph.import_data(flowgraph("check", [part]))
    graph.rewrite()
    graph.validate()
    return graph, graph.get_block(part["name"])


def complaints(platform, case):
    """What GRC says of a block, but for its ports not being connected."""
    _graph, fading = placed(platform, case.in_grc("fading"))
    return [text for part, text in fading.iter_error_messages() if not part.is_port]


def made_by_grc(platform, case):
    """The block that GRC's Python makes, from settings that GRC has accepted."""
    _graph, fading = placed(platform, case.in_grc("fading"))
    assert [text for part, text in fading.iter_error_messages() if not part.is_port] == []
    return eval(fading.templates.render("make"), {"alphamu": alphamu})


def generated(platform, content, folder):
    """Generate a flowgraph's code as the editor does, and return the file or folder written."""
    graph = platform.make_flow_graph()
    graph.grc_file_path = str(folder / "unsaved.grc")
    graph.import_data(content)
    graph.rewrite()
    graph.validate()
    assert graph.get_error_messages() == []
    generator = platform.Generator(graph, str(folder))
    generator.write()
    return Path(generator.file_path)
