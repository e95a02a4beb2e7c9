# SPDX-License-Identifier: GPL-3.0-or-later
"""GRC marks a block red exactly when the block itself would refuse the settings."""

import math
from pathlib import Path

import pytest
from gnuradio import alphamu, gr
from gnuradio.alphamu.parameters import CHOICES, EXACT_MIN_MU, RANGES
from gnuradio.grc.core.platform import Cache, Platform

from .cases import BASE, COMPILED, PROFILES, REFERENCE, SELECTIVE, Case
from .support import ROOT, flowgraph


@pytest.fixture(scope="module")
def platform(tmp_path_factory):
    version = (gr.major_version(), gr.api_version(), gr.minor_version())
    platform = Platform(name="tests", prefs=gr.prefs(), version=gr.version(), version_parts=version)
    stock = [
        str(file)
        for folder in platform.config.block_paths
        for pattern in ("options.block.yml", "*.domain.yml")
        for file in Path(folder).glob(pattern)
    ]
    cache = str(tmp_path_factory.mktemp("grc") / "cache.json")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("gnuradio.grc.core.platform.Cache", lambda _, **rest: Cache(cache, **rest))
        platform.build_library([*stock, str(ROOT / "grc")])
    return platform


def grc_accepts(platform, case):
    graph = platform.make_flow_graph()
    graph.import_data(flowgraph("check", [case.in_grc("fading")]))
    graph.rewrite()
    graph.validate()
    fading = graph.get_block("fading")
    return all(getattr(part, "is_port", False) for part, _ in fading.iter_error_messages())


def around(key, low, high):
    return [{key: value} for value in (low, high, low * 0.999, high * 1.001)]


def flat_edges():
    edges = [*around("alpha", *RANGES["alpha"]), *around("mu", *RANGES["mu"])]
    edges += around("r_hat", *RANGES["r_hat"])
    edges += [edge | {"doppler": 0} for edge in around("samp_rate", *RANGES["samp_rate"])]
    low, high = RANGES["window"]
    edges += [{"window": window} for window in (low - 1, low, high + 1)]
    edges += [{"doppler": doppler} for doppler in (-1, 0, 5e5, 5.001e5)]
    edges += [{"seed": seed} for seed in (-1, 0.5, 2**64 - 1, 2**64)]
    edges += [{"method": "classical", "mu": mu} for mu in (0.5, 1.3, 2)]
    edges += [{"method": "exact", "mu": mu} for mu in (0.4, 0.5, EXACT_MIN_MU - 1e-3, EXACT_MIN_MU)]
    return edges + [{key: "rnak"} for key in CHOICES]


def selective_edges():
    def paths(delays, powers_db=None):
        return {"delays": delays, "powers_db": powers_db or [0] * len(delays)}

    edges = [paths([]), paths([-1e-9]), paths([0, 310]), paths([0, 1e-6], [0])]
    edges += [paths([0.065535]), paths([0.065537])]
    edges += [paths([0] * count) | {"window": 16} for count in (128, 129)]
    edges += [paths([0], [power]) for power in (-201, -200, 60, 61)]
    edges += [paths([0, 1e-6]) | {key: [2] * n} for key in ("alpha", "mu") for n in (1, 2, 3)]
    edges += [paths([0, 1e-6]) | {"alpha": [2, 51]}, {"profile": "EVB"}, {"profile": "eva"}]
    edges += [{"profile": name, "mu": [1] * n} for name in PROFILES for n in (7, 9, 12)]
    return edges


def module_accepts(case):
    try:
        case.in_python()
    except ValueError:
        return False
    return True


@pytest.mark.parametrize("kind", (*COMPILED, *REFERENCE))
def test_grc_and_the_block_agree_at_each_limit(platform, kind):
    edges = flat_edges()
    if kind == SELECTIVE:
        edges = [{"delays": [0], "powers_db": [0]} | edge for edge in edges] + selective_edges()
    # The reference blocks have the same limits, and take longer to make.
    judge = kind.removeprefix("reference_")
    verdicts = [module_accepts(Case(judge, BASE | edge)) for edge in edges]
    assert True in verdicts and False in verdicts
    for edge, verdict in zip(edges, verdicts, strict=True):
        assert grc_accepts(platform, Case(kind, BASE | edge)) == verdict, edge


@pytest.mark.parametrize("key", ("alpha", "mu", "doppler", "samp_rate", "r_hat", "seed"))
@pytest.mark.parametrize("value", (math.nan, math.inf))
def test_grc_refuses_what_is_not_finite(platform, key, value):
    assert not grc_accepts(platform, Case("fading_channel_cc", BASE | {key: f"float('{value}')"}))


def test_there_is_at_most_one_gain_output_for_each_path(platform):
    for profile in PROFILES:
        case = Case(SELECTIVE, BASE | {"profile": profile})
        paths = len(case.in_python().delays())
        for outputs in (-1, 0, paths, paths + 1):
            accepted = grc_accepts(platform, Case(SELECTIVE, case.settings, outputs))
            assert accepted == (0 <= outputs <= paths)


def test_grc_offers_every_profile_and_choice(platform):
    for kind in (*COMPILED, *REFERENCE):
        description = platform.blocks[f"alphamu_{kind}"]
        assert description.category[0] == "Alpha-Mu"
        options = {data["id"]: data.get("options") for data in description.parameters_data}
        assert {key: tuple(options[key]) for key in CHOICES} == CHOICES
        if kind == SELECTIVE:
            assert options["profile"] == [*alphamu.profile_names(), "custom"]
