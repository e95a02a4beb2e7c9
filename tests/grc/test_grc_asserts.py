# SPDX-License-Identifier: GPL-3.0-or-later
"""GRC marks a block red exactly when the block itself would refuse the settings."""

import math
import warnings

import numpy as np
import pytest
from gnuradio import alphamu
from gnuradio.alphamu.parameters import EXACT_MIN_MU

from .cases import BASE, FLAT, KINDS, MIMO, SELECTIVE, Case, parameters_of
from .editor import complaints, placed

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


def method_edges():
    edges = [{"method": "classical", "mu": mu} for mu in (0.5, 1.3, 2)]
    edges += [{"method": "exact", "mu": mu} for mu in (0.4, 0.5, EXACT_MIN_MU - 1e-3, EXACT_MIN_MU)]
    moving = {"method": "exact", "kappa": 2, "los_doppler": 0.5}
    changes = [{}, {"mu": 1.5}, {"kappa": 0}, {"kappa": math.inf}, {"los_doppler": 0}]
    return edges + [moving | change for change in changes]


def path_edges():
    def paths(delays, powers_db=None):
        return {"delays": delays, "powers_db": powers_db or [0] * len(delays)}

    edges = [paths([]), paths([-1e-9]), paths([0, 310]), paths([0, 1e-6], [0])]
    edges += [paths([0.065535]), paths([0.065537]), paths([0] * 128), paths([0] * 129)]
    edges += [paths([0], [power]) for power in (-201, -200, 60, 61)]
    for key in ("alpha", "mu", "kappa", "los_doppler", "freq_offset"):
        edges += [TWO_PATHS | {key: [1] * n} for n in (0, 1, 2, 3)]
    edges += [TWO_PATHS | {"alpha": [2, 51]}, {"profile": "EVB"}, {"profile": "eva"}]
    edges += [{"profile": "NTN-TDL-A", "delay_spread": s} for s in (None, 0, 1e-7, 0.02, 0.03)]
    edges += [named | {"delay_spread": 1e-7} for named in ({"profile": "EPA"}, TWO_PATHS)]
    hf = {"profile": "HF-HighDisturbed", "doppler": None}
    edges += [hf | {"samp_rate": rate} for rate in (59, 60, 9e6, 1e7)]
    edges += [hf | {"profile": "EPA"}, TWO_PATHS | {"doppler": None}]
    sight = [{}, {"kappa": 0}, {"los_doppler": 0}, {"mu": [1.5, *[1.3] * 5]}]
    sight += [{"kappa": [0, 1, 0, 0, 0, 0]}, {"kappa": [0, 1, 0, 0, 0, 0], "los_doppler": 1}]
    return edges + [{"profile": "GSM-RA6", "method": "exact"} | change for change in sight]


def antenna_edges():
    good = [[1, 0.5j], [-0.5j, 1]]
    matrices = [good, [[1, 1], [1, 1]], [[1, 0.5], [0.4, 1]], [[1, 1.1], [1.1, 1]]]
    matrices += [[[1, r], [r, 1]] for r in (1.0009, 1.0011)]
    matrices += [[[2, 0], [0, 2]], np.eye(3).tolist(), [[1, math.nan], [math.nan, 1]]]
    edges = [{"n_tx": 1, "correlation": r} for r in (*matrices, "high", 0.5)]
    for key in ("tx_correlation", "rx_correlation"):
        edges += [{key: r} for r in (*matrices, -0.1, 0, 1, 1.1)]
        edges += [{key: 0.5, "correlation": r} for r in ("high", np.eye(4).tolist())]
    edges += [{key: n} for key in ("n_tx", "n_rx", "threads") for n in (0, 8, 9)]
    edges += [{"n_tx": 8, "n_rx": n_rx, "profile": "EVA"} for n_rx in (7, 8)]
    exact = [{}, {"correlation": "high"}, {"correlation": "high", "mu": 1.5}]
    exact += [{"rx_correlation": r} for r in (0, 0.5, good, [[1, 0], [0, 1]])]
    exact += [{"n_tx": 1, "tx_correlation": 0.5}, {"n_tx": 1, "correlation": good}]
    exact += [{"correlation": "high", "tx_correlation": 0, "rx_correlation": r} for r in (None, 0)]
    return edges + [{"method": "exact"} | edge for edge in exact]


def module_accepts(case):
    try:
        case.in_python()
    except (ValueError, TypeError):
        return False
    return True


def all_edges(kind):
    one_path = {"delays": [0], "powers_db": [0]} if kind == SELECTIVE else {}
    edges = [one_path | edge for edge in (*edges_of_the_table(kind), *method_edges())]
    return edges + (path_edges() if kind in (SELECTIVE, MIMO) else [])


# The blocks share their rules, so the quick cases between them have each rule once.
@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("kind", "edges"),
    [
        pytest.param(SELECTIVE, all_edges(SELECTIVE), id=SELECTIVE),
        pytest.param(MIMO, antenna_edges(), id="antennas"),
        pytest.param(FLAT[0], method_edges(), id="flat methods"),
        *(
            pytest.param(kind, all_edges(kind), id=kind, marks=pytest.mark.slow)
            for kind in KINDS
            if kind != SELECTIVE
        ),
    ],
)
def test_grc_and_the_block_agree_at_each_limit(platform, kind, edges):
    # The NumPy blocks have the same limits, and take longer to make.
    judge = kind.removeprefix("reference_")
    verdicts = [module_accepts(Case(judge, SMALL | edge)) for edge in edges]
    assert True in verdicts and False in verdicts
    disputed = [
        (edge, verdict)
        for edge, verdict in zip(edges, verdicts, strict=True)
        if bool(complaints(platform, Case(kind, SMALL | edge))) == verdict
    ]
    assert disputed == []


def test_a_list_of_the_wrong_length_is_refused_in_words(platform):
    (complaint,) = complaints(platform, Case(SELECTIVE, BASE | {"profile": "EVA", "mu": [1, 2]}))
    assert "Mu must be one value, or a list with one for each path" in complaint
    assert len(complaint) < 100


@pytest.mark.parametrize("typed", ("undefined", "[[", "{}"))
def test_nonsense_in_every_field_gets_short_complaints(platform, typed):
    found = complaints(platform, Case(MIMO, dict.fromkeys(parameters_of(MIMO), typed)))
    assert found and max(map(len, found)) < 250
    assert complaints(platform, Case(MIMO, BASE | {"profile": typed}))


def with_profile(name, **settings):
    spread = {"delay_spread": 1e-7} if "TDL-" in name else {}
    return SMALL | {"profile": name} | spread | settings


@pytest.mark.parametrize("name", alphamu.profile_names())
def test_each_profile_reaches_the_block_and_bounds_its_gain_outputs(platform, name):
    case = Case(SELECTIVE, with_profile(name))
    _graph, fading = placed(platform, case.in_grc("fading"))
    made = eval(fading.templates.render("make"), {"alphamu": alphamu})
    assert made.profile() == name
    paths = len(made.delays())
    for outputs in (paths, paths + 1):
        refused = complaints(platform, Case(SELECTIVE, case.settings, outputs))
        assert bool(refused) == (outputs > paths)


@pytest.mark.parametrize(("outputs", "refused"), [(-1, True), (12, False), (13, True)])
def test_mimo_has_a_gain_output_for_each_path_of_each_link(platform, outputs, refused):
    case = Case(MIMO, BASE | TWO_PATHS | {"n_tx": 3}, outputs)
    assert bool(complaints(platform, case)) == refused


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
