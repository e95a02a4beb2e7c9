# SPDX-License-Identifier: GPL-3.0-or-later
"""What grcc makes of the block descriptions is the block that Python makes."""

import numpy as np
import pytest
from gnuradio import alphamu

from .cases import BASE, COMPILED, REFERENCE, SELECTIVE, Case, cases
from .support import ROOT, block, flowgraph, grcc, load, outputs_of, save

KINDS = (*COMPILED, *REFERENCE)
SAMPLES = 600
STORED = sorted((ROOT / "tests/grc/stored").glob("*.grc"))


def every_option(kind):
    parts, connections = [], []
    if "channel" in kind:
        vector = f"[__import__('cmath').exp(0.3j * i) for i in range({SAMPLES})]"
        parts.append(block("feed", "blocks_vector_source_x", vector=vector, repeat=False))
    for index, case in enumerate(cases(kind)):
        name = f"fading{index}"
        parts.append(case.in_grc(name))
        if case.is_channel:
            connections.append(("feed", 0, name, 0))
        for port in range(1 + case.gain_outputs):
            head, sink = f"head{index}_{port}", f"sink{index}_{port}"
            parts.append(block(head, "blocks_head", type=case.item_type, num_items=SAMPLES))
            parts.append(block(sink, "blocks_vector_sink_x", type=case.item_type))
            connections += [(name, port, head, 0), (head, 0, sink, 0)]
    return flowgraph(kind, parts, connections)


def with_null_ends(name, extra_parts, settings_by_block):
    parts, connections = [*extra_parts, block("feed", "blocks_null_source")], []
    for block_name, case in settings_by_block.items():
        sink = f"{block_name}_sink"
        parts += [case.in_grc(block_name), block(sink, "blocks_null_sink", type=case.item_type)]
        connections.append((block_name, 0, sink, 0))
        if case.is_channel:
            connections.append(("feed", 0, block_name, 0))
    return flowgraph(name, parts, connections)


def following_variables():
    """Variables named as the parameters are, with the Doppler tied to the sample rate."""
    values = {"alpha": 2.4, "mu": 1.3, "samp_rate": 1e6, "doppler": 0.1, "r_hat": None}
    variables = [block(name, "variable", value=value) for name, value in values.items()]
    settings = {name: name for name in values} | {"doppler": "doppler * samp_rate"}
    return with_null_ends("live", variables, {kind: Case(kind, settings) for kind in KINDS})


def as_people_type():
    flat = "fading_source_c"
    return with_null_ends(
        "typed",
        [block("how", "variable", value="'inverse'")],
        {
            "blank": Case(flat, BASE | {"r_hat": "", "seed": ""}),
            "drawn": Case(flat, BASE | {"seed": None}),
            "quoted": Case(flat, BASE | {"method": '"exact"', "seed": "1e3"}),
            "by_variable": Case(flat, BASE | {"method": "how"}),
            "bare_lists": Case(SELECTIVE, BASE | {"delays": "0, 1e-6", "powers_db": "0, -3"}),
            "one_path": Case(SELECTIVE, BASE | {"delays": "1e-6", "powers_db": "0"}),
        },
    )


@pytest.fixture(scope="module")
def make(tmp_path_factory, grc_env):
    """Compile everything with one run of grcc, and return a maker of flowgraphs by id."""
    folder = tmp_path_factory.mktemp("blocks")
    contents = [*map(every_option, KINDS), following_variables(), as_people_type()]
    grcc([*(save(content, folder) for content in contents), *STORED], folder, grc_env)
    return lambda name: getattr(load(folder / f"{name}.py"), name)()


def test_descriptions_are_those_the_generator_writes():
    committed = {path.name: path.read_text() for path in (ROOT / "grc").glob("*.block.yml")}
    assert committed == load(ROOT / "grc/generate.py").descriptions(), "run grc/generate.py"


@pytest.mark.parametrize("kind", KINDS)
def test_every_option_gives_the_samples_that_python_gives(make, kind):
    top = make(kind)
    top.run()
    signal = np.exp(0.3j * np.arange(SAMPLES))
    for index, case in enumerate(cases(kind)):
        direct = case.in_python()
        compiled = getattr(top, f"fading{index}")
        # Some options have no effect on so short a run, or with this method.
        for option in ("method", "phase", "mixture", "window", "spectrum", "seed", "r_hat"):
            assert getattr(compiled, option)() == getattr(direct, option)(), (option, case)
        for port, expected in enumerate(outputs_of(direct, SAMPLES, 1 + case.gain_outputs, signal)):
            found = getattr(top, f"sink{index}_{port}").data()
            assert len(found) == SAMPLES and np.ptp(np.abs(found)) > 0
            np.testing.assert_allclose(found, expected, rtol=1e-5, atol=1e-6, err_msg=str(case))


def test_blocks_follow_their_variables(make):
    top = make("live")
    top.set_alpha(3.0)
    top.set_mu(0.7)
    top.set_r_hat(2.0)
    top.set_doppler(0.2)
    # Either setter alone would put the Doppler out of range in one of these steps.
    for samp_rate in (1e3, 1e9):
        top.set_samp_rate(samp_rate)
        for fading in (getattr(top, kind) for kind in KINDS):
            assert (fading.doppler(), fading.samp_rate()) == (0.2 * samp_rate, samp_rate)
            assert np.ravel([fading.alpha(), fading.mu()]).tolist() == [3.0, 0.7]
            assert fading.r_hat() == 2.0
    top.set_r_hat(None)
    assert [getattr(top, kind).r_hat() for kind in KINDS] == [None] * len(KINDS)


def test_fields_take_what_people_type(make):
    top, again = make("typed"), make("typed")
    assert top.blank.r_hat() is None
    assert top.blank.seed() != again.blank.seed()
    assert top.drawn.seed() != again.drawn.seed()
    assert (top.quoted.method(), top.quoted.seed()) == ("exact", 1000)
    assert top.by_variable.method() == "inverse"
    assert list(top.bare_lists.delays()) == [0, 1e-6]
    assert list(top.one_path.delays()) == [1e-6]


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
    for kind in KINDS:
        fading = getattr(top, kind)
        assert {key: np.asarray(getattr(fading, key)()).item() for key in expected} == expected
        assert np.ravel(fading.alpha()).tolist() == ([1.7, 3] if kind == SELECTIVE else [1.7])
    selective = top.selective_channel_cc
    assert isinstance(selective, alphamu.selective_channel_cc)
    assert (list(selective.delays()), list(selective.powers_db())) == ([0, 2.5e-6], [-1, -4])
    assert not selective.normalize()
    # GRC drops a connection to a port that is gone, and only warns.
    top.start()
    edges, message_edges = top.edge_list(), top.msg_edge_list()
    top.stop()
    top.wait()
    assert len(edges.splitlines()) == 14
    assert message_edges.count("cmd") == len(COMPILED)
