# SPDX-License-Identifier: GPL-3.0-or-later
"""Fitting kappa, and the Doppler shift behind a line of sight."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from gnuradio import alphamu
from gnuradio.alphamu import Fader, fit
from gnuradio.alphamu.fitting._models import AlphaKappaMu
from scipy import stats

from .samples import independent

pytestmark = pytest.mark.filterwarnings("error")


def rice(k, doppler, n, seed=0, los_doppler=0.0):
    """A tone and Rayleigh fading, added here and not by the fader's own kappa."""
    tone = np.sqrt(k) * np.exp(2j * np.pi * los_doppler * doppler * np.arange(n))
    scattered = Fader(2, 1, doppler, seed=seed, method="classical").gains(n)
    return ((tone + scattered) / np.sqrt(k + 1)).astype(np.complex64)


def noncentral(mu, kappa):
    """The distribution of (r / r_hat)^alpha."""
    return stats.ncx2(2 * mu, 2 * kappa * mu, scale=1 / (2 * mu * (1 + kappa)))


def holds(result, **truth):
    return all(
        result.intervals[name][0] <= truth[name] <= result.intervals[name][1] for name in truth
    )


def test_rice_is_scipys_fit():
    r = stats.rice(3, scale=0.1).rvs(3000, random_state=0)
    b, _, scale = stats.rice.fit(r, floc=0)
    result = fit(r, model="rice")
    assert (result.alpha, result.mu, set(result.intervals)) == (2, 1, {"kappa", "r_hat"})
    assert result.kappa == pytest.approx(b**2 / 2, rel=1e-3)
    assert result.r_hat == pytest.approx(scale * np.sqrt(2 + b**2), rel=1e-3)
    assert result.nakagami_m == pytest.approx((1 + b**2 / 2) ** 2 / (1 + b**2), rel=1e-3)


def test_alpha_kappa_mu_is_found_with_scipys_likelihood_and_replays(cli):
    r = noncentral(1.3, 3).rvs(300_000, random_state=0) ** (1 / 2.4)
    result = fit(r, model="alpha-kappa-mu")
    for name, truth in {"alpha": 2.4, "mu": 1.3, "kappa": 3, "r_hat": 1}.items():
        four_sigma = np.ptp(result.intervals[name])
        assert getattr(result, name) == pytest.approx(truth, abs=four_sigma)
    assert result.intervals["kappa"][1] < 1.5 * result.intervals["kappa"][0]
    assert (result.best_model, result.identified, result.fits_well) == (
        "alpha-kappa-mu",
        True,
        True,
    )
    x = (r / result.r_hat) ** result.alpha
    density = noncentral(result.mu, result.kappa).logpdf(x) + np.log(result.alpha * x / r)
    assert result.log_likelihood == pytest.approx(density.sum(), abs=0.01)
    Path("fit.json").write_text(json.dumps(result.to_dict()))
    cli("generate a.npy --samples 99 --doppler 0.1 --from fit.json").succeeded()
    fader = Fader(result.alpha, result.mu, 0.1, r_hat=result.r_hat, kappa=result.kappa)
    assert np.array_equal(np.load("a.npy"), fader.gains(99))


@pytest.mark.slow
def test_a_short_record_leaves_kappa_and_mu_open():
    result = fit(stats.rice(4).rvs(500, random_state=0), model="alpha-kappa-mu")
    assert not result.identified
    assert holds(result, alpha=2, mu=1, kappa=8)
    assert result.log_likelihood >= max(m.log_likelihood for m in result.models.values()) - 1e-2


def test_a_rounded_sample_has_the_probability_of_its_interval():
    edges = np.array([-np.inf, -3, -1, 0.1, 0.5, 0.9])
    found = AlphaKappaMu(2.4, 1.3, 3, 0.0).between(edges[:-1], edges[1:])
    assert found == pytest.approx(np.diff(noncentral(1.3, 3).cdf(np.exp(2.4 * edges))), rel=1e-6)


def test_the_limits_of_kappa():
    assert fit(independent(2, 1, 5000), model="rice").intervals["kappa"][0] == 0
    deeper = fit(independent(2, 0.5, 5000), model="rice")
    assert (deeper.kappa, deeper.fits_well) == (0, False)
    steadier = fit(stats.rice(100).rvs(500, random_state=0), model="rice")
    assert steadier.kappa == 1000
    assert "kappa is at its limit" in str(steadier)


