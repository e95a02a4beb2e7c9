# SPDX-License-Identifier: GPL-3.0-or-later
"""Every example compiles, and those that need no radio run."""

import json
import re
import sys

import numpy as np
import pmt
import pytest
import yaml
import zmq
from gnuradio import alphamu, blocks, gr, zeromq
from gnuradio.alphamu import theory
from matplotlib import image

from ..blocks.rig import wait_until
from .support import EXAMPLES, ROOT, block, carrier, grcc, load, run, save

ANY_LOCAL_PORT = "tcp://127.0.0.1:*"


def usrp_emulator_without_radios():
    """The USRP flowgraph, with full-scale samples for its source and a vector for its sink."""
    content = yaml.safe_load((EXAMPLES / "usrp_emulator.grc").read_text())
    content["options"]["parameters"]["id"] = "no_radios"
    content["blocks"] = [part for part in content["blocks"] if not part["id"].startswith("uhd")]
    content["blocks"] += [
        block("receiver", "blocks_vector_source_x", vector="[1 + 1j] * 500_000", repeat=False),
        block("transmitter", "blocks_vector_sink_x"),
    ]
    return content


@pytest.fixture(scope="module")
def compiled(tmp_path_factory, grc_env):
    folder = tmp_path_factory.mktemp("examples")
    files = [*EXAMPLES.glob("*.grc"), save(usrp_emulator_without_radios(), folder)]
    grcc(files, folder, grc_env)
    return folder


def test_compiling_in_place_overwrites_no_example(compiled):
    generated = {path.name for path in compiled.glob("*.py")} - {"no_radios.py"}
    assert generated == set(re.findall(r"^/(.*)", (EXAMPLES / ".gitignore").read_text(), re.M))
    assert not generated & {"qpsk.py", "qpsk_ber.py"}


def test_qpsk_fades_alike_from_python_and_from_grc(compiled):
    from_python = run(sys.executable, EXAMPLES / "qpsk.py")
    assert run(sys.executable, compiled / "qpsk_flowgraph.py").endswith(from_python)
    power, outage = map(float, re.findall(r": ([\d.]+) \(", from_python))
    # Four standard errors. 20,000 Doppler periods hold at least as many independent
    # values of the power, whose variance is 1/m, and this many of the deep fades.
    periods = 20_000
    fades = periods * theory.lcr(theory.ppf(0.01, 2.4, 1.3), 2.4, 1.3)
    assert power == pytest.approx(1, abs=4 / np.sqrt(periods * theory.nakagami_m(2.4, 1.3)))
    assert outage == pytest.approx(0.01, rel=4 * np.sqrt(2 / fades))


@pytest.mark.parametrize(
    ("alpha", "mu", "snr_db"), [(2.4, 1.3, 3), (2.4, 1.3, 12), (2, 1, 15), (1.5, 0.6, 20)]
)
def test_bit_error_rate_lands_on_the_curve(alpha, mu, snr_db):
    example = load(EXAMPLES / "qpsk_ber.py")
    estimate = example.measure(alpha, mu, snr_db, symbols=2_000_000, seed=1, confidence=0.999)
    assert estimate.low < theory.ber(snr_db, alpha, mu) < estimate.high
    # The interval is narrow enough to tell a wrong channel or a wrong noise level.
    for wrong in (theory.ber(snr_db, alpha, 1.1 * mu), theory.ber(snr_db - 0.5, alpha, mu)):
        assert not estimate.low < wrong < estimate.high


def test_bit_error_example_prints_its_table():
    table = run(sys.executable, EXAMPLES / "qpsk_ber.py", "--snr-db", 5, 60, "--symbols", 1e5)
    _, measurable, too_rare = table.splitlines()
    assert f"{theory.ber(5, 2.4, 1.3):.3e}" in measurable and " to " in measurable
    assert "too few errors" in too_rare


