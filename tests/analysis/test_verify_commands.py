# SPDX-License-Identifier: GPL-3.0-or-later
"""verify, figures and demo as a user runs them, on the real block."""

import json
import os
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
from gnuradio import alphamu
from gnuradio.alphamu import measure, theory
from gnuradio.alphamu.cli import main
from gnuradio.alphamu.verification.sources import channel_gains
from gnuradio.alphamu.verification.survey import Survey
from matplotlib import image

QUICK = "--periods 32768 --samples-per-period 64"


def verify(capsys, flags):
    status = main(["verify", *flags.split(), "--json"])
    return status, json.loads(capsys.readouterr().out)


def having(result, status):
    return [check for check in result["checks"] if check["status"] == status]


@pytest.mark.parametrize(
    "flags",
    [
        "--alpha 2.4 --mu 1.3 --doppler 70 --samp-rate 30.72M",
        "--alpha 3.13532 --mu 0.75 --method exact",
        pytest.param(
            "--alpha 3.13532 --mu 0.75 --mixture once --phase none --r-hat 3",
            marks=pytest.mark.slow,
        ),
        pytest.param(
            "--alpha 2 --mu 1 --method classical --spectrum gaussian", marks=pytest.mark.slow
        ),
        pytest.param(
            "--alpha 0.8 --mu 0.3 --method inverse --spectrum flat", marks=pytest.mark.slow
        ),
        "--alpha 0.1 --mu 0.05 --window 512",
        "--alpha 50 --mu 20.2 --doppler 0.5",
        "--alpha 2.4 --mu 1.3 --kappa 3 --los-doppler 0.7 --gain-db=-20",
    ],
)
def test_the_block_matches(capsys, flags):
    status, result = verify(capsys, f"{flags} {QUICK}")
    assert having(result, "mismatch") == []
    assert (status, result["verdict"], result["format_version"]) == (0, "match", 1)
    assert len(having(result, "ok")) >= 10


def test_the_json_keeps_all_of_version_1(capsys):
    stored = json.loads(Path(__file__).with_name("verify_v1.json").read_text("utf-8"))
    flags = "--alpha 2 --mu 1 --method classical --periods 16384 --samples-per-period 64"
    _, result = verify(capsys, flags)
    assert stored.pop("channel").items() <= result["channel"].items()
    for key in stored.keys() - {"version", "checks", "power_outside"}:
        assert result[key] == stored[key]
    for key in ("checks", "power_outside"):
        for old, new in zip(stored[key], result[key], strict=True):
            measured = {name: new[name] for name in ("measured", "low", "high")}
            assert new == pytest.approx({**old, **measured})


@pytest.mark.parametrize("name", ["doppler", pytest.param("mu", marks=pytest.mark.slow)])
def test_a_block_that_is_a_tenth_off_exits_with_1(capsys, monkeypatch, name):
    block = alphamu.fading_channel_cc
    monkeypatch.setattr(
        alphamu, "fading_channel_cc", lambda **kw: block(**{**kw, name: 1.1 * kw[name]})
    )
    assert main(f"verify --alpha 2.4 --mu 1.3 {QUICK}".split()) == 1
    assert capsys.readouterr().out.splitlines()[-1].startswith("MISMATCH")


@pytest.mark.slow
def test_the_shortest_rank_blocks_are_a_mismatch(capsys):
    status, result = verify(capsys, "--alpha 2.4 --mu 1.3 --window 16 --samples-per-period 16")
    assert status == 1
    assert "correlation" in {check["statistic"] for check in having(result, "mismatch")}


@pytest.mark.parametrize("spectrum", ["jakes", "flat", "gaussian"])
@pytest.mark.parametrize("method", ["classical", "rank"])
def test_rms_doppler_spread_of_the_output(spectrum, method):
    gains = alphamu.Fader(2, 1, 50, 800, spectrum=spectrum, method=method).gains(2**19)
    spread = measure.Spectrum(800, 1024, confidence=0.9999).update(gains).rms_doppler()
    assert spread.low < theory.rms_doppler(50, spectrum) < spread.high < 1.03 * spread.low


def test_json_is_all_that_reaches_standard_output():
    flags = ["--alpha", "2", "--mu", "1", "--doppler", "1e-300", "--periods", "512", "--json"]
    command = [sys.executable, "-m", "gnuradio.alphamu", "verify", *flags]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stderr) == (3, "")
    assert json.loads(done.stdout)["checks"][-1]["status"] == "too slow"


