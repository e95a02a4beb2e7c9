# SPDX-License-Identifier: GPL-3.0-or-later
"""The examples that sweep a setting and plot the result beside theory."""

import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from gnuradio.alphamu import theory
from matplotlib import image

from .support import EXAMPLES, load, run

FADING = {"alpha": 2.4, "mu": 1.3, "kappa": 2.0}
SNRS_DB = [0, 8, 60]


def sweep_table(folder, *flags):
    settings = ["--kappa", 2, "--snr-db", *SNRS_DB, "--symbols", 1e6, *flags]
    return run(sys.executable, EXAMPLES / "ber_sweep.py", *settings, cwd=folder)


def has_curves(picture):
    red, _, blue = np.moveaxis(image.imread(picture)[..., :3], -1, 0)
    return min(np.count_nonzero(blue - red > 0.5), np.count_nonzero(red - blue > 0.5)) > 30


def test_sweep_lands_on_the_curve_and_is_the_same_on_one_core(tmp_path):
    with ThreadPoolExecutor(1) as pool:
        points = load(EXAMPLES / "ber_sweep.py").sweep(pool, FADING, SNRS_DB, 1e6, seed=1)
    for snr_db, ber, margin in points[:2]:
        # One and a half of the 99% margin is four standard errors.
        near = pytest.approx(ber, abs=1.5 * margin)
        assert theory.ber(snr_db, **FADING) == near
        assert theory.ber(snr_db, 2.4, 1.3) != near and theory.ber(snr_db - 0.5, **FADING) != near
    _, *rows = sweep_table(tmp_path).splitlines()
    assert [row.split()[2] for row in rows] == [f"{point.ber:.3e}" for point in points]
    assert "too few errors" in rows[2]
    assert has_curves(tmp_path / "ber_sweep.png")


@pytest.mark.slow
def test_sweep_is_the_same_on_a_dask_cluster(tmp_path):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        # The scheduler serves its health pages even with no dashboard, by default on port 8787.
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        local_directory=tmp_path,
    ) as cluster:
        assert sweep_table(tmp_path, "--dask", cluster.scheduler_address) == sweep_table(tmp_path)
        assert cluster.scheduler.n_tasks >= 40 * len(SNRS_DB)


def run_main(name, flags, folder, monkeypatch):
    monkeypatch.chdir(folder)
    monkeypatch.setattr(sys, "argv", [name, *flags.split()])
    load(EXAMPLES / name).main()


def test_diversity_gain_falls_with_correlation_between_its_known_ends(
    tmp_path, monkeypatch, capsys
):
    run_main("diversity.py", "--samples 2e5 --outage 0.05", tmp_path, monkeypatch)
    _, combining, selection = np.loadtxt(capsys.readouterr().out.splitlines()[1:]).T
    both, one = theory.ppf([0.05**0.5, 0.05], 2.4, 1.3)
    assert selection[0] == pytest.approx(20 * np.log10(both / one), abs=tolerance_db(2e5, 0.05))
    assert (combining[-1], selection[-1]) == pytest.approx((3.01, 0), abs=0.011)
    assert np.all(np.diff(combining[::3]) < 0) and np.all(combining > selection)
    assert has_curves(tmp_path / "diversity.png")


def tolerance_db(samples, outage):
    """Four standard errors of a ratio of two quantiles, with a sample in four independent.

    In these channels the power's quantile moves by less, in proportion, than the count does.
    """
    return 4 * 10 / np.log(10) * np.sqrt(2 / (outage * samples / 4))


@pytest.mark.parametrize("correlation", (0, 0.6, 0.9))
def test_diversity_gain_in_rayleigh_fading_is_the_closed_forms(correlation):
    example = load(EXAMPLES / "diversity.py")
    measured, _ = example.gains_db(2, 1, correlation, 0.05, 500_000)
    near = pytest.approx(measured, abs=tolerance_db(500_000, 0.05))
    assert example.rayleigh_gain_db(correlation, 0.05) == near
    assert example.rayleigh_gain_db(0.8, 0.05) != near


@pytest.mark.parametrize(
    ("name", "flags", "cause"),
    [
        ("ber_sweep.py", "--mu 0", "mu must"),
        ("ber_sweep.py", "--snr-db nan", "snr_db"),
        ("ber_sweep.py", "--symbols 1e15", "--symbols must"),
        ("ber_sweep.py", "--plot missing/a.png", "missing"),
        ("ber_sweep.py", "--dask unused", "needs the package 'distributed'"),
        ("diversity.py", "--alpha 0.1 --mu 0.05", "too deep"),
        ("diversity.py", "--outage 1e-4", "--samples must"),
        ("diversity.py", "--plot a.doc", ".png"),
    ],
)
def test_bad_flags_are_refused_by_name(name, flags, cause, tmp_path, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(SystemExit) as stop:
        run_main(name, flags, tmp_path, monkeypatch)
    assert cause in f"{stop.value} {capsys.readouterr().err}"
    assert not any(tmp_path.iterdir())
