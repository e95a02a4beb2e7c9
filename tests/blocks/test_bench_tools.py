# SPDX-License-Identifier: GPL-3.0-or-later
"""The benchmark's arithmetic and the endurance run's verdicts. Nothing here is timed."""

import importlib
import mmap
import sys
from pathlib import Path

import pytest
from gnuradio import alphamu


@pytest.fixture
def bench(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "bench")
    return importlib.import_module


def test_a_ratio_is_formed_round_by_round(bench):
    figure = bench("figures").ratio("x", [10, 60, 8], [10, 20, 4]).as_dict()
    assert [figure[key] for key in ("min", "median", "max")] == [1, 2, 3]


def test_a_short_endurance_run_passes(bench, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["endurance", "--samples", "4e6", "--doppler", "0.01"])
    assert bench("endurance").main() == 0
    assert "2**40" in capsys.readouterr().out


@pytest.mark.parametrize("drift", [{"doppler": 0.019}, {"mu": 1.4}, {"r_hat": 1.1}], ids=str)
def test_endurance_fails_a_stream_that_drifts(bench, monkeypatch, drift):
    endurance = bench("endurance")
    monkeypatch.setattr(sys, "argv", ["endurance", "--samples", "4e6", "--doppler", "0.02"])
    monkeypatch.setattr(endurance, "stream", lambda fader, _: fader.update(**drift) or [])
    monkeypatch.setattr(endurance, "across", lambda *_: [])
    assert endurance.main() == 1


def test_endurance_notices_a_leak(bench):
    class Leaking(alphamu.Fader):
        def gains(self, n):
            gains = super().gains(n)
            # Fresh pages: the heap may hold resident ones that earlier tests have freed.
            kept.append(mmap.mmap(-1, gains.nbytes))
            kept[-1].write(gains.tobytes())
            return gains

    kept = []
    finite, flat = bench("endurance").stream(Leaking(2.4, 1.3, 1e-3), 10**7)
    assert (finite[0], flat[0]) == (True, False)
