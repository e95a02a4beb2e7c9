# SPDX-License-Identifier: GPL-3.0-or-later
"""``gr-alphamu fit`` on each kind of file."""

import json
import tarfile
from pathlib import Path

import numpy as np
import pytest
from gnuradio import alphamu
from gnuradio.alphamu.fitting import _fit
from scipy.io import wavfile
from scipy.ndimage import uniform_filter1d

from .samples import folder, write_sigmf


@pytest.fixture(scope="module")
def gains():
    return alphamu.Fader(2.4, 1.3, 500, 1e4, r_hat=0.2).gains(20_000)


@pytest.fixture(scope="module")
def expected(gains):
    return alphamu.fit(gains, 1e4)


def assert_same_fit(outcome, expected, rel=1e-4):
    found = json.loads(outcome.succeeded().out)
    for name in ("alpha", "mu", "r_hat", "doppler"):
        assert found[name] == pytest.approx(getattr(expected, name), rel=rel)


def test_every_format_gives_the_same_fit(cli, gains, expected):
    gains.tofile("a.cf32")
    gains.tofile("a.dat")
    abs(gains).tofile("a.F32")
    np.save("a.npy", gains.astype(">c16"))
    np.save("column.npy", abs(gains)[:, np.newaxis])
    np.savetxt("power.txt", abs(gains) ** 2)
    np.savetxt("db.csv", 20 * np.log10(abs(gains)), header="RSSI", comments="")
    for words in (
        "a.cf32",
        "a.dat --input-type cf32",
        "a.F32",
        "a.npy",
        "column.npy",
        "power.txt --unit power",
        "db.csv --unit dB --column rssi",
    ):
        assert_same_fit(cli(f"fit {words} --samp-rate 10k --json"), expected)


def test_sigmf_gives_its_own_rate_and_scale(cli, gains, expected):
    write_sigmf("float", gains.tobytes())
    integers = np.rint(gains.view(np.float32) * 32768)
    write_sigmf("int", integers.astype("<i2").tobytes(), "ci16_le")
    write_sigmf("big", (integers + 32768).astype(">u2").tobytes(), "cu16_be")
    with tarfile.open("all.sigmf", "w") as archive:
        archive.add("float.sigmf-data")
        archive.add("float.sigmf-meta")
    for name in ("float", "float.sigmf-data", "int.sigmf-meta", "big.sigmf-meta", "all.sigmf"):
        assert_same_fit(cli(f"fit {name} --json"), expected, rel=1e-3)


def test_a_long_file_is_thinned_as_an_array_is(cli, monkeypatch):
    monkeypatch.setattr(_fit, "MAX_SAMPLES", 10_000)
    gains = alphamu.Fader(2.4, 1.3, 0.05).gains(205_001)
    gains.tofile("a.cf32")
    assert_same_fit(cli("fit a.cf32 --samp-rate 1 --json"), alphamu.fit(gains, 1), rel=1e-9)


def test_the_last_line_builds_the_fitted_channel(cli, gains, expected):
    gains.tofile("a.cf32")
    line = cli("fit a.cf32 --samp-rate 1e4").succeeded().out.splitlines()[-1]
    block = eval(line, {"alphamu": alphamu, "samp_rate": 1e6})
    found = block.alpha(), block.mu(), block.r_hat(), block.doppler()
    wanted = expected.alpha, expected.mu, expected.r_hat, expected.doppler
    assert found == pytest.approx(wanted, rel=1e-3)


def test_detrend_takes_samples_or_seconds(cli, gains):
    gains.tofile("a.cf32")
    wanted = alphamu.fit(gains, 1e4, detrend=2000)
    for window in ("2k", "0.2s", "200ms"):
        assert_same_fit(cli(f"fit a.cf32 --samp-rate 1e4 --json --detrend {window}"), wanted, 1e-9)