def test_qt_example_draws_and_its_sliders_reach_the_running_channel(compiled, grc_env):
    picture = compiled / "window.png"
    driver = [sys.executable, ROOT / "tests/grc/qt_driver.py", compiled, picture, 1]
    output = run("xvfb-run", "-a", *driver, env=grc_env | {"QT_QPA_PLATFORM": "xcb"})
    result = json.loads(output.splitlines()[-1])
    assert result["values"] == pytest.approx([8, 10, 200], abs=0.051)
    assert result["samples"] > 0
    red, _, blue = np.moveaxis(image.imread(picture)[..., :3], -1, 0)
    assert np.count_nonzero(blue - red > 0.7) > 300, "the plots have no traces"


def test_usrp_emulator_compiles(compiled):
    """Compiled only: running it would look for radios."""
    source = (compiled / "usrp_emulator.py").read_text()
    compile(source, "usrp_emulator.py", "exec")
    chain = re.findall(r"self\.connect\(\(self\.(\w+), 0\), \(self\.(\w+), 0\)\)", source)
    assert dict(chain) == {"receiver": "channel", "channel": "headroom", "headroom": "transmitter"}
    assert "uhd.usrp_source(" in source and "uhd.usrp_sink(" in source


@pytest.mark.parametrize(("alpha", "mu"), [(2.4, 1.3), (2, 1), (1, 0.5)])
def test_usrp_emulator_leaves_headroom_for_the_peaks(compiled, alpha, mu):
    assert "uhd" not in (compiled / "no_radios.py").read_text()
    top = load(compiled / "no_radios.py").no_radios(alpha=alpha, mu=mu, doppler=5e4)
    top.run()
    sent = np.array(top.transmitter.data())
    peaks = np.maximum(np.abs(sent.real), np.abs(sent.imag))
    # Half a million samples at a rate of one in a million, of which the phase spares most.
    assert len(sent) == 500_000 and np.count_nonzero(peaks > 1) <= 2
    assert peaks.max() > 0.4, "range is being wasted"
    assert np.mean(peaks / top.backoff > 1) > 0.1, "this input would not clip anyway"


def test_zeromq_emulator_fades_between_two_radios_and_takes_commands(compiled):
    signal = carrier(100_000)
    radios = gr.top_block()
    transmitter = zeromq.rep_sink(gr.sizeof_gr_complex, 1, ANY_LOCAL_PORT)
    emulator = load(compiled / "zmq_emulator.py").zmq_emulator(
        tx_address=transmitter.last_endpoint(),
        rx_address=ANY_LOCAL_PORT,
        cmd_address=ANY_LOCAL_PORT,
    )
    receiver = zeromq.req_source(gr.sizeof_gr_complex, 1, emulator.to_receiver.last_endpoint())
    received = blocks.vector_sink_c()
    radios.connect(blocks.vector_source_c(signal), transmitter)
    radios.connect(receiver, received)
    emulator.start()
    radios.start()
    try:
        wait_until(lambda: receiver.nitems_written(0) == received.nitems_read(0) == len(signal))
        with zmq.Context() as context, context.socket(zmq.PUSH) as control:
            control.linger = 0
            control.connect(emulator.commands.last_endpoint())
            control.send(pmt.serialize_str(pmt.to_pmt({"mu": 0.7, "doppler": 300.0})))
            wait_until(lambda: emulator.channel.mu() == 0.7)
    finally:
        for top in (radios, emulator):
            top.stop()
            top.wait()
    assert emulator.channel.doppler() == 300
    expected = alphamu.Fader(2.4, 1.3, 70.0, 1.92e6, seed=1).apply(signal)
    np.testing.assert_array_equal(received.data(), expected)


def test_stock_ofdm_link_works_through_eva_and_suffers_in_deep_fading(compiled):
    def delivered(*flags):
        output = run(sys.executable, compiled / "ofdm_eva.py", *flags)
        good, sent = re.search(r"(\d+) of (\d+) packets passed", output).groups()
        return int(good) / int(sent)

    usual = delivered()
    assert usual > 0.5
    assert 0 < delivered("--alpha", 1, "--mu", 0.3) < 0.9 * usual
