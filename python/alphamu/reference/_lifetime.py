# SPDX-License-Identifier: GPL-3.0-or-later
"""Keeping a Python block alive for as long as the flowgraph that it is connected in.

GNU Radio's flowgraph owns only the C++ half of such a block, and crashes on calling a Python
half that has been collected. It offers no hook for this, but ``connect`` asks each endpoint
for ``to_basic_block``, and the flowgraph that asks can be read from the call stack.
"""

from __future__ import annotations

import inspect
from typing import Any

from gnuradio import gr

# Blocks that were connected in some other way, so that no owner is known.
_ownerless: dict[int, Any] = {}


def _connecting_flowgraph() -> Any:
    frame = inspect.currentframe()
    while frame is not None:
        if frame.f_globals.get("__name__") == gr.hier_block2.__module__:
            caller = frame.f_locals.get("self")
            if isinstance(caller, gr.hier_block2):
                return caller
        frame = frame.f_back
    return None


def keep_alive(block: Any) -> None:
    """Make the flowgraph that is now connecting ``block`` hold on to it."""
    owner = _connecting_flowgraph()
    if owner is None:
        _ownerless[id(block)] = block
        return
    if owner is block:  # a hierarchical block that connects its own ports
        return
    if "_alphamu_blocks" not in vars(owner):
        owner._alphamu_blocks = {}
        if not isinstance(owner, gr.top_block):
            _keep_when_connected(owner)
    owner._alphamu_blocks[id(block)] = block


def _keep_when_connected(hierarchical: Any) -> None:
    plain = hierarchical.to_basic_block

    def to_basic_block() -> Any:
        keep_alive(hierarchical)
        return plain()

    hierarchical.to_basic_block = to_basic_block
