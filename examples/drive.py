#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Plot the gain on a drive past a base station, with path loss, shadowing and fading.

A track holds the path loss, and a tunnel on the way. The channel lays log-normal shadowing and
alpha-mu fading over it. The lower plot takes the track out, and compares the rest with theory.
One drive meets only some 60 independent shadows, so it misses the theory by about a decibel.
"""

import argparse
import sys

import numpy as np
from gnuradio import alphamu
from gnuradio.alphamu import theory
from gnuradio.alphamu.cli import figure_files

CARRIER = 900e6  # Hz
SPEED = 15.0  # m/s
ROUTE = 6000.0  # m; the base station is half way
OFF_ROAD = 200.0  # m from the base station to the road
LOSS_EXPONENT = 3.5
TUNNEL = ([4200, 4230, 4470, 4500], [0, 25, 25, 0])  # places in m, and the loss there in dB
SHADOW_METRES = 50.0  # 3GPP TR 38.901 has this for an urban macro cell without a line of sight
SAMP_RATE = 400.0  # gains a second, which is nine in each Doppler period


def route() -> alphamu.Track:
    """Return the loss along the road, against that at the point nearest to the base station."""
    metres = np.arange(0, ROUTE + 1, 10)
    distance = np.hypot(metres - ROUTE / 2, OFF_ROAD)
    loss_db = 10 * LOSS_EXPONENT * np.log10(distance / OFF_ROAD) + np.interp(metres, *TUNNEL)
    return alphamu.Track(metres / SPEED, gain_db=-loss_db)


def drive(alpha: float, mu: float, shadow_db: float, seed: int) -> list[np.ndarray]:
    """Return the gain in dB of the track alone, then with shadowing, then with fading too."""
    doppler = alphamu.max_doppler(SPEED, CARRIER)
    wavelength = SPEED / doppler

    def gain_db(kappa: float, shadow_db: float) -> np.ndarray:
        channel = alphamu.Fader(
            alpha,
            mu,
            doppler,
            SAMP_RATE,
            kappa=kappa,
            track=route(),
            shadow_db=shadow_db,
            shadow_periods=SHADOW_METRES / wavelength,
            seed=seed,
        )
        envelope = channel.envelope(int(ROUTE / SPEED * SAMP_RATE))
        return 20 * np.log10(np.maximum(envelope, 1e-30))

    # An infinite kappa turns the fading off. The same seed keeps the same shadowing.
    return [gain_db(np.inf, 0), gain_db(np.inf, shadow_db), gain_db(0, shadow_db)]


def plot(gains_db: list[np.ndarray], alpha: float, mu: float, shadow_db: float, path: str) -> None:
    """Draw the gains along the route, and the distribution of what varies about the track."""
    from matplotlib.figure import Figure

    track, shadowed, faded = gains_db
    figure = Figure(figsize=(7.5, 6.4), layout="tight")
    along, outage = figure.subplots(2)
    km = np.linspace(0, ROUTE / 1000, len(track))
    along.plot(km, faded, color="#A6CEE3", lw=0.4, label="with shadowing and fading")
    along.plot(km, shadowed, color="#0072B2", lw=1, label="with shadowing")
    along.plot(km, track, color="#D55E00", label="the track: path loss and a tunnel")
    along.set(xlabel="Distance driven (km)", ylabel="Gain (dB)", xlim=(0, km[-1]), ylim=(-100, 30))
    along.set_title(f"A drive with α = {alpha:g}, μ = {mu:g} and {shadow_db:g} dB of shadowing")
    along.legend(loc="lower left", ncol=3, fontsize="small", columnspacing=1)

    odds = np.geomspace(1e-3, 100, 30)
    shares = odds / (1 + odds)
    outage.semilogy(np.quantile(faded - track, shares), shares, "o", ms=4, label="this drive")
    for sigma, style, label in ((shadow_db, "k-", "theory"), (0, "k--", "theory, no shadowing")):
        levels = theory.ppf(shares, alpha, mu, shadow_db=sigma)
        outage.semilogy(20 * np.log10(levels), shares, style, lw=1, label=label)
    outage.set(xlabel="Level against the track (dB)", ylabel="Share of time below the level")
    outage.legend(loc="upper left")
    for axes in (along, outage):
        axes.grid(alpha=0.3)
    figure_files.save(figure, path)


def main() -> None:
    """Print the fade margin that the drive needed, and save the plot."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    usual = "The default is %(default)s."
    parser.add_argument("--alpha", type=float, default=2.4, help=usual)
    parser.add_argument("--mu", type=float, default=1.3, help=usual)
    parser.add_argument("--shadow-db", type=float, default=6.0, help=usual)
    parser.add_argument("--seed", type=int, default=1, help=usual)
    parser.add_argument("--plot", default="drive.png", help=usual)
    args = parser.parse_args()
    try:
        figure_files.check_target(args.plot)
        gains_db = drive(args.alpha, args.mu, args.shadow_db, args.seed)
        plot(gains_db, args.alpha, args.mu, args.shadow_db, args.plot)
    except (ValueError, OSError) as error:
        sys.exit(f"{parser.prog}: {error}")
    measured = -np.quantile(gains_db[2] - gains_db[0], 0.01)
    expected = -20 * np.log10(theory.ppf(0.01, args.alpha, args.mu, shadow_db=args.shadow_db))
    print(f"fade margin for an outage of 1%: {measured:.1f} dB (theory {expected:.1f} dB)")


if __name__ == "__main__":
    main()
