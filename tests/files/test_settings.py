# SPDX-License-Identifier: GPL-3.0-or-later
"""`ChannelSettings`, and the direction in which the private packages import each other."""

import ast
import json
import math
from pathlib import Path

import numpy as np
import pytest
from gnuradio import alphamu
from gnuradio.alphamu._settings import CHANNEL_KEYS, ChannelSettings
from hypothesis import given, settings
from hypothesis import strategies as st

RAYLEIGH = ChannelSettings(alpha=2, mu=1, doppler=70, samp_rate=1e6)


def test_a_table_makes_the_fader_and_is_written_back(tmp_path):
    track = alphamu.Track([0, 1e-4], gain_db=[0, -20])
    track.write(tmp_path / "drive.csv")
    table = {
        "n_tx": 2,
        "n_rx": 1,
        "los_matrix": [[1, "1j"]],
        "tx_correlation": [[1, [0, 0.5]], ["-0.5j", 1]],
        "delays": [0, 1e-6],
        "powers_db": [0, -3],
        "kappa": ["inf", 2],
        "r_hat": "none",
        "track": "drive.csv",
    }
    read = RAYLEIGH | ChannelSettings.from_mapping(table | {"at": 3}, tmp_path, others=["at"])
    table |= {"los_matrix": [[1, 1j]], "tx_correlation": [[1, 0.5j], [-0.5j, 1]], "track": track}
    wanted = alphamu.MimoFader(**RAYLEIGH, **table | {"kappa": [math.inf, 2], "r_hat": None})
    assert np.array_equal(read.fader().gains(200), wanted.gains(200))
    written = json.loads(json.dumps(read.to_mapping(), allow_nan=False))
    assert written["track"] == str(tmp_path / "drive.csv")
    assert ChannelSettings.from_mapping(written) == read


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"dopler": 1}, "did you mean 'doppler'"),
        ({"gain-db": 1}, "did you mean 'gain_db'"),
        ({"betwen": 1}, "did you mean 'between'"),
        ({"snr_db": 1}, "the keys are alpha, mu"),
        ({"mu": "1"}, "mu must be a finite number"),
        ({"mu": 500}, "mu must be from"),
        ({"los_matrix": [1, 1]}, "list of rows"),
        ({"track": 3}, "track must be"),
    ],
)
def test_a_mistake_in_a_table_is_named(table, message):
    with pytest.raises(ValueError, match=message):
        ChannelSettings.from_mapping(table, others=["between"])


LEAVES = st.booleans() | st.floats() | st.integers() | st.sampled_from(["inf", "none", "EVA", ""])


@settings(derandomize=True, max_examples=200, deadline=None)
@given(
    st.sampled_from([k for k in CHANNEL_KEYS if k != "track"]),
    st.recursive(LEAVES, st.lists, max_leaves=4),
)
def test_any_value_gives_a_channel_or_a_reason(name, value):
    try:
        resolved = (RAYLEIGH | ChannelSettings.from_mapping({name: value})).resolved()
    except ValueError as error:
        assert any(word in str(error) for word in (name, "delays", "matrix"))
    else:
        assert "nan" not in repr(resolved)


@pytest.mark.parametrize(
    ("earlier", "later", "kept"),
    [
        ({"profile": "TDL-A", "delay_spread": 1e-7}, {"delays": [0]}, {}),
        ({"profile": "TDL-A", "delay_spread": 1e-7}, {"profile": "EVA"}, {}),
        ({"profile": "TDL-A", "delay_spread": 1e-7}, {"profile": "TDL-B"}, {"delay_spread": 1e-7}),
        ({"doppler": 5, "mu": 2}, {"speed_kmh": 3}, {"mu": 2}),
        ({"tx_correlation": 0.3}, {"correlation": "high"}, {}),
        ({"snr_db": 3, "snr_in_bursts": True}, {"noise_db": 0}, {}),
    ],
)
def test_a_later_key_displaces_its_rivals(earlier, later, kept):
    assert dict(ChannelSettings(**earlier) | ChannelSettings(**later)) == kept | later


@pytest.mark.parametrize(
    ("package", "barred"),
    [
        ("_formats", {"_settings", "_offline", "cli", "fitting", "alphamu_python"}),
        ("_settings", {"_offline", "cli"}),
        ("_offline", {"cli"}),
        ("fitting", {"_formats", "_settings", "_offline", "_atomic", "cli"}),
    ],
)
def test_data_passes_one_way(package, barred):
    used = set()
    for path in (Path(alphamu.__file__).parent / package).glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == 2:
                used |= {(node.module or each.name).split(".")[0] for each in node.names}
    assert used
    assert not used & barred
