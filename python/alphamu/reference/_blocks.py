# SPDX-License-Identifier: GPL-3.0-or-later
"""The three flat blocks, over the NumPy stream."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from gnuradio import gr

from ._controls import Controls
from ._grid import Array
from ._lifetime import keep_alive
from ._members import members_of

if TYPE_CHECKING:
    from .._parameter_stubs import fading_channel_cc as _Channel
    from .._parameter_stubs import fading_source_c as _SourceC
    from .._parameter_stubs import fading_source_f as _SourceF
else:
    _Channel = members_of("fading_channel_cc")
    _SourceC = members_of("fading_source_c")
    _SourceF = members_of("fading_source_f")


class _Block(gr.sync_block):  # type: ignore[misc]
    """Comes after `Controls` among a block's bases, which calls this constructor."""

    _inputs: tuple[type, ...] = ()
    _output: type = np.complex64
    _most_outputs = 1

    def __init__(self) -> None:
        outputs = gr.py_io_signature(1, self._most_outputs, [self._output])
        super().__init__(f"reference_{type(self).__name__}", list(self._inputs), outputs)

    def to_basic_block(self) -> Any:
        """Return the C++ half, for a flowgraph to connect."""
        keep_alive(self)
        return super().to_basic_block()


class fading_source_c(_SourceC, Controls, _Block):
    """A source of complex gains. See `gnuradio.alphamu.fading_source_c`."""

    def work(self, input_items: list[Array], output_items: list[Array]) -> int:
        """Fill the output."""
        out = output_items[0]
        out[:] = self._take(len(out))
        return len(out)


class fading_source_f(_SourceF, Controls, _Block):
    """A source of the envelope. See `gnuradio.alphamu.fading_source_f`."""

    _output = np.float32

    def work(self, input_items: list[Array], output_items: list[Array]) -> int:
        """Fill the output."""
        out = output_items[0]
        out[:] = np.abs(self._take(len(out)))
        return len(out)


class fading_channel_cc(_Channel, Controls, _Block):
    """A flat channel, with the gains on an optional second output.

    See `gnuradio.alphamu.fading_channel_cc`. This one reads no messages or tags.
    """

    _inputs = (np.complex64,)
    _most_outputs = 2

    def work(self, input_items: list[Array], output_items: list[Array]) -> int:
        """Multiply the input by the gains, and add any noise."""
        output_items[0][:], gains = self._fade(input_items[0])
        if len(output_items) > 1:
            output_items[1][:] = gains
        return len(gains)
