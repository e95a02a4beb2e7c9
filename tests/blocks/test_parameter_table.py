# SPDX-License-Identifier: GPL-3.0-or-later
"""The table of parameters is the one description: all that is made from it agrees with it."""

import importlib
import re
from pathlib import Path

import pytest
from gnuradio import alphamu

from .rig import GENERATORS

ROOT = Path(__file__).parents[2]


def test_no_generated_file_is_stale(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "tools")
    for path, text in importlib.import_module("generate").texts().items():
        assert path.read_text("utf-8") == text, f"run tools/generate.py for {path.name}"


def test_the_public_header_has_the_tables_defaults():
    assert alphamu.alphamu_python._stages.default_options() == {
        name: "" if name == "spectrum" else p.default  # which leaves it to the profile
        for name, p in alphamu.parameters.PARAMETERS.items()
        if name == "move_tags" or not (p.positional or {"paths", "antennas"} & set(p.needs))
    }


@pytest.mark.parametrize("make", GENERATORS)
def test_a_mistyped_keyword_gets_one_short_line_with_the_nearest_name(make):
    made = make(2, 1, 0.01)
    for call, hint in [
        (lambda: make(2, 1, 0.01, sample_rate=2), "'sample_rate'; did you mean 'samp_rate'?"),
        (lambda: make(2, 1, dopler=0.01), "did you mean 'doppler'?"),
        (lambda: make(2, 1), "needs doppler"),
        (lambda: make(2, 1, 0.01, mu=2), "'mu' twice"),
        (lambda: make(2, 1, 0.01, **{"x" * 999: 1}), "has no argument"),
        (lambda: made.update(Mu=2), "did you mean 'mu'?"),
        (lambda: made.update(seed=2), "it takes alpha, mu, "),
        (lambda: made.update(2), "by name"),
        (lambda: made.set_mu(m=2), "did you mean 'mu'?"),
        (lambda: made.set_mu(), "takes one argument, mu"),
    ]:
        with pytest.raises(TypeError, match=re.escape(hint)) as caught:
            call()
        assert len(str(caught.value)) < 160
        assert "\n" not in str(caught.value)
    made.set_mu(mu=2)
    assert made.mu() == 2


def test_another_classs_keyword_says_where_it_belongs():
    with pytest.raises(TypeError, match="'profile'; it belongs to selective_channel_cc"):
        alphamu.Fader(2, 1, 0.01, profile="ETU")
