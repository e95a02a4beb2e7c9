# SPDX-License-Identifier: GPL-3.0-or-later
"""codec2's FDMDV modem for HF radio: 14 carriers of differential QPSK, as 8 kHz audio."""

import re
import subprocess

import numpy as np
from scipy import signal

from .air import BATCHES, Link

BIT_RATE = 1400
FRAME_BYTES = 7
HEADROOM = 0.25  # keeps the peaks of Rayleigh fading within 16 bits


def piped(data, *command):
    done = subprocess.run(command, input=data, capture_output=True, timeout=300, check=True)
    return done.stdout, done.stderr


def error_rate(bits):
    """By codec2's own counter, which leaves out test frames too damaged to recognise."""
    report = b"".join(piped(bits, "fdmdv_put_test_bits", "-")).decode()
    compared, wrong = re.findall(r"bits +(\d+) +errors +(\d+)", report)[-1]
    return int(wrong) / int(compared) if int(compared) else 0.5


class Fdmdv(Link):
    samp_rate = 8e3
    doppler = 2.0
    # Taking the real part halves signal and noise alike. HF quotes the SNR in 3 of the 4 kHz.
    snr_db = 20 + 10 * np.log10(3 / 4)

    def __init__(self, seconds):
        self.bits = seconds * BIT_RATE
        super().__init__()

    def transmit(self):
        bits, _ = piped(b"", "fdmdv_get_test_bits", "-", str(self.bits))
        audio, _ = piped(bits, "fdmdv_mod", "-", "-")
        return HEADROOM * signal.hilbert(np.frombuffer(audio, np.int16))

    def receive(self, samples):
        audio = np.clip(np.rint(samples.real), -32767, 32767).astype(np.int16)
        bits, _ = piped(audio.tobytes(), "fdmdv_demod", "-", "-")
        frames = np.frombuffer(bits, np.uint8).reshape(-1, FRAME_BYTES)
        return np.array([error_rate(batch.tobytes()) for batch in np.array_split(frames, BATCHES)])
