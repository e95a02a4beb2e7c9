# SPDX-License-Identifier: GPL-3.0-or-later
"""Settings that work but are unlikely to be meant give one warning."""

import numpy as np
import pmt
import pytest
from gnuradio import alphamu

from .rig import noise, post, run, tag

pytestmark = pytest.mark.filterwarnings("error")
every_class = pytest.mark.parametrize(
    "make",
    [
        alphamu.selective_channel_cc,
        alphamu.mimo_channel_cc,
        alphamu.SelectiveFader,
        alphamu.MimoFader,
    ],
)
QUICK = {"method": "inverse"}


@every_class
@pytest.mark.parametrize("samp_rate", [1, 30.72])
def test_a_profile_that_is_flat_at_this_rate(make, samp_rate, logged):
    with pytest.warns(UserWarning, match="ETU is flat at samp_rate") as caught:
        made = make(2, 1, 0.01, samp_rate, profile="ETU", **QUICK)
    assert [each.filename for each in caught] == [__file__]
    assert made.samp_rate() == samp_rate
    assert logged("samp_rate") == []


@every_class
def test_a_setter_that_makes_it_flat(make):
    made = make(2, 1, 0.01, 1.92e6, profile="EPA", **QUICK)
    with pytest.warns(UserWarning, match="samp_rate"):
        made.set_samp_rate(1.92)
    made.set_mu(2)


@pytest.mark.parametrize(
    "channel",
    [
        {"samp_rate": 1.92e6, "profile": "EPA"},
        {"samp_rate": 1.92e6, "profile": "TDL-D", "delay_spread": 10e-9},
        {"delays": [0, 1e-9], "powers_db": [0, 0]},
        {"delays": [3], "powers_db": [0], "phase": "none"},
    ],
)
def test_what_is_meant_gives_no_warning(channel):
    assert np.isfinite(alphamu.SelectiveFader(2, 1, 0.01, **channel, **QUICK).gains(9)).all()


@every_class
def test_paths_that_add_in_phase(make):
    with pytest.warns(UserWarning, match="in phase") as caught:
        made = make(2, 1, 70, 1e7, profile="EVA", phase="none", **QUICK)
    assert len(caught) == 1
    made.set_samp_rate(2e7)


def test_the_power_that_the_warning_states():
    with pytest.warns(UserWarning, match="7.7 dB through EVA"):
        fader = alphamu.SelectiveFader(2, 1, 1e6, 1e7, profile="EVA", phase="none")
    power = np.mean(abs(fader.apply(np.ones(200_000))) ** 2)
    assert 10 * np.log10(power) == pytest.approx(7.7, abs=0.1)


@pytest.mark.parametrize(
    "make",
    [
        alphamu.fading_source_c,
        alphamu.fading_channel_cc,
        alphamu.Fader,
        alphamu.MimoFader,
        alphamu.mimo_channel_cc,
    ],
)
def test_a_line_of_sight_that_the_envelope_rules_out(make, logged):
    with pytest.warns(UserWarning, match="not the 75% that kappa asks for") as caught:
        make(0.7, 1, 0.01, kappa=3, **QUICK)
    assert len(caught) == 1
    assert logged("line of sight") == []

    made = make(2, 1, 0.01, kappa=3, **QUICK)
    with pytest.warns(UserWarning, match="not the 75% that kappa asks for"):
        made.set_alpha(0.7)
    made.set_samp_rate(2)  # which brings nothing new


@pytest.mark.parametrize("by_tag", [False, True])
@pytest.mark.parametrize(("alphas", "lines"), [([3], 0), ([0.7, 0.6, 3, 0.5], 1)])
def test_commands_log_each_kind_once(by_tag, alphas, lines, logged):
    block = alphamu.fading_channel_cc(2, 1, 0.01, kappa=3, **QUICK)
    commands = [pmt.to_pmt({"alpha": alpha}) for alpha in alphas]
    for command in [] if by_tag else commands:
        post(block, command)
    tags = [tag(100 * k, "alphamu_cmd", each) for k, each in enumerate(commands) if by_tag]
    run(block, noise(1000), tags=tags)
    assert len(logged("not the 75% that kappa asks for")) == lines


def test_a_command_does_not_repeat_the_warning_of_the_constructor(logged):
    with pytest.warns(UserWarning, match="line of sight"):
        block = alphamu.fading_channel_cc(0.7, 1, 0.01, kappa=3, **QUICK)
    post(block, {"alpha": 0.6})
    run(block, noise(1000))
    assert logged("line of sight") == []
