# SPDX-License-Identifier: GPL-3.0-or-later
"""GRC's own model of a flowgraph, without its window."""

from pathlib import Path

import pytest
from gnuradio import alphamu, gr
from gnuradio.grc.core.platform import Cache, Platform

from .support import flowgraph


def platform_with(blocks_dir, cache_dir):
    """GRC with the block descriptions in one folder, and no others."""
    version = (gr.major_version(), gr.api_version(), gr.minor_version())

    class Apart(Platform):
        # Every Platform would otherwise share one library.
        block_classes = Platform.block_classes.parents.new_child()

    platform = Apart(name="tests", prefs=gr.prefs(), version=gr.version(), version_parts=version)
    stock = [
        str(file)
        for folder in platform.config.block_paths
        for pattern in ("options.block.yml", "*.domain.yml")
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
