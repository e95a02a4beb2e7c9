# SPDX-License-Identifier: GPL-3.0-or-later
"""Every release must open the files in data/, which are never to be edited or made anew."""

import json
from pathlib import Path

import numpy as np
import pytest
from gnuradio import alphamu
from gnuradio.alphamu._settings import ChannelSettings
from hypothesis import given
from hypothesis import strategies as st

from .samples import noise, own_fields, read_meta, write_sigmf

DATA = Path(__file__).with_name("data")
FIT = json.loads((DATA / "fit_v1.json").read_text())


def shape(value):
    if isinstance(value, dict):
        return {(key, *below) for key, each in value.items() for below in shape(each)}
    return {()}


def generated(cli, stored, flags=""):
    Path("fit.json").write_text(json.dumps(stored))
    return cli(f"generate out.npy --samples 99 --from fit.json {flags}")


def test_a_version_1_fit_is_replayed(cli):
    cli("generate out.npy --samples 99 --from", DATA / "fit_v1.json").succeeded()
    fader = alphamu.Fader(FIT["alpha"], FIT["mu"], FIT["doppler"], 1000, r_hat=FIT["r_hat"])
    assert np.array_equal(np.load("out.npy"), fader.gains(99))


def test_todays_fit_has_every_field_of_version_1_and_replays(cli):
    alphamu.Fader(2.4, 1.3, 70, 1000).gains(9999).tofile("a.cf32")
    today = json.loads(cli("fit a.cf32 --samp-rate 1000 --json").out)
    assert shape(today) >= shape(FIT)
    assert today["format_version"] == 1
    generated(cli, today).succeeded()


def test_a_version_1_recording_is_opened_and_its_channel_repeated(cli):
    recording = DATA / "faded_v1.sigmf-meta"
    notes = cli("apply", recording, "out.sigmf-meta", "--from", recording).succeeded().err
    assert "--phase rayleigh" in notes
    old, new = json.loads(recording.read_text()), read_meta("out")
    assert new["annotations"] == old["annotations"]
    own = {key: value for key, value in old["global"].items() if key.startswith("alphamu:")}
    assert new["global"]["alphamu:history"] == [{key[8:]: value for key, value in own.items()}]
    for key in set(own) - {"alphamu:version", "alphamu:format_version"}:
        assert new["global"][key] == own[key]
    assert new["global"]["alphamu:seed"] == 2**64 - 1


def test_a_version_2_fit_is_replayed(cli):
    stored = json.loads((DATA / "fit_v2.json").read_text())
    cli("generate out.npy --samples 99 --from", DATA / "fit_v2.json").succeeded()
    options = {name: stored[name] for name in ("r_hat", "kappa", "los_doppler")}
    assert options == pytest.approx({"r_hat": 1, "kappa": 20, "los_doppler": 0.7}, rel=0.1)
    fader = alphamu.Fader(2, 1, stored["doppler"], 1000, **options)
    assert np.array_equal(np.load("out.npy"), fader.gains(99))
    today = alphamu.fit(fader.gains(9999), 1000, model="rice").to_dict()
    assert shape(today) >= shape(stored) - {("skipped_rows",)}


def test_a_version_2_recording_is_opened_and_its_channel_repeated(cli):
    recording = DATA / "faded_v2.sigmf-meta"
    write_sigmf("in", noise(64).tobytes(), sample_rate=30.72e6, num_channels=2)
    cli("apply in out.sigmf-meta --input-power-db -14 --from", recording).succeeded()
    old, new = json.loads(recording.read_text())["global"], read_meta("out")["global"]
    own = {key: value for key, value in old.items() if key.startswith("alphamu:")}
    assert own["alphamu:kappa"] == ["inf", 2]
    for key in set(own) - {"alphamu:version", "alphamu:format_version"}:
        assert new[key] == own[key]
    cli("apply", recording, "again.sigmf-meta", "--from", recording).succeeded()
    assert read_meta("again")["global"]["alphamu:history"] == [{k[8:]: own[k] for k in own}]


