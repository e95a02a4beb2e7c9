# SPDX-License-Identifier: GPL-3.0-or-later
"""The Track field: a file or an expression, in Python and in C++."""

import os

import numpy as np
import pytest
from gnuradio import alphamu
from gnuradio.alphamu import _cpp_source
from gnuradio.grc.core.errors import TemplateError
from hypothesis import example, given, settings
from hypothesis import strategies as st

from .cases import BASE, MIMO, SELECTIVE, Case
from .editor import generated, made_by_grc, placed
from .support import block, flowgraph, load

FLAT = "fading_source_c"
LOSS = alphamu.Track([0, 1], gain_db=[0, -20])


def from_file(name, **rest):
    return Case(FLAT, BASE | {"track": str(name)} | rest)


def alone(case, variables, **options):
    parts, connections = case.wired("fading", 1, "blocks_null_sink")
    parts += [block(name, "variable", value=value) for name, value in variables.items()]
    return flowgraph("moving", parts, connections, **options)


def gains_db(fading):
    return None if fading.track() is None else fading.track().gain_db.tolist()


PIECES = ["'", '"', "\\", " ", "\n", "self.", "this->", " level ", "${", "}", "%", "#", "*/", "é"]


@settings(max_examples=6)
@given(st.lists(st.sampled_from(PIECES), max_size=6).map("".join))
@example("'\" level self.")
def test_a_files_name_stays_text(platform, tmp_path_factory, name):
    folder = tmp_path_factory.mktemp("names")
    file = folder / f"a{name}.csv"
    file.parent.mkdir(parents=True, exist_ok=True)
    LOSS.write(file)
    case = from_file(file, gain_db="level")
    top = load(generated(platform, alone(case, {"level": 0}), folder)).moving()
    os.remove(file)
    top.set_level(-3)  # which must not read the track again
    assert gains_db(top.fading) == [0, -20] and top.fading.gain_db() == -3

    LOSS.write(file)
    generated(platform, alone(case, {"level": 0}, output_language="cpp"), folder)
    sources = [path.read_text() for path in folder.glob("moving/moving.?pp")]
    assert len(sources) == 2 and not any(".csv" in text for text in sources)


def test_the_track_follows_a_variable_that_names_its_file(platform, tmp_path):
    LOSS.write(tmp_path / "myself.csv")
    alphamu.Track([0], gain_db=[-7]).write(tmp_path / "myself.npz")
    case = from_file(f"ending and {str(tmp_path / 'myself.')!r} + ending")
    top = load(generated(platform, alone(case, {"ending": "'csv'"}), tmp_path)).moving()
    assert gains_db(top.fading) == [0, -20]
    top.set_ending("npz")
    assert gains_db(top.fading) == [-7]
    top.set_ending("")
    assert gains_db(top.fading) is None


def test_the_track_follows_the_variables_of_its_expression(platform, tmp_path):
    typed = {"track_source": "expression", "track": "alphamu.Track([0], gain_db=[level])"}
    content = alone(Case(FLAT, BASE | typed), {"level": -1, "other": 0})
    top = load(generated(platform, content, tmp_path)).moving()
    assert gains_db(top.fading) == [-1]
    top.set_level(-2)
    assert gains_db(top.fading) == [-2]


@pytest.mark.parametrize("text", ("", "None"))
@pytest.mark.parametrize(("source", "dtype"), [("file", "file_open"), ("expression", "raw")])
def test_a_blank_field_is_no_track(platform, source, text, dtype):
    case = from_file(text, track_source=source)
    assert made_by_grc(platform, case).track() is None
    _graph, fading = placed(platform, case.in_grc("fading"))
    assert (fading.params["track"].dtype, fading.params["track"].hide) == (dtype, "part")
    assert "track" not in fading.cpp_templates.render("make")


@pytest.mark.parametrize("kind", (SELECTIVE, MIMO))
def test_a_track_can_define_the_paths(platform, tmp_path, kind):
    alphamu.Track([0], delay=[[0, 1e-6, 3e-6]]).write(tmp_path / "echoes.csv")
    case = Case(kind, BASE | {"profile": "from-track", "track": str(tmp_path / "echoes.csv")})
    made = made_by_grc(platform, case)
    assert made.profile() is None and len(made.delays()) == 3


def cpp_of(platform, folder, name):
    generated(platform, alone(from_file(name), {}, output_language="cpp"), folder)
    return (folder / "moving/moving.hpp").read_text()


def test_cpp_output_reads_a_relative_name_from_the_flowgraphs_folder(platform, tmp_path):
    alphamu.Track([0, 0.25], gain_db=[-np.inf, -1.5]).write(tmp_path / "drive.csv")
    assert "-INFINITY, -1.5," in cpp_of(platform, tmp_path, "drive.csv")


def test_cpp_output_refuses_a_track_that_is_missing_or_too_long(platform, tmp_path):
    with pytest.raises(TemplateError, match=r"drive\.npz"):
        cpp_of(platform, tmp_path, "drive.npz")
    time = np.arange(_cpp_source.MAX_VALUES // 2 + 1)
    alphamu.Track(time, gain_db=0 * time).write(tmp_path / "drive.npz")
    with pytest.raises(TemplateError, match=r"250002 numbers.* at most 250000") as refusal:
        cpp_of(platform, tmp_path, "drive.npz")
    assert len(str(refusal.value)) < 600
    assert not list(tmp_path.glob("moving/*.?pp"))
