# SPDX-License-Identifier: GPL-3.0-or-later
"""The three flat blocks, over the NumPy stream."""

from __future__ import annotations

import numpy as np
from gnuradio import gr

from ._controls import Controls
from ._grid import Array


class _Block(gr.sync_block):  # type: ignore[misc]
    """Comes after `Controls` among a block's bases, whose constructor calls this one."""

    _inputs: tuple[type, ...] = ()
    _output: type = np.complex64
    _most_outputs = 1

    def __init__(self) -> None:
        outputs = gr.py_io_signature(1, self._most_outputs, [self._output])
        super().__init__(f"reference_{type(self).__name__}", list(self._inputs), outputs)


class fading_source_c(Controls, _Block):
    """A source of complex gains. See `gnuradio.alphamu.fading_source_c`."""

    def work(self, input_items: list[Array], output_items: list[Array]) -> int:
        """Fill the output."""
        out = output_items[0]
        out[:] = self._take(len(out))
        return len(out)


class fading_source_f(Controls, _Block):
    """A source of the envelope. See `gnuradio.alphamu.fading_source_f`."""

    _output = np.float32

    def work(self, input_items: list[Array], output_items: list[Array]) -> int:
        """Fill the output."""
        out = output_items[0]
        out[:] = np.abs(self._take(len(out)))
        return len(out)


class fading_channel_cc(Controls, _Block):
    """A flat channel, with the gains on an optional second output.

    See `gnuradio.alphamu.fading_channel_cc`. This one takes no messages or command tags.
    """

    _inputs = (np.complex64,)
    _most_outputs = 2

    def work(self, input_items: list[Array], output_items: list[Array]) -> int:
        """Multiply the input by the gains."""
        gains = self._take(len(output_items[0]))
        output_items[0][:] = input_items[0] * gains
        if len(output_items) > 1:
            output_items[1][:] = gains
        return len(gains)
