# SPDX-License-Identifier: GPL-3.0-or-later
"""Show the compiled QT example, take its picture, then move its sliders.

usage: xvfb-run python3 qt_driver.py FOLDER_WITH_qt_sliders.py PICTURE SECONDS
"""

import json
import sys

from PyQt5 import Qt, QtTest


def wait_for(sink, samples):
    for _ in range(300):
        reached = sink.nitems_read(0) >= samples
        QtTest.QTest.qWait(200)
        if reached:
            return
    sys.exit("the flowgraph has stalled")


def main(folder, picture, seconds):
    sys.path.insert(0, folder)
    from qt_sliders import qt_sliders

    application = Qt.QApplication([])
    window = qt_sliders()
    window.resize(1200, 510)
    window.start()
    window.show()
    wait_for(window.envelope, float(seconds) * window.samp_rate / 10)
    window.grab().save(picture)

    for slider in window.findChildren(Qt.QSlider):
        QtTest.QTest.keyClick(slider, Qt.Qt.Key_End)
    before = window.channel.nitems_written(0)
    wait_for(window.envelope, window.envelope.nitems_read(0) + 10_000)
    channel = window.channel
    values = [channel.alpha(), channel.mu(), channel.doppler()]
    print(json.dumps({"values": values, "samples": channel.nitems_written(0) - before}))
    window.stop()
    window.wait()
    application.quit()


if __name__ == "__main__":
    main(*sys.argv[1:])