def test_gnu_radios_log_stays_out_of_the_json(capfd, monkeypatch):
    block = alphamu.fading_channel_cc

    def talkative(**settings):
        os.write(1, b"some_block :info: hello")
        return block(**settings)

    monkeypatch.setattr(alphamu, "fading_channel_cc", talkative)
    main(["verify", "--alpha", "2", "--mu", "1", "--periods", "512", "--json"])
    out, err = capfd.readouterr()
    assert json.loads(out)["periods"] == 512
    assert "hello" in err


def test_a_short_run_says_so_and_still_writes_its_files(capsys, tmp_path):
    plot, document = tmp_path / "$a_{.PNG", tmp_path / "result.json"
    flags = ["--alpha", "2", "--mu", "1", "--periods", "600", "--seed", "random"]
    assert main(["verify", *flags, "--plot", str(plot), "--json", str(document)]) == 3
    text = capsys.readouterr().out
    result = json.loads(document.read_text())
    assert text.splitlines()[-1].startswith("TOO SHORT TO JUDGE")
    assert f"seed={result['channel']['seed']}" in text
    assert result["verdict"] == "too_short"
    assert image.imread(plot, format="png").std() > 0.05
    assert set(tmp_path.iterdir()) == {plot, document}


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("verify --alpha 2", "needs --mu"),
        ("verify --alpha 2 --mu 1 --doppler 0", "doppler 0"),
        ("verify --alpha 2 --mu 1 --doppler 70", "half"),
        ("verify --alpha 2 --mu 1 --kappa inf", "kappa inf"),
        ("verify --alpha 2 --mu 1 --periods 10", "too short"),
        ("verify --alpha 2 --mu 1 --periods 1e15", "periods must be"),
        ("verify --alpha 2 --mu 1 --samples-per-period 0", "samples per period must be"),
        ("verify --alpha 2 --mu 1.3 --method classical", "classical"),
        ("verify --alpha 2 --mu 0.3 --method exact", "rank"),
        ("verify --alpha 2 --mu 1 --plot out.doc", "must end in .png"),
        ("verify --alpha 2 --mu 1 --plot missing/out.png", "folder does not exist"),
        ("verify --alpha 2 --mu 1 --json missing/out.json", "folder does not exist"),
        ("verify --alpha 2 --mu 1 --json a.png --plot a.png", "same file"),
        ("figures --out new --samples 3", "--samples must be"),
        ("figures --out new --seed -1", "seed must be"),
        ("demo --mu 0", "mu must be"),
    ],
)
def test_bad_flags_are_refused_before_any_work(capsys, monkeypatch, tmp_path, flags, message):
    monkeypatch.chdir(tmp_path)
    assert main(flags.split()) == 2
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_the_flowgraph_yields_the_faders_gains():
    settings = {"alpha": 2.4, "mu": 1.3, "doppler": 0.001, "seed": 5}
    gains = np.concatenate(list(channel_gains(settings, 600_001)))
    np.testing.assert_allclose(gains, alphamu.Fader(**settings).gains(600_001), rtol=1e-6)


def test_an_interrupt_stops_the_flowgraph(capsys, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    def running():
        return {t for t in threading.enumerate() if not t.name.startswith("Dummy")}

    before = running()
    monkeypatch.setattr(Survey, "update", interrupt)
    assert main(["verify", "--alpha", "2", "--mu", "1", "--periods", "1G"]) == 130
    assert running() <= before


def test_demo(capsys):
    assert main(["demo", "--doppler", "400"]) == 0
    lines = capsys.readouterr().out.splitlines()
    median = next(line for line in lines if line.startswith("crossings per period at 0.5 "))
    measured, _, _, _, expected = median.split()[5:10]
    rate = theory.lcr(theory.ppf(0.5, 2.4, 1.3), 2.4, 1.3, model="rm2")
    assert float(expected) == pytest.approx(rate, rel=1e-3)
    assert float(measured) == pytest.approx(rate, rel=0.05)


@pytest.mark.slow
def test_figures(capsys, tmp_path):
    folder = tmp_path / "new" / "folder"
    assert main(["figures", "--out", str(folder), "--samples", "300k"]) == 0
    written = capsys.readouterr().out.splitlines()
    assert sorted(written) == sorted(str(path) for path in folder.iterdir())
    assert len(written) == 3
    assert all(image.imread(path).std() > 0.05 for path in written)
    assert main(["figures", "--out", written[0]]) == 2
