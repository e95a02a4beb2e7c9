# SPDX-License-Identifier: GPL-3.0-or-later
"""Run the compiled satellite example, take its picture, and print each second's frequency.

usage: xvfb-run python3 waterfall_driver.py FOLDER_WITH_satellite_pass.py PICTURE SECONDS_OF_PASS
"""

import json
import sys

import numpy as np
from gnuradio import blocks, gr
from PyQt5 import Qt, QtTest

PIECE = 4000


def watch(window, sink, picture, seconds):
    while sink.nitems_read(0) < seconds * PIECE:
        QtTest.QTest.qWait(100)
    QtTest.QTest.qWait(300)
    window.grab().save(picture)
    window.stop()
    window.wait()
    y = np.reshape(sink.data()[: seconds * PIECE], (seconds, PIECE))
    turns = np.angle(np.sum(y[:, 1:] * y[:, :-1].conj(), axis=1)) / (2 * np.pi)
    print(json.dumps((turns * window.samp_rate).tolist()))
    Qt.QApplication.quit()


def main(folder, picture, seconds):
    sys.path.insert(0, folder)
    import satellite_pass

    def open_window(**parameters):
        window, sink = satellite_pass.satellite_pass(**parameters), blocks.vector_sink_c()
        pieces = blocks.keep_m_in_n(gr.sizeof_gr_complex, PIECE, int(window.samp_rate), 0)
        window.connect(window.channel, pieces, sink)
        Qt.QTimer.singleShot(0, lambda: watch(window, sink, picture, int(seconds)))
        return window

    satellite_pass.main(open_window, satellite_pass.argument_parser().parse_args([]))


if __name__ == "__main__":
    main(*sys.argv[1:])
