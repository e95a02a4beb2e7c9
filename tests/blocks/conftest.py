# SPDX-License-Identifier: GPL-3.0-or-later
"""Fixtures for the tests of the blocks."""

import pytest
from gnuradio import gr
from gnuradio.alphamu.alphamu_python import _stages


@pytest.fixture
def logged(capfd):
    """Returns the lines with some words that blocks made from here on have logged."""
    usual = gr.logging().default_level()
    gr.logging().set_default_level(gr.log_levels.warn)
    yield lambda words: [line for line in "".join(capfd.readouterr()).splitlines() if words in line]
    gr.logging().set_default_level(usual)


@pytest.fixture(params=_stages.simd_targets())
def simd_target(request):
    _stages.use_simd_target(request.param)
    yield
    _stages.use_simd_target(None)
