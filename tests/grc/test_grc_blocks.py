# SPDX-License-Identifier: GPL-3.0-or-later
"""What grcc makes of the block descriptions is the block that Python makes."""

import numpy as np
import pytest
from gnuradio import alphamu

from .cases import BASE, COMPILED, KINDS, LINK, MIMO, SELECTIVE, Case, cases, parameters_of, taken
from .support import STORED, block, flowgraph, grcc, load, outputs_of, save

SAMPLES = 600

pytestmark = pytest.mark.filterwarnings("ignore:phase .none. adds the paths")


def with_feeds(name, cases_by_block, sink_id, variables=None):
    parts = [block(key, "variable", value=value) for key, value in (variables or {}).items()]
    parts.append(block("module", "import", imports="from gnuradio import alphamu"))
    for port in range(max(case.inputs for case in cases_by_block.values())):
        vector = f"[{port + 1} * __import__('cmath').exp(0.3j * i) for i in range({SAMPLES})]"
        parts.append(block(f"feed{port}", "blocks_vector_source_x", vector=vector, repeat=False))
    connections = []
    for block_name, case in cases_by_block.items():
        more = case.wired(block_name, SAMPLES, sink_id)
        parts += more[0]
        connections += more[1]
    return flowgraph(name, parts, connections)


def every_option(kind):
    by_block = {f"fading{index}": case for index, case in enumerate(cases(kind))}
    return with_feeds(kind, by_block, "blocks_vector_sink_x")


def following_variables():
    """Variables named as the parameters are, with the frequencies tied to the sample rate."""
    values = BASE | LINK | {"doppler": 0.1, "freq_offset": 0.1, "r_hat": None, "powers_db": [0, 0]}
    settings = {name: name for name in values} | {"delays": [0, 1e-6]}
    settings |= {name: f"{name} * samp_rate" for name in ("doppler", "freq_offset")}
    by_block = {kind: Case(kind, taken(kind, settings)) for kind in KINDS}
    by_block["fixed"] = Case("fading_source_c", BASE | {"doppler": "doppler"})
    hf = {"profile": "HF-MidQuiet", "doppler": None, "samp_rate": "8e3 + samp_rate / 1e6"}
    by_block["hf"] = Case(SELECTIVE, BASE | hf)
    return with_feeds("live", by_block, "blocks_null_sink", values)


def as_people_type():
    flat = "fading_source_c"
    two_paths = BASE | {"delays": "0, 1e-6", "powers_db": "0, -3"}
    return with_feeds(
        "typed",
        {
            "blank": Case(flat, BASE | {"r_hat": "", "seed": ""}),
            "drawn": Case(flat, BASE | {"seed": None}),
            "quoted": Case(flat, BASE | {"method": '"exact"', "seed": "1e3"}),
            "by_variable": Case(flat, BASE | {"method": "how"}),
            "bare_lists": Case(SELECTIVE, two_paths | {"kappa": "2, 1"}),
            "array": Case(MIMO, BASE | {"correlation": "__import__('numpy').ones((4, 4))"}),
            "one_path": Case(SELECTIVE, BASE | {"delays": "1e-6", "powers_db": "0"}),
        },
        "blocks_null_sink",
        {"how": "'inverse'"},
    )


@pytest.fixture(scope="module")
def make(tmp_path_factory, grc_env):
    """Compile everything with one run of grcc, and return a maker of flowgraphs by id."""
    folder = tmp_path_factory.mktemp("blocks")
    contents = [*map(every_option, KINDS), following_variables(), as_people_type()]
    grcc([*(save(content, folder) for content in contents), *STORED], folder, grc_env)
    return lambda name: getattr(load(folder / f"{name}.py"), name)()


def settings_of(fading, keys):
    return {key: np.ravel(getattr(fading, key)()).tolist() for key in keys}


def assert_settings(fading, expected):
    assert settings_of(fading, expected) == {k: np.ravel(v).tolist() for k, v in expected.items()}


@pytest.mark.parametrize("kind", KINDS)
def test_every_option_gives_the_samples_that_python_gives(make, kind):
    top = make(kind)
    top.run()
    signal = np.exp(0.3j * np.arange(SAMPLES))
    for index, case in enumerate(cases(kind)):
        direct = case.in_python()
        compiled = getattr(top, f"fading{index}")
        # Some options have no effect on so short a run, or with this method.
        keys = set(parameters_of(kind)) - {"track"}
        assert settings_of(compiled, keys) == settings_of(direct, keys), case
        for port, expected in enumerate(outputs_of(direct, SAMPLES, case.outputs, signal)):
            found = getattr(top, f"fading{index}_sink{port}").data()
            assert len(found) == SAMPLES and np.any(found)
            np.testing.assert_allclose(found, expected, rtol=1e-5, atol=1e-6, err_msg=str(case))