def test_a_version_4_recording_is_opened_and_its_channel_repeated(cli):
    recording = DATA / "faded_v4.sigmf-meta"
    assert "corrected" not in cli("generate out.npy --samples 99 --from", recording).succeeded().err
    fader = alphamu.MimoFader(2.4, 1.3, 70, 1e6, n_tx=1, rx_correlation=0.9, seed=4)
    assert np.array_equal(np.load("out.npy"), fader.gains(99).reshape(-1, 99))
    cli("apply --channel 0 --from", recording, recording, "again.sigmf-meta").succeeded()
    assert own_fields("again")["history"][0]["format_version"] == 4


def test_a_version_3_recording_is_opened_and_its_channel_repeated(cli):
    recording = DATA / "faded_v3.sigmf-meta"
    assert cli("generate out.npy --samples 99 --from", recording).succeeded().err == ""
    track = alphamu.Track(
        [0, 1e-5, 2e-5],
        gain_db=[[0, -3], [-np.inf, -3], [-6, 0]],
        delay=[0, 1e-9, 0],
        freq_offset=[100, 200, 100],
        repeat=True,
    )
    options = {"delays": [0, 1e-6], "powers_db": [0, -3], "kappa": 2, "shadow_periods": 40}
    fader = alphamu.MimoFader(
        2.4, 1.3, 70, 1e6, los_matrix=[[1, 1j], [1, -1j]], shadow_db=6, track=track, **options
    )
    assert np.array_equal(np.load("out.npy"), fader.gains(99).reshape(-1, 99))
    cli("apply", recording, "again.sigmf-meta", "--from", recording).succeeded()
    old = json.loads(recording.read_text())["global"]
    own = {key[8:]: value for key, value in old.items() if key.startswith("alphamu:")}
    assert own_fields("again")["history"] == [own]
    assert own_fields("again")["track"] == own["track"]


@pytest.mark.parametrize("version", [2, 3, 4])
@pytest.mark.parametrize(
    ("changes", "corrected"),
    [
        ({}, False),
        ({"kappa": 2}, True),
        ({"kappa": "inf"}, False),
        ({"kappa": 2, "mu": 1}, True),
        ({"kappa": 2, "mu": 0.7, "alpha": 2}, True),
        ({"kappa": 2, "mu": 1, "alpha": 2}, False),
        ({"kappa": 2, "mu": [1, 3], "alpha": 2}, False),
        ({"kappa": [0, 2], "mu": [1, 3], "alpha": 2}, True),
        ({"kappa": "inf", "correlation": "high"}, True),
        ({"kappa": ["inf", "inf"], "correlation": "high"}, False),
        ({"correlation": "high", "mu": 0.7}, True),
        ({"correlation": "high", "mu": 1, "alpha": 2}, False),
        ({"kappa": 2, "phase": "rayleigh"}, False),
        ({"profile": "TDL-D", "delay_spread": 1e-7, "kappa": None, "los_doppler": None}, True),
        ({"correlation": "high"}, True),
        ({"correlation": "high", "n_tx": 1, "n_rx": 1}, False),
        ({"rx_correlation": 0.3}, True),
        ({"tx_correlation": [[[1, 0], [0, 0]], [[0, 0], [1, 0]]]}, False),
        ({"tx_correlation": [[[1, 0], [0, 0.5]], [[0, -0.5], [1, 0]]]}, True),
    ],
)
def test_a_replay_says_when_its_phase_has_been_corrected(cli, version, changes, corrected):
    metadata = json.loads((DATA / "faded_v2.sigmf-meta").read_text())
    plain = {"phase": "uniform", "mu": 1.3, "kappa": 0, "format_version": version}
    plain |= {"tx_correlation": None, "rx_correlation": None}
    metadata["global"] |= {f"alphamu:{k}": v for k, v in (plain | changes).items()}
    Path("a.sigmf-meta").write_text(json.dumps(metadata))
    remarks = ChannelSettings.from_file(Path("a.sigmf-meta")).remarks
    correlated = any("correlation" in name for name in changes)
    expected = {2: corrected, 3: corrected and correlated, 4: False}[version]
    assert ("corrected" in remarks.get("phase", "")) == expected


