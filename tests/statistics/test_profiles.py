# SPDX-License-Identifier: GPL-3.0-or-later
"""Each profile's RMS delay spread and K, as tabulated and as a signal meets them."""

import numpy as np
import pytest
from gnuradio import alphamu

from ..blocks.rig import tolerance
from .estimates import spectral_line

SCALED = 300  # ns, given to the profiles whose delays are in units of the spread
TAKES_SPREAD = [*(f"TDL-{x}" for x in "ABCDE"), *(f"NTN-TDL-{x}" for x in "ABCD")]

# Delay between the two paths in ms, and Doppler spread in Hz.
HF = {
    "HF-LowQuiet": (0.5, 0.5), "HF-LowModerate": (2, 1.5), "HF-LowDisturbed": (6, 10),
    "HF-MidQuiet": (0.5, 0.1), "HF-MidModerate": (1, 0.5), "HF-MidDisturbed": (2, 1),
    "HF-MidDisturbedNVIS": (7, 1),
    "HF-HighQuiet": (1, 0.5), "HF-HighModerate": (3, 10), "HF-HighDisturbed": (7, 30),
    "CCIR520-Good": (0.5, 0.1), "CCIR520-Moderate": (1, 0.5), "CCIR520-Poor": (2, 1),
}  # fmt: skip
SPREAD_NS = {
    "EPA": 43.1, "EVA": 356.7, "ETU": 990.9,
    "TDLA30": 30, "TDLB100": 100.4, "TDLC300": 300.3, "TDLD30": 30, "TDLC60": 60,
    "ITU-PedA": 46, "ITU-PedB": 633.4, "ITU-VehA": 370.4, "ITU-VehB": 4001,
    "GSM-TU6": 1062, "GSM-HT6": 3924, "GSM-RA6": 97.7,
    **dict.fromkeys(TAKES_SPREAD, SCALED),
    "TDL-D": 0.9937 * SCALED,  # its table is not quite normalised
    **{name: delay * 1e6 / 2 for name, (delay, _) in HF.items()},
}  # fmt: skip
K_DB = {
    "TDL-D": 13.3, "TDL-E": 22, "TDLD30": 12.2, "NTN-TDL-C": 10.224, "NTN-TDL-D": 11.707,
    "GSM-RA6": 6.93,
}  # fmt: skip

STEP, SAMPLES = 0.21, 30_000
LIMIT = tolerance(STEP * SAMPLES)


def channel(name):
    """Sampled four times in an RMS delay spread."""
    samp_rate = 4e9 / SPREAD_NS[name]
    scale = SCALED * 1e-9 if name in TAKES_SPREAD else None
    return alphamu.SelectiveFader(
        2, 1, STEP * samp_rate, samp_rate, profile=name, delay_spread=scale, method="classical"
    )


def test_every_profile_is_checked():
    assert sorted(alphamu.profile_names()) == sorted(SPREAD_NS)


@pytest.mark.parametrize("name", SPREAD_NS)
def test_rms_delay_spread(name):
    fader = channel(name)
    weights = 10 ** (np.array(fader.powers_db()) / 10)
    variance = np.cov(fader.delays(), aweights=weights, ddof=0)
    assert 1e9 * np.sqrt(variance) == pytest.approx(SPREAD_NS[name], rel=2e-3)

    # Two close tones fade alike, but for a share (2 pi spacing spread)^2 of their power.
    spacing, responses = 5e-4, []
    for frequency in (0, spacing):
        fader.reset()
        tone = np.exp(2j * np.pi * frequency * np.arange(SAMPLES))
        responses.append((fader.apply(tone) / tone)[200:])
    a, b = responses
    unlike = 1 - abs(np.vdot(a, b)) ** 2 / (np.vdot(a, a) * np.vdot(b, b)).real
    assert np.mean(abs(a) ** 2) == pytest.approx(1, rel=LIMIT)
    assert np.sqrt(unlike) / (2 * np.pi * spacing) == pytest.approx(4, rel=LIMIT)


@pytest.mark.parametrize("name", SPREAD_NS)
def test_only_the_first_path_has_a_line_of_sight_and_with_the_profiles_k(name):
    fader = channel(name)
    k = 10 ** (K_DB.get(name, -np.inf) / 10)
    assert fader.kappa() == pytest.approx(k, rel=1e-3)  # a single value is the first path's
    if k:
        lines = [spectral_line(gains, 0.7 * STEP) for gains in fader.gains(SAMPLES)]
        first, *others = (abs(line) ** 2 / np.mean(abs(rest) ** 2) for line, rest in lines)
        assert first == pytest.approx(k, rel=LIMIT) and max(others) < LIMIT**2


@pytest.mark.filterwarnings("ignore:profile .* is flat")
@pytest.mark.parametrize("name", HF)
def test_an_hf_profile_brings_its_gaussian_doppler_spread(name):
    spread = HF[name][1]
    gains = alphamu.SelectiveFader(2, 1, None, 4 * spread, profile=name).gains(SAMPLES)
    lags = np.arange(1, 5)
    measured = [np.vdot(gains[:, :-lag], gains[:, lag:]) / SAMPLES for lag in lags]
    sigma = 1 / 8  # half the spread, in cycles a sample
    assert abs(measured - np.exp(-2 * (np.pi * sigma * lags) ** 2)).max() < LIMIT
