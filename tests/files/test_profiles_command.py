# SPDX-License-Identifier: GPL-3.0-or-later
"""``gr-alphamu profiles``."""

from pathlib import Path

import numpy as np
import pytest
from gnuradio import alphamu


def test_the_list_has_every_profile_with_its_source(cli):
    rows = {line.split()[0]: line for line in cli("profiles").out.splitlines() if line}
    assert rows.keys() >= set(alphamu.profile_names())
    assert all(words in rows["EVA"] for words in ("356.7 ns", "3GPP TS 36.104"))
    assert "K 13.3 dB" in rows["TDL-D"]
    assert "1 Hz" in rows["CCIR520-Poor"]


def test_a_profile_is_printed_as_the_fader_has_it(cli):
    text = cli("profiles tdl-d --delay-spread 300n --plot a.svg").succeeded().out
    _, delays, powers = np.loadtxt(text.split("\n\n")[1].splitlines()[1:]).T
    fader = alphamu.SelectiveFader(2, 1, 5, 1e8, profile="TDL-D", delay_spread=300e-9)
    assert delays * 1e-9 == pytest.approx(fader.delays(), rel=1e-5)
    assert powers == pytest.approx(fader.powers_db(), abs=0.005)
    assert "line of sight" in Path("a.svg").read_text(encoding="utf-8")


def test_mistakes(cli):
    cli("profiles urban").failed_with("GSM-TU6")
    cli("profiles EVA --delay-spread 1u").failed_with("fixed delays")
    cli("profiles --plot a.png").failed_with("name of a profile")