@pytest.mark.parametrize(
    ("model", "k", "los_doppler"),
    [("rice", 20, 0), ("rice", 1, 0), ("rice", 20, 0.7), ("alpha-mu", 20, 0)],
)
def test_doppler_is_within_5_percent_over_3000_periods(model, k, los_doppler):
    result = fit(rice(k, 0.05, 60_000, los_doppler=los_doppler), 1000, model=model)
    assert result.doppler == pytest.approx(50, rel=0.05)
    assert result.los_doppler == pytest.approx(los_doppler, abs=0.05)
    assert not any("correlation" in note for note in result.notes)


def test_the_report_prints_the_rice_line_only_when_rice_is_best():
    report = str(fit(rice(5, 0.05, 60_000), 1000))
    assert "--model rice" in report
    line, plain = (line for line in report.splitlines() if line.startswith("alphamu."))
    block = eval(line, {"alphamu": alphamu, "samp_rate": 1000})
    assert (block.alpha(), block.mu()) == (2, 1)
    assert (block.kappa(), block.doppler()) == pytest.approx((5, 50), rel=0.1)
    assert "kappa" not in plain
    assert "kappa" not in str(fit(independent(2, 3, 5000)))


def test_a_rice_fit_replays_with_its_kappa(cli):
    rice(20, 0.05, 20_000, los_doppler=0.7).tofile("a.cf32")
    text = cli("fit a.cf32 --samp-rate 1k --model rice --json").succeeded().out
    Path("fit.json").write_text(text)
    cli("generate b.npy --samples 99 --from fit.json").succeeded()
    found = json.loads(text)
    assert found["format_version"] == 2
    options = {name: found[name] for name in ("r_hat", "kappa", "los_doppler")}
    assert min(options.values()) > 0.5
    assert np.array_equal(np.load("b.npy"), Fader(2, 1, found["doppler"], 1e3, **options).gains(99))


@pytest.mark.slow
@pytest.mark.parametrize("periods", [100, 1000])
def test_rice_intervals_cover_the_truth(periods):
    results = [fit(rice(20, 0.05, 20 * periods, seed), 1, model="rice") for seed in range(200)]
    truth = {"kappa": 20, "r_hat": 1, "doppler": 0.05}
    hits = {name: sum(holds(each, **{name: truth[name]}) for each in results) for name in truth}
    close = sum(each.doppler == pytest.approx(0.05, rel=0.05) for each in results)
    print(f"\nRice, {periods} periods, of 200 seeds: {hits}, doppler within 5%: {close}")
    assert min(hits.values()) >= stats.binom.ppf(0.001, 200, 0.95)


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("fdmdv_mod"), reason="needs codec2")
def test_codec2_has_the_originals_errors_in_a_replay(cli):
    from scipy.signal import hilbert

    def tool(line):
        done = subprocess.run(line, shell=True, capture_output=True, text=True, check=True)
        return done.stdout + done.stderr

    def errors(name):
        report = tool(f"fdmdv_demod {name} got.c2 && fdmdv_put_test_bits got.c2")
        bits, wrong = re.findall(r"bits +(\d+) +errors +(\d+)", report)[-1]
        return int(wrong) / int(bits)

    tool("fdmdv_get_test_bits sent.c2 840000 && fdmdv_mod sent.c2 sent.s16")
    sent = np.fromfile("sent.s16", np.int16) * 0.25
    gains = rice(20, 2 / 8000, len(sent), seed=1)
    noise = np.random.default_rng(0).normal(scale=sent.std() * 10 ** (-7 / 20), size=len(sent))
    np.rint((hilbert(sent) * gains).real + noise).astype(np.int16).tofile("original.s16")
    np.rint(sent + noise).astype(np.int16).tofile("unfaded.s16")
    gains[::40].tofile("sounding.cf32")
    Path("fit.json").write_text(cli("fit sounding.cf32 --samp-rate 200 --model rice --json").out)
    assert json.loads(Path("fit.json").read_text())["doppler"] == pytest.approx(2, rel=0.05)
    replay = (
        "apply sent.s16 replay.s16 --from fit.json --samp-rate 8k --gain-db -12 --snr-db 7 --force"
    )
    cli(replay).succeeded()
    rates = {name: errors(f"{name}.s16") for name in ("unfaded", "original", "replay")}
    cli(f"{replay} --kappa 0").succeeded()
    rates["without kappa"] = errors("replay.s16")
    print(f"\nFDMDV bit error rates: {rates}")
    # 600 s hold about 1200 independent levels. A level's error rate scatters by about twice
    # its mean, which makes 6% for each run: 25% is three standard deviations of their ratio.
    same = pytest.approx(rates["original"], rel=0.25)
    assert rates["replay"] == same
    assert rates["unfaded"] != same
    assert rates["without kappa"] != same