@given(st.data())
def test_damaged_settings_give_values_or_a_reason(tmp_path_factory, data):
    name = data.draw(st.sampled_from(["faded_v2.sigmf-meta", "faded_v3.sigmf-meta"]))
    metadata = json.loads((DATA / name).read_text())
    key = data.draw(st.sampled_from([key for key in metadata["global"] if "alphamu" in key]))
    leaves = st.none() | st.booleans() | st.floats() | st.integers() | st.sampled_from(["inf", ""])
    metadata["global"][key] = data.draw(st.recursive(leaves, st.lists, max_leaves=4))
    path = tmp_path_factory.getbasetemp() / "damaged.sigmf-meta"
    path.write_text(json.dumps(metadata))
    try:
        values = dict(ChannelSettings.from_file(path))
    except ValueError as error:
        assert key[8:] in str(error) or "version" in str(error)
    else:
        assert "nan" not in repr(values)


@pytest.mark.parametrize(
    "column", [{"shape": [9], "base64": "AAAAAAAAAAA="}, {"shape": [1], "base64": "?"}, {}, "x"]
)
def test_a_damaged_track_is_refused(cli, column):
    metadata = json.loads((DATA / "faded_v3.sigmf-meta").read_text())
    metadata["global"]["alphamu:track"]["time"] = column
    Path("a.sigmf-meta").write_text(json.dumps(metadata))
    cli("generate out.npy --samples 9 --from a.sigmf-meta").failed_with("columns of the track")


def test_newer_versions_are_refused(cli):
    generated(cli, {"format": FIT["format"], "format_version": 3}).failed_with(
        "version 3", "upgrade"
    )
    metadata = json.loads((DATA / "faded_v1.sigmf-meta").read_text())
    metadata["global"]["alphamu:format_version"] = 5
    Path("new.sigmf-meta").write_text(json.dumps(metadata))
    Path("new.sigmf-data").write_bytes((DATA / "faded_v1.sigmf-data").read_bytes())
    cli("generate out.npy --samples 9 --from new.sigmf-meta").failed_with("version 5", "upgrade")
    cli("apply new out.sigmf-meta --alpha 2 --mu 1 --doppler 1").failed_with("version 5")


def test_a_seed_that_went_through_a_double_is_refused(cli):
    text = (DATA / "faded_v2.sigmf-meta").read_text()
    Path("a.sigmf-meta").write_text(text.replace(str(2**64 - 1), "1.2345678901234567e+19"))
    cli("generate out.npy --samples 9 --from a.sigmf-meta").failed_with("seed has lost digits")


def test_flags_win_and_unknown_fields_are_ignored(cli):
    generated(cli, {**FIT, "added_later": 1}, "--mu 3 --r-hat none --samp-rate 1M").succeeded()
    assert np.array_equal(
        np.load("out.npy"), alphamu.Fader(FIT["alpha"], 3, FIT["doppler"], 1e6).gains(99)
    )


def test_the_recordings_rate_wins_over_the_fits(cli):
    cli("apply", DATA / "faded_v1", "out.sigmf-meta", "--from", DATA / "fit_v1.json").succeeded()
    assert read_meta("out")["global"]["alphamu:samp_rate"] == 30.72e6
    noise(9).tofile("in.cf32")
    assert "taking 1000" in cli("apply in.cf32 out.cf32 --from", DATA / "fit_v1.json").err


def test_a_level_out_of_range_gives_unit_power(cli):
    assert "mean power is 1" in generated(cli, {**FIT, "r_hat": 1e-200}).succeeded().err


def test_json_as_powershell_redirects_it(cli):
    Path("fit.json").write_text(json.dumps(FIT), encoding="utf-16")
    cli("generate out.npy --samples 9 --from fit.json").succeeded()


@pytest.mark.parametrize(
    ("stored", "message"),
    [
        ([], "not the output of"),
        ({}, "no alpha or mu"),
        ({"global": {}}, "no alpha or mu"),
        ({**FIT, "format": "other"}, "not the output of"),
        ({**FIT, "format_version": "one"}, "format_version must be"),
        ({**FIT, "alpha": "2.4"}, "alpha must be a finite number"),
        ({**FIT, "alpha": float("nan")}, "alpha must be a finite number"),
        ({**FIT, "mu": 500}, "mu must be from"),
        ({**FIT, "r_hat": -1}, "r_hat must be above 0"),
        ({**FIT, "doppler": None}, "give --doppler"),
    ],
)
def test_a_bad_fit_is_named(cli, stored, message):
    generated(cli, stored).failed_with("fit.json", message)
