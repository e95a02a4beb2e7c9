# SPDX-License-Identifier: GPL-3.0-or-later
"""Every example compiles. Those that are not emulators run here."""

import json
import pty
import re
import shlex
import subprocess
import sys

import numpy as np
import pytest
import yaml
from gnuradio.alphamu import theory
from matplotlib import image

from .support import EXAMPLES, ROOT, load, run


def test_compiling_in_place_overwrites_no_example(compiled):
    generated = {path.name for path in compiled.glob("*.py")}
    assert generated == set(re.findall(r"^/(.*)", (EXAMPLES / ".gitignore").read_text(), re.M))
    assert not generated & {"qpsk.py", "qpsk_ber.py", "ber_sweep.py", "diversity.py"}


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
    ("alpha", "mu", "snr_db"),
    [
        (2.4, 1.3, 12),
        *(
            pytest.param(*c, marks=pytest.mark.slow)
            for c in [(2.4, 1.3, 3), (2, 1, 15), (1.5, 0.6, 20)]
        ),
    ],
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
    assert result["values"] == pytest.approx([8, 10, 30, 200, -60], abs=0.051)
    assert result["samples"] > 0
    assert result["hidden"] == [0, 0], "the window opens too small for its widgets"
    red, _, blue = np.moveaxis(image.imread(picture)[..., :3], -1, 0)
    assert np.count_nonzero(blue - red > 0.7) > 300, "the plots have no traces"


def delivered(compiled, env, flags=""):
    command = [sys.executable, compiled / "ofdm_eva.py", *flags.split()]
    output = subprocess.check_output(
        command, stdin=subprocess.DEVNULL, stderr=subprocess.STDOUT, text=True, env=env
    )
    only_line = re.fullmatch(r"(\d+) of (\d+) packets passed their CRC\n", output)
    assert only_line, output
    return int(only_line[1]) / int(only_line[2])


def test_ofdm_link_prints_only_its_result_though_packets_are_lost(compiled, grc_env):
    assert 0 < delivered(compiled, grc_env, "--packets 200 --doppler 500 --snr-db 15") < 1


@pytest.mark.slow
def test_stock_ofdm_link_works_through_eva_and_suffers_in_deep_fading(compiled, grc_env):
    usual = delivered(compiled, grc_env)
    assert usual > 0.5
    assert 0 < delivered(compiled, grc_env, "--alpha 1 --mu 0.3") < 0.9 * usual


@pytest.mark.parametrize("name", ("first_link", "mimo_2x2", "ofdm_eva", "qpsk"))
def test_the_terminal_that_grc_opens_keeps_the_result_in_view(name):
    options = yaml.safe_load((EXAMPLES / f"{name}.grc").read_text())["options"]["parameters"]
    command = shlex.split(options["run_command"].format(python="echo", filename="'a  b'"))
    assert run(*command) == "-u a  b\n"
    keyboard, terminal = pty.openpty()
    with open(keyboard, "r+b", 0) as user, open(terminal, "r+b", 0) as program:
        process = subprocess.Popen(command, stdin=program, stdout=program)
        assert user.readline() == b"-u a  b\r\n"
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(0.1)
        user.write(b"\n")
        assert process.wait(30) == 0


def near_error_rate(expected, bits=2_000_000, periods=20_000):
    """Four standard errors: of the count, and of the fading's mean of a rate of at most 1/2."""
    return pytest.approx(expected, abs=4 * np.sqrt(expected * (1 / bits + 0.5 / periods)))


def test_first_link_lands_on_the_curve(compiled):
    output = run(sys.executable, compiled / "first_link.py", "--snr-db", 5)
    measured, printed = map(float, re.findall(r"\d\.\d+e-\d+", output))
    expected = theory.ber(5, 2.4, 1.3, kappa=2)
    assert printed == pytest.approx(expected, rel=0.005)
    assert measured == near_error_rate(expected)
    assert measured != near_error_rate(theory.ber(5, 2.4, 1.3))


def test_two_by_two_link_has_zero_forcings_error_rate_and_suffers_from_correlation(compiled):
    def error_rate(mu, correlation):
        flags = ["--alpha", 2, "--mu", mu, "--snr-db", 10, "--correlation", correlation]
        return float(run(sys.executable, compiled / "mimo_2x2.py", *flags).split()[-1])

    # With as many receivers as streams, each stream sees one Rayleigh link's statistics.
    assert error_rate(1, "low") == near_error_rate(theory.ber(10, 2, 1))
    # Just above mu = 1 the phases must be as correlated as they are in Rayleigh fading.
    assert error_rate(1.02, "high") > 5 * theory.ber(10, 2, 1)
