# SPDX-License-Identifier: GPL-3.0-or-later
"""GRC marks a value outside its own range. The module judges the rest when the flowgraph starts."""

import math
import re
import warnings

import pytest
from gnuradio import alphamu
from gnuradio.alphamu import alphamu_python

from .cases import BASE, KINDS, MIMO, SELECTIVE, Case, parameters_of
from .editor import complaints, made_by_grc, placed

SMALL = BASE | {"window": 16}
TWO_PATHS = {"delays": [0, 1e-6], "powers_db": [0, 0]}


def edges_of_the_table(kind):
    """Each end of each range, and just beyond."""
    for key, row in parameters_of(kind).items():
        if row.type == "choice":
            yield {key: "rnak"}
        if not row.range or "paths" in row.needs:
            continue
        low, high = (end * (BASE[row.times] if row.times else 1) for end in row.range)
        values = [low, low - 1, high + 1, low + 0.5]
        if row.type == "real":
            values = [low, high, low - (abs(low) or 1) / 1000, high * 1.001, math.inf, math.nan]
        elif key != "window":
            values.append(high)
        still = {"doppler": 0} if key == "samp_rate" else {}
        yield from (still | {key: value} for value in values)


def path_edges():
    def paths(count, power=0):
        return {"delays": [0] * count, "powers_db": [power] * count}

    edges = [paths(count) for count in (0, 1, 128, 129)]
    edges += [paths(1, power) for power in (-201, -200, 60, 61)]
    edges += [TWO_PATHS | {key: [1, 1001]} for key in ("alpha", "mu", "kappa", "los_doppler")]
    edges += [{"profile": name} for name in ("EVB", "eva")]
    return edges + [{"profile": "NTN-TDL-A", "delay_spread": spread} for spread in (0, 1e-7)]


def all_edges(kind):
    one_path = {"delays": [0], "powers_db": [0]} if kind == SELECTIVE else {}
    edges = [one_path | edge for edge in edges_of_the_table(kind)]
    if kind == MIMO:
        edges += [{"correlation": name} for name in ("high", "'hihg'", [[1] * 4] * 4)]
    return edges + (path_edges() if kind in (SELECTIVE, MIMO) else [])


def module_accepts(kind, settings):
    try:
        alphamu_python._resolve(kind.removeprefix("reference_"), **settings)
    except (ValueError, TypeError):
        return False
    return True


# The blocks share their rules, and the MIMO block has every one of them.
@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "kind", [pytest.param(kind, marks=[pytest.mark.slow] * (kind != MIMO)) for kind in KINDS]
)
def test_grc_and_the_block_agree_at_each_limit(platform, kind):
    edges = all_edges(kind)
    verdicts = [module_accepts(kind, SMALL | edge) for edge in edges]
    assert True in verdicts and False in verdicts
    disputed = [
        (edge, verdict)
        for edge, verdict in zip(edges, verdicts, strict=True)
        if bool(complaints(platform, Case(kind, SMALL | edge))) == verdict
    ]
    assert disputed == []


def test_a_value_out_of_range_is_refused_in_words(platform):
    (complaint,) = complaints(platform, Case(SELECTIVE, BASE | TWO_PATHS | {"mu": [1, 201]}))
    assert complaint.startswith("Assertion \"'Mu must be from 0.05 to 200.'")
    assert len(complaint) < 100


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"profile": "EVA", "mu": [1, 2]}, "mu"),
        ({"profile": "TDL-A"}, "delay_spread"),
        ({"profile": "EVA", "doppler": None}, "doppler"),
        ({"delays": [0, 1e-6], "powers_db": [0]}, "powers_db"),
        ({"method": "classical"}, "classical"),
        ({"tx_correlation": [[1, 2], [2, 1]]}, "tx_correlation"),
    ],
)
def test_values_that_do_not_suit_one_another_reach_the_modules_own_check(platform, settings, cause):
    with pytest.raises(ValueError, match=cause):
        made_by_grc(platform, Case(MIMO, BASE | settings))


@pytest.mark.parametrize("typed", ("undefined", "[[", "{}"))
def test_nonsense_in_every_field_gets_short_complaints(platform, typed):
    found = complaints(platform, Case(MIMO, dict.fromkeys(parameters_of(MIMO), typed)))
    # Only the list of the profiles is long.
    assert found and max(len(text) for text in found if "Profile must" not in text) < 250
    assert complaints(platform, Case(MIMO, BASE | {"profile": typed}))


def with_profile(name, **settings):
    spread = {"delay_spread": 1e-7} if "TDL-" in name else {}
    return SMALL | {"profile": name} | spread | settings


@pytest.mark.parametrize("name", alphamu.profile_names())
def test_each_profile_reaches_the_block(platform, name):
    assert made_by_grc(platform, Case(SELECTIVE, with_profile(name))).profile() == name


@pytest.mark.parametrize(("outputs", "refused"), [(-1, True), (12, False), (513, True)])
def test_the_number_of_gain_outputs_has_a_range(platform, outputs, refused):
    case = Case(MIMO, BASE | TWO_PATHS | {"n_tx": 3}, outputs)
    assert bool(complaints(platform, case)) == refused


@pytest.mark.parametrize("kind", (SELECTIVE, MIMO))
@pytest.mark.parametrize("doppler", (None, 1))
def test_an_hf_profile_has_its_own_spectrum_unless_one_is_named(platform, kind, doppler):
    hf = with_profile("CCIR520-Poor", doppler=doppler, samp_rate=8e3)
    _graph, fading = placed(platform, Case(kind, hf).in_grc("fading"))
    menu = {label: value for value, label in fading.params["spectrum"].options.items()}
    assert menu["the profile's own"] == fading.params["spectrum"].default == "jakes"
    for label, value in menu.items():
        part = Case(kind, hf).in_grc("fading")
        part["parameters"]["spectrum"] = value
        _graph, fading = placed(platform, part)
        made = eval(fading.templates.render("make"), {"alphamu": alphamu})
        in_cpp = re.findall(r'spectrum = "(.*)"', fading.cpp_templates.render("make"))
        expected = ("gaussian", []) if value == "jakes" else (label, [label])
        assert (made.spectrum(), in_cpp) == expected


@pytest.mark.parametrize("kind", (SELECTIVE, MIMO))
def test_a_silently_flat_profile_shows_a_warning_and_stays_valid(platform, kind):
    shown = {}
    for name in ("EPA", "ETU", "NTN-TDL-A", "HF-MidQuiet", "HF-HighDisturbed"):
        for rate in (1, 30.72, 8e3, 1e5, 1.92e6):
            case = Case(kind, with_profile(name, doppler=0.01, samp_rate=rate))
            _graph, fading = placed(platform, case.in_grc("fading"))
            shown[name, rate] = fading.params["flat_warning"].hide == "none"
            assert all(part.is_port for part, _ in fading.iter_error_messages())
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                case.in_python()
            assert shown[name, rate] == bool(caught), (name, rate)
    assert shown["EPA", 1] and shown["ETU", 30.72] and not shown["EPA", 1.92e6]
    assert "samp_rate" in fading.params["flat_warning"].options["flat"]
