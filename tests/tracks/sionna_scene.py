# SPDX-License-Identifier: GPL-3.0-or-later
"""Trace a receiver that drives down a street, and save Sionna RT's own results.

usage: python sionna_scene.py OUT.npz, with a Python that has sionna-rt
"""

import sys

import numpy as np
from sionna import rt

CARRIER = 3.5e9
SPEED = 20.0
FREQUENCIES = (np.arange(64) - 32) * 120e3
ROW_RATE, ROWS, FINER = 10e3, 201, 4
PLACES = np.linspace(-45, 45, 31)


def traced(places):
    scene = rt.load_scene(rt.scene.simple_street_canyon)
    scene.frequency = CARRIER
    scene.tx_array = rt.PlanarArray(num_rows=1, num_cols=2, pattern="iso", polarization="V")
    scene.rx_array = rt.PlanarArray(num_rows=1, num_cols=3, pattern="iso", polarization="V")
    scene.add(rt.Transmitter("base", position=[-33.0, 11.0, 32.0]))
    for number, x in enumerate(places):
        scene.add(rt.Receiver(f"car{number}", position=[float(x), 0, 1.5], velocity=[SPEED, 0, 0]))
    return rt.PathSolver()(scene, max_depth=3, samples_per_src=20_000, refraction=False, seed=1)


def main(out):
    plain = {"normalize_delays": False, "out_type": "numpy"}
    # One place, from which Sionna turns each path at its Doppler shift.
    paths = traced([20.0])
    a, tau = paths.cir(sampling_frequency=ROW_RATE, num_time_steps=ROWS, **plain)
    response = paths.cfr(
        FREQUENCIES, sampling_frequency=ROW_RATE * FINER, num_time_steps=(ROWS - 1) * FINER, **plain
    )
    # Many places, each traced anew, so that paths come and go.
    drive = traced(PLACES)
    drive_a, drive_tau = drive.cir(**plain)
    np.savez(
        out,
        frequencies=FREQUENCIES,
        time=np.arange(ROWS) / ROW_RATE,
        response_rate=ROW_RATE * FINER,
        a=a,
        tau=tau,
        response=response,
        drive_time=(PLACES - PLACES[0]) / SPEED,
        drive_a=drive_a,
        drive_tau=drive_tau,
        drive_response=drive.cfr(FREQUENCIES, **plain),
    )


if __name__ == "__main__":
    main(sys.argv[1])
