# SPDX-License-Identifier: GPL-3.0-or-later
"""alphamu.verify as a user's test calls it, on right channels and on ones passed off as right."""

import json

import numpy as np
import pytest
from gnuradio import alphamu

QUICK = {"method": "inverse", "periods": 2**14, "samples_per_period": 64}


def failed(alpha, mu, really=None, **claimed):
    def fader(**settings):
        return alphamu.Fader(**{**settings, **(really or {})})

    result = alphamu.verify(alpha, mu, fader=fader, **{**QUICK, **claimed})
    assert bool(result) == (not result.failures)
    return {check.statistic for check in result.failures}


def test_it_is_quiet_and_gives_a_result(capfd):
    shares = []
    result = alphamu.verify(2.4, 1.3, **QUICK, seed=None, progress=shares.append)
    assert capfd.readouterr() == ("", "")
    assert isinstance(result, alphamu.VerifyResult)
    assert sum(shares) == pytest.approx(1)
    document = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert (document["channel"], document["verdict"]) == (result.settings, result.verdict)
    assert isinstance(result.settings["seed"], int)
    assert str(result).endswith(result.summary)


def test_a_failed_assertion_names_the_checks():
    result = alphamu.verify(2, 1, **QUICK, fader=lambda **kw: alphamu.Fader(**{**kw, "gain_db": 1}))
    assert not result
    assert "MISMATCH" in repr(result)
    assert "mean power" in repr(result)


def test_a_run_too_short_to_judge_is_no_pass():
    result = alphamu.verify(2, 1, kappa=2, periods=512, samples_per_period=16)
    assert (bool(result), result.verdict, result.failures) == (False, "too_short", [])
    assert len(result.plot().axes) == 5


@pytest.mark.parametrize(("alpha", "mu", "method"), [(0.7, 1.3, "inverse"), (2, 4.2, "exact")])
def test_the_steadied_phase_and_rayleighs_are_told_apart(alpha, mu, method):
    assert not failed(alpha, mu, method=method)
    old = failed(alpha, mu, {"phase": "rayleigh"}, method=method)
    assert old == {"phase_spread", "phase_swings"}


def test_rayleighs_phase_is_checked_too():
    assert not failed(2, 4, phase="rayleigh")
    assert failed(2, 4, {"phase": "uniform"}, phase="rayleigh") == {"phase_correlation"}


@pytest.mark.parametrize(
    ("really", "found"),
    [
        ({"kappa": 4}, {"nakagami_m", "cdf", "los_share"}),
        ({"los_doppler": 0.0}, {"lcr", "correlation", "los_share"}),
        ({"los_doppler": -0.7}, {"los_share"}),
        ({"phase": "rayleigh"}, {"los_share"}),
        pytest.param({"freq_offset": 1e-5}, {"los_share"}, marks=pytest.mark.slow),
    ],
)
def test_a_wrong_line_of_sight(really, found):
    assert found <= failed(2.4, 1.3, really, kappa=3, los_doppler=0.7)


@pytest.mark.parametrize("phase", ["uniform", pytest.param("none", marks=pytest.mark.slow)])
def test_gain_and_offset_are_taken_out_also_at_a_thinned_rate(phase):
    claimed = {"doppler": 70, "samp_rate": 1e5, "freq_offset": 3e4, "gain_db": -40, "phase": phase}
    assert not failed(2.4, 1.3, **claimed)
    assert failed(2.4, 1.3, {"freq_offset": 0}, **claimed)


@pytest.mark.slow
@pytest.mark.parametrize("fader", [alphamu.Fader, alphamu.reference.Fader], ids=["C++", "NumPy"])
@pytest.mark.parametrize(
    ("mu", "options"),
    [
        *[(mu, {"method": "rank"}) for mu in (1.05, 1.3, 7.2)],
        *[(mu, {"method": "exact"}) for mu in (1.001, 1.3)],
        (1.3, {"method": "rank", "kappa": 0.1}),
        (0.3, {"method": "rank", "kappa": 5, "los_doppler": -0.5}),
        (2.2, {"kappa": 1000, "mixture": "once", "spectrum": "gaussian"}),
        (0.5, {"method": "classical", "kappa": 2, "los_doppler": 0.5}),
        (1, {"method": "classical", "kappa": 4, "los_doppler": 1}),
        (0.7, {"method": "exact", "kappa": 2.3}),
        (1.3, {"method": "exact", "kappa": 0.5}),
    ],
    ids=str,
)
def test_both_engines_match(fader, mu, options):
    periods = 2**15 if options.get("method") == "rank" else 2**14  # the shortest that is judged
    result = alphamu.verify(2.4, mu, **{**QUICK, "periods": periods, **options}, fader=fader)
    assert result, str(result)


class Short:
    def __init__(self, **_):
        self.gains = lambda n: np.ones(n - 1)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"kapa": 1}, TypeError, "did you mean 'kappa'"),
        ({"noise_db": 0}, TypeError, "no argument 'noise_db'"),
        ({"kappa": np.inf}, ValueError, "no statistics"),
        ({"kappa": -1}, ValueError, "kappa must be"),
        ({"samp_rate": "1"}, TypeError, "samp_rate must be"),
        ({"r_hat": 1e20, "gain_db": 300}, ValueError, "r_hat and gain_db"),
        ({"periods": 0.5}, ValueError, "periods must be"),
        ({"fader": Short}, ValueError, "must have the shape"),
        ({"fader": Short()}, TypeError, "fader must be a class or a function"),
        ({"progress": True}, TypeError, "progress must be a class or a function"),
    ],
)
def test_bad_arguments_are_named(arguments, error, message):
    with pytest.raises(error, match=message):
        alphamu.verify(2, 1, **arguments)