def test_blocks_follow_their_variables(make):
    top = make("live")
    top.fixed.set_freq_offset(50)
    new = {"alpha": 3.0, "mu": 0.7, "r_hat": 2.0, "kappa": 1.5, "gain_db": -3.0, "noise_db": -9.0}
    new |= {"powers_db": [0, -5], "shadow_db": 7.0}
    for key, value in (new | {"doppler": 0.2, "freq_offset": -0.25}).items():
        getattr(top, f"set_{key}")(value)
    # Any one setter alone would put a frequency out of range in one of these steps.
    for rate in (1e3, 1e9):
        top.set_samp_rate(rate)
        new |= {"samp_rate": rate, "doppler": 0.2 * rate, "freq_offset": -0.25 * rate}
        for kind in KINDS:
            assert_settings(getattr(top, kind), taken(kind, new))
    top.set_r_hat(None)
    top.set_noise_db(None)
    for kind in KINDS:
        assert_settings(getattr(top, kind), taken(kind, {"r_hat": None, "noise_db": None}))
    assert_settings(top.fixed, {"doppler": 0.2, "freq_offset": 50})
    assert_settings(top.hf, {"doppler": 0.1, "samp_rate": 9e3, "spectrum": "gaussian"})


def test_fields_take_what_people_type(make):
    top, again = make("typed"), make("typed")
    assert top.blank.r_hat() is None
    assert top.blank.seed() != again.blank.seed()
    assert top.drawn.seed() != again.drawn.seed()
    assert (top.quoted.method(), top.quoted.seed()) == ("exact", 1000)
    assert top.by_variable.method() == "inverse"
    assert_settings(top.bare_lists, {"delays": [0, 1e-6], "kappa": [2, 1]})
    assert_settings(top.one_path, {"delays": [1e-6]})
    assert_settings(top.array, {"correlation": np.ones(16)})


def edges_of(top):
    """GRC drops a connection to a port that is gone, and only warns."""
    top.start()
    edges = top.edge_list().splitlines(), top.msg_edge_list().splitlines()
    top.stop()
    top.wait()
    return edges


def test_a_flowgraph_stored_by_release_0_1_keeps_its_meaning(make):
    """Never edit the stored file: add another for a release that adds parameters."""
    top = make("stored")
    expected = {
        "mu": 1.5,
        "doppler": 900,
        "samp_rate": 1e6,
        "r_hat": 0.8,
        "seed": 2**63 + 5,
        "method": "inverse",
        "phase": "none",
        "mixture": "once",
        "window": 64,
        "spectrum": "flat",
    }
    for kind in set(KINDS) - {MIMO}:
        fading = getattr(top, kind)
        assert_settings(fading, expected | {"alpha": [1.7, 3] if kind == SELECTIVE else 1.7})
        since = {"kappa": 0, "freq_offset": 0, "gain_db": 0, "noise_db": None, "move_tags": True}
        assert_settings(fading, taken(kind, since | {"follow_time": False}))
    selective = top.selective_channel_cc
    assert isinstance(selective, alphamu.selective_channel_cc)
    assert_settings(selective, {"delays": [0, 2.5e-6], "powers_db": [-1, -4], "normalize": False})
    assert [len(edges) for edges in edges_of(top)] == [14, 4]


def test_a_flowgraph_stored_by_release_0_2_keeps_its_meaning(make):
    top = make("stored_0_2")
    link = {"kappa": 4, "los_doppler": -0.5, "freq_offset": 250, "gain_db": -7, "noise_db": -31}
    link |= {"phase": "rayleigh", "move_tags": False, "follow_time": True}
    for kind in KINDS:
        assert_settings(getattr(top, kind), taken(kind, link))
        since = {"shadow_db": 0, "track": None, "los_matrix": None}
        assert_settings(getattr(top, kind), taken(kind, since))
    assert_settings(top.selective_channel_cc, {"profile": "TDL-D", "delay_spread": 3e-7})
    assert_settings(top.hf, {"profile": "HF-MidModerate", "doppler": 0.5, "spectrum": "gaussian"})
    sides = {"tx_correlation": 0.3, "rx_correlation": [[1, 0.5j], [-0.5j, 1]]}
    assert_settings(top.mimo_channel_cc, sides | {"n_tx": 3, "n_rx": 2, "threads": 2})
    assert top.mimo_channel_cc.latency() == 0
    assert_settings(top.lte, {"profile": "EPA", "correlation": "medium-a"})
    assert [len(edges) for edges in edges_of(top)] == [26, len(COMPILED)]


def test_a_flowgraph_stored_by_release_0_3_keeps_its_meaning(make, monkeypatch):
    monkeypatch.chdir(STORED[0].parent)
    top = make("stored_0_3")
    for kind in KINDS:
        fading = getattr(top, kind)
        assert_settings(fading, {"shadow_db": 6, "shadow_periods": 40})
        assert fading.track().gain_db.tolist() == [0, -12]
    assert_settings(top.mimo_channel_cc, {"los_matrix": [[1, 1j], [1, -1]]})
    assert_settings(top.replay, {"profile": None, "kappa": np.inf, "delays": [0, 0]})
    assert top.replay.track().delay.tolist() == [[0, 1e-6], [0, 3e-6]]
    assert (top.hf_own.spectrum(), top.hf_jakes.spectrum()) == ("gaussian", "jakes")
    assert [len(edges) for edges in edges_of(top)] == [20, 0]
