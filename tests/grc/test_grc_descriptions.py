# SPDX-License-Identifier: GPL-3.0-or-later
"""The block descriptions follow the tables, and show in GRC as they should."""

import sys

import gnuradio
import pytest
from gnuradio import alphamu
from gnuradio.alphamu.parameters import CHOICES, Parameter

from grc import generate, table

from .cases import BASE, KINDS, MIMO, REFERENCE, SELECTIVE, Case, parameters_of
from .editor import complaints, placed, platform_with
from .support import ROOT


def test_descriptions_are_those_the_generator_writes():
    committed = {path.name: path.read_text() for path in (ROOT / "grc").glob("*.block.yml")}
    assert committed == generate.descriptions(), "run python3 -m grc.generate"


def test_a_new_row_of_the_table_needs_no_other_edit(monkeypatch, tmp_path):
    row = Parameter("tilt", "real", "Tilt", "Tilts it", 0.0, range=[-2, 2], unit="dB", live=True)
    monkeypatch.setitem(table.PARAMETERS, "tilt", row)
    for name, text in generate.descriptions().items():
        (tmp_path / name).write_text(text)
    platform = platform_with(tmp_path, tmp_path)
    for kind in ("fading_channel_cc", MIMO):
        _graph, fading = placed(platform, Case(kind, BASE | {"tilt": 1.5}).in_grc("fading"))
        assert fading.params["tilt"].name == "Tilt (dB)"
        assert "Tilt (dB): Tilts it. It may be from -2 to 2." in fading.documentation[""]
        assert "tilt=1.5," in fading.templates.render("make")
        assert "options.tilt = 1.5;" in fading.cpp_templates.render("make")
        assert "self.fading.set_tilt(1.5)" in fading.get_callbacks()
        assert "this->fading->set_tilt(1.5)" in fading.get_cpp_callbacks()
        (complaint,) = complaints(platform, Case(kind, BASE | {"tilt": 3}))
        assert "Tilt must be from -2 to 2" in complaint


@pytest.mark.parametrize("kind", KINDS)
def test_a_new_block_offers_every_parameter_and_is_found_as_fading(platform, kind):
    case = Case(kind, {"samp_rate": 1e6})
    _graph, fading = placed(platform, case.in_grc("fading"))
    assert complaints(platform, case) == []
    assert "fading" in fading.label.lower()
    assert fading.category == ["Alpha-Mu", "Slow NumPy Version"][: 1 + (kind in REFERENCE)]
    assert {key: fading.params[key].category for key in parameters_of(kind)} == {
        key: row.tab for key, row in parameters_of(kind).items()
    }
    for key, choices in CHOICES.items():
        assert tuple(fading.params[key].options.values())[-len(choices) :] == choices
    on_canvas = {key for key, field in fading.params.items() if field.hide == "none"}
    assert on_canvas - {"profile"} == {*BASE, "seed"}
    if kind in (SELECTIVE, MIMO):
        offered = [name for name in fading.params["profile"].options if name != "flat"]
        assert offered == [*alphamu.profile_names(), "custom", "from-track"]
        assert fading.params["move_tags"].category == "General"


@pytest.mark.parametrize(("n_tx", "n_rx", "gains"), [(1, 1, 0), (2, 4, 3), (8, 1, 8)])
def test_mimo_ports_follow_the_antennas(platform, n_tx, n_rx, gains):
    case = Case(MIMO, BASE | {"n_tx": n_tx, "n_rx": n_rx}, gains)
    _graph, fading = placed(platform, case.in_grc("fading"))
    assert [port.key for port in fading.active_sinks] == [*map(str, range(n_tx)), "cmd"]
    assert [port.key for port in fading.active_sources] == [*map(str, range(n_rx + gains))]
    assert sum(port.name.startswith("gain") for port in fading.active_sources) == gains


def test_grc_needs_no_module_to_check_a_block_and_write_its_code(platform, monkeypatch):
    monkeypatch.delattr(gnuradio, "alphamu")
    for name in [name for name in sys.modules if name.startswith("gnuradio.alphamu")]:
        monkeypatch.setitem(sys.modules, name, None)
    case = Case(MIMO, BASE | {"profile": "HF-MidQuiet", "doppler": None})
    _graph, fading = placed(platform, case.in_grc("fading"))
    assert "alphamu" not in fading.block_namespace and complaints(platform, case) == []
    assert "profile_doppler(" in fading.cpp_templates.render("make")
    assert fading.cpp_templates.render("declarations").strip().endswith("::sptr fading;")
