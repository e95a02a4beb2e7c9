#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Plot what a second receive antenna gains in alpha-mu fading, against the antennas' correlation.

The gain is the mean SNR that it saves at a given outage. Maximal-ratio combining adds the two
branches' powers, and selection takes the stronger.
"""

import argparse
import sys

import numpy as np
from gnuradio import alphamu
from gnuradio.alphamu import theory
from gnuradio.alphamu.cli import figure_files
from scipy import optimize

CORRELATIONS = (0, 0.2, 0.4, 0.6, 0.7, 0.8, 0.9, 0.95, 0.98, 1)
DOPPLER = 0.25  # cycles per sample: few samples a fade, so many fades
FEWEST_OUTAGES = 1000
MAX_SAMPLES = 20_000_000  # they are all kept in memory


def gains_db(
    alpha: float, mu: float, correlation: float, outage: float, samples: int
) -> np.ndarray:
    """Measure the gains of maximal-ratio combining and of selection."""
    channel = alphamu.MimoFader(alpha, mu, DOPPLER, n_tx=1, n_rx=2, rx_correlation=correlation)
    powers = np.abs(channel.gains(samples).reshape(2, samples)) ** 2
    combined = np.quantile([powers.sum(axis=0), powers.max(axis=0)], outage, axis=1)
    return 10 * np.log10(combined / np.quantile(powers, outage))


def rayleigh_gain_db(correlation: float, outage: float) -> float:
    """Return maximal-ratio combining's gain in Rayleigh fading, from its closed form.

    The combined power is a sum of two independent exponentials, of means 1 +- correlation.
    """
    spread = np.clip(correlation, 1e-4, 1 - 1e-9)  # the form is 0/0 at either end
    means = np.array([1 + spread, 1 - spread])

    def excess(power: float) -> float:
        return np.diff(means * np.expm1(-power / means))[0] / (2 * spread) - outage

    return 10 * np.log10(optimize.brentq(excess, 0, 10) / -np.log1p(-outage))


def plot(measured: np.ndarray, alpha: float, mu: float, outage: float, path: str) -> None:
    """Draw the measured gains, with the two results that theory has for comparison."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 4.2), layout="tight")
    axes = figure.subplots()
    grid = np.linspace(0, 1, 201)
    rayleigh = [rayleigh_gain_db(correlation, outage) for correlation in grid]
    axes.plot(grid, rayleigh, "--", color="grey", label="maximal ratio in Rayleigh fading, theory")
    axes.plot(CORRELATIONS, measured[:, 0], "o-", label="maximal ratio")
    axes.plot(CORRELATIONS, measured[:, 1], "s-", label="selection")
    both, one = theory.ppf([outage**0.5, outage], alpha, mu)
    axes.plot(0, 20 * np.log10(both / one), "kx", ms=12, label="independent selection, theory")
    axes.set(
        title=f"Two receive antennas at α = {alpha:g}, μ = {mu:g}",
        xlabel="Correlation of the antennas (rx_correlation)",
        ylabel=f"Diversity gain at an outage of {outage:g} (dB)",
    )
    axes.grid(alpha=0.3)
    axes.legend(loc="lower left")
    figure_files.save(figure, path)


def main() -> None:
    """Print one row for each correlation, and save the plot."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--alpha", type=float, default=2.4)
    parser.add_argument("--mu", type=float, default=1.3)
    parser.add_argument("--outage", type=float, default=0.01)
    parser.add_argument("--samples", type=float, default=1e6, help="for each correlation")
    parser.add_argument("--plot", default="diversity.png", help="default: %(default)s")
    args = parser.parse_args()
    if not FEWEST_OUTAGES / MAX_SAMPLES <= args.outage <= 0.5:
        parser.error(f"--outage must be from {FEWEST_OUTAGES / MAX_SAMPLES:g} to 0.5")
    fewest = FEWEST_OUTAGES / args.outage
    if not fewest <= args.samples <= MAX_SAMPLES:
        parser.error(f"--samples must be from {fewest:g} to {MAX_SAMPLES:g} at this outage")

    try:
        figure_files.check_target(args.plot)
        if theory.ppf(args.outage, args.alpha, args.mu) < 1e-18:
            raise ValueError("these fades are too deep for 32-bit gains; raise --alpha or --mu")
        print("correlation  maximal ratio (dB)  selection (dB)")
        rows = []
        for correlation in CORRELATIONS:
            rows.append(gains_db(args.alpha, args.mu, correlation, args.outage, int(args.samples)))
            combining, selection = rows[-1].round(2) + 0.0  # no -0.00
            print(f"{correlation:11g}  {combining:18.2f}  {selection:14.2f}", flush=True)
        plot(np.array(rows), args.alpha, args.mu, args.outage, args.plot)
    except (ValueError, OSError) as error:
        sys.exit(f"{parser.prog}: {error}")


if __name__ == "__main__":
    main()
