# SPDX-License-Identifier: GPL-3.0-or-later
"""What a channel takes from its profile, and what it reports of its mean gains."""

import numpy as np
import pytest
from gnuradio import alphamu
from gnuradio.alphamu.alphamu_python import _profiles, _resolve
from gnuradio.alphamu.parameters import taken_by

from .rig import tolerance

WITH_PATHS = ["selective_channel_cc", "mimo_channel_cc", "SelectiveFader", "MimoFader"]


@pytest.mark.parametrize("owner", WITH_PATHS)
@pytest.mark.parametrize("doppler", [None, 3])
@pytest.mark.parametrize("spectrum", [None, "jakes", "flat"])
def test_an_hf_profile_has_its_own_spectrum_unless_another_is_named(owner, doppler, spectrum):
    named = {"spectrum": spectrum} if spectrum else {}
    made = getattr(alphamu, owner)(2, 1, doppler, 8000, profile="CCIR520-Poor", **named)
    assert (made.spectrum(), made.doppler()) == (spectrum or "gaussian", doppler or 1)


@pytest.mark.parametrize("owner", WITH_PATHS)
def test_resolving_gives_what_the_getters_do(owner):
    given = {"alpha": 2, "mu": 1, "doppler": 5, "samp_rate": 1e7}
    given |= {"profile": "tdl-d", "delay_spread": 1e-7, "method": "inverse"}
    made = getattr(alphamu, owner)(**given)
    assert _resolve(owner, **given) == {name: getattr(made, name)() for name in taken_by(owner)}
    [profile] = (each for each in _profiles() if each["name"] == "TDL-D")
    for name in ("kappa", "los_doppler", "powers_db", "spectrum"):
        assert getattr(made, name)() == profile[name]
    with pytest.raises(ValueError, match="needs a delay_spread"):
        _resolve(owner, **(given | {"delay_spread": None}))


@pytest.mark.parametrize(
    ("matrix", "error", "words"),
    [
        ([[1, 1]], ValueError, "n_rx = 2 rows of n_tx = 2"),
        ([[1, 1], [1]], ValueError, "one of them with 1"),
        ([[1, 1], [0.5j, 1]], ValueError, r"\[1\]\[0\] has the magnitude 0.5"),
        ([[1, 1], [np.nan, 1]], ValueError, "magnitude"),
        (1.0, TypeError, "list of rows"),
        ([], TypeError, "list of rows"),
        (np.ones(2), TypeError, "be a matrix of numbers, given as a list of rows"),
        ("low", TypeError, "matrix"),
    ],
)
def test_a_bad_los_matrix_is_explained(matrix, error, words):
    with pytest.raises(error, match=f"^los_matrix .*{words}"):
        alphamu.MimoFader(2, 1, 0.01, los_matrix=matrix)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"r_hat": 0.5, "gain_db": -3, "kappa": [2, 0]},
        {"r_hat": 2, "normalize": False, "kappa": [np.inf, 1]},
    ],
)
def test_the_mean_gain_is_that_of_the_gains(options):
    fader = alphamu.SelectiveFader(3, [1, 2.2], 0.2, delays=[0, 1], powers_db=[0, -4], **options)
    power = np.mean(np.sum(abs(fader.gains(100_000)) ** 2, axis=0))
    assert power / 10 ** (fader.mean_gain_db() / 10) == pytest.approx(1, abs=tolerance(20_000))


@pytest.mark.parametrize("phase", ["uniform", "none"])
def test_the_links_covariance_is_that_of_the_gains(phase):
    sight = np.exp(1j * np.arange(6).reshape(3, 2))
    sides = {"n_rx": 3, "tx_correlation": [[1, 0.6j], [-0.6j, 1]], "rx_correlation": 0.5}
    fader = alphamu.MimoFader(2, 1, 0.2, kappa=1, los_matrix=sight, phase=phase, **sides)
    gains = fader.gains(100_000)[:, :, 0].astype(complex)
    measured = np.einsum("abn,cdn->abcd", gains, gains.conj()) / gains.shape[-1]
    assert abs(measured - fader.link_covariance()).max() < tolerance(20_000)
    assert (
        abs(measured - fader.link_covariance().transpose(2, 3, 0, 1)).max() > 0.5 or phase == "none"
    )