def test_skipped_rows_are_reported(cli, gains):
    Path("a.csv").write_text("r\n" + "\n".join(map(str, [*abs(gains[:99]), "n/a", 0.2])))
    assert "Skipped 1 row without a number (line 101)" in cli("fit a.csv").succeeded().out
    assert json.loads(cli("fit a.csv --json").out)["skipped_rows"] == 1


def test_the_plot_shows_the_files_name_as_text(cli, gains):
    name = r"$\bad{$.cf32"
    gains.tofile(name)
    cli("fit --samp-rate 1e4 --plot fit.svg", name).succeeded()
    drawing = Path("fit.svg").read_text(encoding="utf-8")
    assert all(words in drawing for words in ("Deep fades", "Doppler", "Rice", "bad{"))


def test_a_plot_never_replaces_the_input(cli, gains):
    gains.tofile("a.cf32")
    Path("link.png").symlink_to("a.cf32")
    before = folder()
    cli("fit a.cf32 --plot link.png").failed_with("is the input")
    cli("fit a.cf32 --plot a.doc").failed_with(".png")
    cli("fit a.cf32 --plot nowhere/a.png").failed_with("folder does not exist")
    assert folder() == before


@pytest.mark.parametrize(
    ("name", "content", "flags", "message"),
    [
        ("a.csv", b"-50\n-51\n-53\n" * 20, "", "--unit db"),
        ("a.csv", b"SNR_dB\n" + b"50\n51\n53\n" * 20, "", "seems to be in dB"),
        ("a.csv", b"1\n" * 99, "", "constant"),
        ("a.csv", b"1\n2\n3\n", "", "too few samples"),
        ("a.csv", b"", "", "empty"),
        ("a.cf32", b"", "", "empty"),
        ("a.cf32", bytes(804), "", "truncated"),
        ("a.cf32", b"\xff" * 800, "", "NaN"),
        ("a.cf32", bytes(800), "--column r", "only for tables"),
        ("a.cf32", bytes(800), "--detrend 1s", "needs --samp-rate"),
        ("a.dat", bytes(range(256)), "", "--input-type"),
        ("a.npy", b"", "", "empty"),
        ("a.npy", b"\x93NUMPY\x01\x00\x76\x00{'descr", "", "truncated"),
        ("a.sigmf-data", bytes(800), "", "a.sigmf-meta, is missing"),
        ("a.sigmf-meta", b'{"global": {', "", "truncated"),
        ("a.sigmf-meta", b"[]", "", "not SigMF"),
        ("a.sigmf-meta", b'{"global": {}}', "", "core:datatype"),
        ("a.sigmf-meta", b'{"global": {"core:datatype": "cf32_le"}}', "", "samples, a.sigmf-data"),
        ("a.sigmf", b"", "", "empty"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_named_with_its_fault(cli, name, content, flags, message):
    Path(name).write_bytes(content)
    cli(f"fit {name} {flags}").failed_with(name, message)


@pytest.mark.parametrize("kind", ["u1", "i1", "<i2", ">i2", "<u2", "<f4"])
@pytest.mark.parametrize("scale", [1, 8, 30])
def test_bare_samples_under_any_name_lead_to_the_flag(cli, kind, scale):
    middle = np.iinfo(kind).max / 2 if "u" in kind else 0
    np.random.default_rng(0).normal(middle, scale, 4000).astype(kind).tofile("a.bin")
    cli("fit a.bin").failed_with("--input-type")


def test_bad_arrays(cli, gains):
    np.save("cut.npy", gains)
    Path("cut.npy").write_bytes(Path("cut.npy").read_bytes()[:-8])
    cli("fit cut.npy").failed_with("19999 of its 20000")
    np.save("objects.npy", np.array([{}] * 99))
    cli("fit objects.npy").failed_with("must hold numbers")
    np.save("matrix.npy", gains.reshape(-1, 2))
    cli("fit matrix.npy").failed_with("(10000, 2)")
    cli("fit absent.npy").failed_with("absent.npy: No such file")


def test_damaged_sigmf(cli, gains, expected):
    write_sigmf("a", gains.tobytes(), sha512="0" * 128)
    cli("fit a").failed_with("checksum")
    assert_same_fit(cli("fit a --json --skip-checksum"), expected)
    late = [{"core:sample_start": 19_000, "core:sample_count": 2000}]
    write_sigmf("a", gains.tobytes(), annotations=late, sha512=None)
    assert "may be truncated" in cli("fit a").succeeded().err
    write_sigmf("a", gains.tobytes(), num_channels=2)
    cli("fit a").failed_with("2 channels")


def test_audio_is_fitted_alike_in_every_container_however_it_begins(cli):
    gains = alphamu.Fader(2.4, 1.3, 40, 2000, r_hat=0.1).gains(10_000)
    tone = np.rint((gains * np.exp(1.5j * np.arange(len(gains)))).real * 32768).astype("<i2")
    tone = np.concatenate([np.zeros(70_000, "<i2"), tone])
    wavfile.write("a.wav", 2000, tone)
    tone.tofile("a.s16")
    write_sigmf("a", tone.tobytes(), "ri16_le", sample_rate=2000)
    np.save("a.npy", tone / 32768)
    first, *others = (
        json.loads(cli(f"fit {name} --samp-rate 2k --json").succeeded().out)
        for name in ("a.wav", "a.s16", "a.sigmf-meta", "a.npy")
    )
    assert others == [first] * 3
    assert first["nakagami_m"] == pytest.approx(alphamu.fit(gains).nakagami_m, rel=0.01)
    assert any("taken as audio" in note for note in first["notes"])


def test_a_table_may_hold_audio_but_levels_in_db_are_not_taken_for_it(cli, gains):
    tone = (gains * 1j ** np.arange(len(gains))).real
    np.savetxt("tone.csv", tone)
    centred = json.loads(cli("fit tone.csv --json").succeeded().out)
    assert any("taken as audio" in note for note in centred["notes"])
    cli("fit tone.csv --no-audio").failed_with("negative")
    levels = 20 * np.log10(abs(gains))
    np.save("db.npy", levels - levels.mean())
    cli("fit db.npy").failed_with("--unit db", "--audio")
    np.save("lifted.npy", tone + 1)
    assert "taken as audio" not in cli("fit lifted.npy").succeeded().out
    found = json.loads(cli("fit lifted.npy --audio --json").succeeded().out)
    assert found["mu"] == pytest.approx(centred["mu"], rel=1e-3)


@pytest.mark.parametrize("scale", [1, 10, 30_000])
def test_an_offset_neither_hides_audio_nor_enters_its_envelope(cli, scale):
    gains = alphamu.Fader(2.4, 1.3, 80, 48_000, r_hat=0.2).gains(60_000)
    tone = (gains * np.exp(2j * np.pi / 48 * np.arange(len(gains)))).real
    wavfile.write("a.wav", 48_000, (scale * (tone + 0.04)).astype(np.float32))
    found = json.loads(cli("fit a.wav --json").succeeded().out)
    assert found["nakagami_m"] == pytest.approx(alphamu.fit(gains).nakagami_m, rel=0.02)
    assert any("offset" in note for note in found["notes"])


@pytest.mark.parametrize(("doppler", "window"), [(0.4, 4000), (0.1, 400), (0.01, 4000)])
def test_mild_fading_in_db_about_its_local_mean_is_not_taken_for_audio(cli, doppler, window):
    levels = 20 * np.log10(alphamu.Fader(2, 30, doppler).envelope(20_000))
    np.save("db.npy", levels - uniform_filter1d(levels, window))
    cli("fit db.npy").failed_with("--unit db")


@pytest.mark.parametrize("place", [0, 3, 250])
def test_one_negative_marker_does_not_make_audio(cli, gains, place):
    np.save("a.npy", np.insert(200 * abs(gains[:500]), place, -999))
    assert "audio" not in cli("fit a.npy --missing -999").succeeded().out
