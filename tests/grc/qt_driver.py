# SPDX-License-Identifier: GPL-3.0-or-later
"""Start the compiled QT example as a user would, take its picture, then move its sliders.

usage: xvfb-run python3 qt_driver.py FOLDER_WITH_qt_sliders.py PICTURE SECONDS
"""

import json
import sys

from PyQt5 import Qt, QtTest

SLIDERS = ("alpha", "mu", "kappa", "doppler", "noise_db")


def wait_for(sink, samples):
    for _ in range(300):
        reached = sink.nitems_read(0) >= samples
        QtTest.QTest.qWait(200)
        if reached:
            return
    sys.exit("the flowgraph has stalled")


def use(window, picture, seconds):
    wait_for(window.envelope, seconds * window.samp_rate / 10)
    window.grab().save(picture)
    bars = window.top_scroll.horizontalScrollBar(), window.top_scroll.verticalScrollBar()
    result = {"hidden": [bar.maximum() for bar in bars]}

    for slider in window.findChildren(Qt.QSlider):
        QtTest.QTest.keyClick(slider, Qt.Qt.Key_End)
    channel = window.channel
    before = channel.nitems_written(0)
    wait_for(window.envelope, window.envelope.nitems_read(0) + 10_000)
    result["values"] = [getattr(channel, name)() for name in SLIDERS]
    print(json.dumps(result | {"samples": channel.nitems_written(0) - before}))
    window.close()
    Qt.QApplication.quit()


def main(folder, picture, seconds):
    sys.path.insert(0, folder)
    import qt_sliders

    def open_window():
        window = qt_sliders.qt_sliders()
        Qt.QTimer.singleShot(0, lambda: use(window, picture, float(seconds)))
        return window

    qt_sliders.main(open_window)


if __name__ == "__main__":
    main(*sys.argv[1:])
