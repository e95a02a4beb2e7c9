# SPDX-License-Identifier: GPL-3.0-or-later
"""gr-dtv's DVB-T in an 8 MHz channel: 2k mode, 64-QAM, code rate 2/3, guard interval 1/32."""

import numpy as np
from gnuradio import blocks, digital, dtv, fft, gr

from .air import Link, packet_losses, through

PACKET_BYTES = 188
SPARE_PACKETS = 1500  # at each end: the receiver waits for a superframe, and holds some back
FFT_SIZE, GUARD, CARRIERS, DATA_CARRIERS = 2048, 64, 1705, 1512
MAPPING = (dtv.MOD_64QAM, dtv.NH)
REED_SOLOMON = (2, 8, 0x11D, 255, 239, 8, 51, 8)
INTERLEAVING = (136, 12, 17)
SIGNALLING = (*MAPPING, dtv.C2_3, dtv.C2_3, dtv.GI_1_32, dtv.T2k, 1, 0)


class Dvbt(Link):
    samp_rate = 64e6 / 7
    doppler = 100.0
    snr_db = 30.0

    def __init__(self, packets):
        shape = (packets + 2 * SPARE_PACKETS, PACKET_BYTES)
        self.packets = np.random.default_rng(1).integers(0, 256, shape, np.uint8)
        self.packets[:, 0] = 0x47  # a transport stream's sync byte
        super().__init__()

    def transmit(self):
        chain = [
            dtv.dvbt_energy_dispersal(1),
            dtv.dvbt_reed_solomon_enc(*REED_SOLOMON),
            dtv.dvbt_convolutional_interleaver(*INTERLEAVING),
            dtv.dvbt_inner_coder(1, DATA_CARRIERS, *MAPPING, dtv.C2_3),
            dtv.dvbt_bit_inner_interleaver(DATA_CARRIERS, *MAPPING, dtv.T2k),
            dtv.dvbt_symbol_inner_interleaver(DATA_CARRIERS, dtv.T2k, 1),
            dtv.dvbt_map(DATA_CARRIERS, *MAPPING, dtv.T2k, 1),
            dtv.dvbt_reference_signals(gr.sizeof_gr_complex, DATA_CARRIERS, FFT_SIZE, *SIGNALLING),
            digital.ofdm_cyclic_prefixer(FFT_SIZE, FFT_SIZE + GUARD, 0, ""),
        ]
        return through(chain, self.packets, np.complex64)

    def receive(self, samples):
        chain = [
            dtv.dvbt_ofdm_sym_acquisition(1, FFT_SIZE, CARRIERS, GUARD, self.snr_db),
            fft.fft_vcc(FFT_SIZE, True, [], True),
            dtv.dvbt_demod_reference_signals(
                gr.sizeof_gr_complex, FFT_SIZE, DATA_CARRIERS, *SIGNALLING
            ),
            dtv.dvbt_demap(DATA_CARRIERS, *MAPPING, dtv.T2k, 1),
            dtv.dvbt_symbol_inner_interleaver(DATA_CARRIERS, dtv.T2k, 0),
            dtv.dvbt_bit_inner_deinterleaver(DATA_CARRIERS, *MAPPING, dtv.T2k),
            blocks.vector_to_stream(gr.sizeof_char, DATA_CARRIERS),
            dtv.dvbt_viterbi_decoder(*MAPPING, dtv.C2_3, 768),
            dtv.dvbt_convolutional_deinterleaver(*INTERLEAVING),
            dtv.dvbt_reed_solomon_dec(*REED_SOLOMON),
            dtv.dvbt_energy_descramble(8),
        ]
        received = through(chain, samples, np.uint8)
        return packet_losses(self.packets[SPARE_PACKETS:-SPARE_PACKETS], received)
